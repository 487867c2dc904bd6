/* The subject "ports" of packsim list. */
#ifndef SIM_CLI_COMMANDS_LIST_PORTS_H
#define SIM_CLI_COMMANDS_LIST_PORTS_H

#include "sim/cli/command.h"

bool list_ports(struct invocation *call, struct error *err);

#endif
