/* Identifies a cell from trials, by Levenberg-Marquardt. */
#ifndef SIM_FIT_SOLVE_H
#define SIM_FIT_SOLVE_H

#include <stdio.h>

#include "models/battery/cell_type.h"
#include "sim/fit/parameters.h"
#include "sim/fit/trial.h"

struct solution {
    double values[MAX_PARAMETERS];
    bool unidentified[MAX_PARAMETERS]; /* the logs took little of its doubt away */
    bool on_bound[MAX_PARAMETERS];
    bool converged;
    struct cell_type cell; /* without its labels */
};

/* Takes 1 to FIT_MAX_LOGS trials, each with a voltage. Prints a line for each iteration. */
void solve(struct solution *solution, struct parameters *parameters, struct trial_list list,
           FILE *progress);

#endif
