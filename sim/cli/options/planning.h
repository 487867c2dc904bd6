/* From the paths on a command line to a plan, for run and check alike. */
#ifndef SIM_CLI_OPTIONS_PLANNING_H
#define SIM_CLI_OPTIONS_PLANNING_H

#include "sim/cli/command.h"
#include "sim/scenario/plan.h"

#define PLANNING_OPTIONS                                                                           \
    {"--board", "ID|FILE|all", "use this board instead of the scenario's own"},                    \
    {                                                                                              \
        "--afe", "CHIP", "use this AFE instead of the board's own"                                 \
    }

/* Prints the first error of every bad file. Free the plan whatever this returns. */
bool plan_from_arguments(struct plan *plan, struct invocation *call);

#endif
