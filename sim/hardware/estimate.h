/* Finds out before a run on a real board which of its cases can be played, and how long they take.
 */
#ifndef SIM_HARDWARE_ESTIMATE_H
#define SIM_HARDWARE_ESTIMATE_H

#include "sim/hardware/options.h"
#include "sim/scenario/plan.h"

struct estimate {
    size_t n_played;
    double longest_s; /* if every window runs to its end */
};

/* Gives the other cases their skip_reason. False if a pin map is wrong, or the cases are for more
 * than one board. */
bool hardware_estimate(struct plan *plan, const struct hardware_options *options,
                       struct estimate *estimate, struct error *err);

#endif
