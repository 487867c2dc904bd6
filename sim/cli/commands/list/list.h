/* What the subjects of packsim list share. */
#ifndef SIM_CLI_COMMANDS_LIST_LIST_H
#define SIM_CLI_COMMANDS_LIST_LIST_H

#include "sim/cli/command.h"
#include "sim/files/board.h"

bool list_afes(struct invocation *call, struct error *err);
bool list_ports(struct invocation *call, struct error *err);
bool list_dbc(struct invocation *call, struct error *err);
/* With those of the DBC file that --dbc or --board names. */
bool list_bus_signals(struct invocation *call, struct error *err);

/* Prints each board that has an id. False if one cannot be read. */
bool list_each_board(struct invocation *call, void (*print)(const struct board *board),
                     struct error *err);
/* How every list of signals shows a unit. */
const char *listed_unit(enum measure measure);

#endif
