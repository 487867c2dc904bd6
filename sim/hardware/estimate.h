/* Finds out before a run on a real board which of its cases can be played, and how long they take.
 */
#ifndef SIM_HARDWARE_ESTIMATE_H
#define SIM_HARDWARE_ESTIMATE_H

#include "sim/run/session.h"

/* Gives the other cases their skip_reason, and tells `out` the count and the time. False if a pin
 * map is wrong, or the cases are for more than one board. */
bool hardware_estimate(const struct play_options *options, struct plan *plan, FILE *out,
                       struct error *err);

#endif
