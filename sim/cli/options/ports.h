/* The options that serve and monitor read alike. */
#ifndef SIM_CLI_OPTIONS_PORTS_H
#define SIM_CLI_OPTIONS_PORTS_H

#include "hil/can/port.h"
#include "sim/cli/command.h"
#include "sim/files/board.h"

/* clang-format off */
#define CAN_OPTIONS \
    {"--can", "IFACE", "the board's CAN bus: a SocketCAN interface, or an SLCAN adapter's path"}, \
    {"--can-bit-rate", "N", "of that bus, in bit/s (default: the board's)"}
/* clang-format on */

/* False, with an error, if the option is missing. */
bool option_is_given(const struct invocation *call, const char *name, struct error *err);
/* Leaves *duration_ns alone if the option was not given. A bare number is seconds. */
bool option_duration(const struct invocation *call, const char *name, double min_s, double max_s,
                     int64_t *duration_ns, struct error *err);
/* The board of --board. NULL on failure. */
const struct board *option_board(struct invocation *call, struct error *err);
/* Reads CAN_OPTIONS; the name is NULL without --can. The board, if there is one, gives the default
 * bit rate. */
bool options_can(const struct invocation *call, const struct board *board,
                 struct can_settings *settings, struct error *err);

#endif
