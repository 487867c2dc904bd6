/* The man page and bash completion, written from the commands' own help so that they agree. */
#ifndef SIM_CLI_COMMANDS_LIST_MANUAL_H
#define SIM_CLI_COMMANDS_LIST_MANUAL_H

#include "sim/cli/command.h"

bool list_man_page(struct invocation *call, struct error *err);
bool list_bash_completion(struct invocation *call, struct error *err);

#endif
