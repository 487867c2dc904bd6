/* Chooses the trials of a fit, reads them, and checks that they can be of one cell. */
#ifndef SIM_FIT_SELECTION_H
#define SIM_FIT_SELECTION_H

#include "sim/fit/trial.h"

struct selection {
    struct trial_list all; /* those to fit come first */
    size_t n_fitted;
    double capacity_ah;
};

/* `only` is a folder or a file as the index names it. `leave_out` has parts of names, with commas
 * between them. Either may be NULL. */
bool selection_load(struct selection *selection, struct arena *arena, struct trial_list listed,
                    const char *only, const char *leave_out, struct error *err);

#endif
