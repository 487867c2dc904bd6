/* packsim list: the DBC files, and the signals of the inverter's bus. */
#ifndef SIM_CLI_COMMANDS_LIST_BUS_H
#define SIM_CLI_COMMANDS_LIST_BUS_H

#include "sim/cli/command.h"
#include "sim/input/units.h"

bool list_dbc(struct invocation *call, struct error *err);
/* With those of the DBC file that --dbc or --board names. */
bool list_bus_signals(struct invocation *call, struct error *err);

/* How every list of signals shows a unit. */
const char *listed_unit(enum measure measure);

#endif
