/* What verify and explore read from their command lines alike. */
#ifndef SIM_CLI_OPTIONS_RIGGING_H
#define SIM_CLI_OPTIONS_RIGGING_H

#include "sim/cli/options/playing.h"
#include "sim/verify/trial/trial.h"

/* clang-format off */
#define RIGGING_OPTIONS \
    {"--board", "ID|FILE", "the board to test"}, \
    {"--afe", "CHIP", "use this AFE instead of the board's own"}, \
    PLAY_OPTIONS
/* clang-format on */

/* Also checks the files of the options in outputs, which NULL ends. */
bool options_rig(struct invocation *call, const char *const *outputs, struct rig *rig,
                 struct error *err);

#endif
