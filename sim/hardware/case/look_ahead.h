/* A step cannot reach a real board at once, and a pulse may be shorter than the way there. So a
 * burst of steps that act close together is first played on a copy of the bank, a little in the
 * future, and the dongle gets each state with its time. The case itself then waits for that time.
 */
#ifndef SIM_HARDWARE_CASE_LOOK_AHEAD_H
#define SIM_HARDWARE_CASE_LOOK_AHEAD_H

#include "sim/hardware/link/feed.h"
#include "sim/run/judge.h"
#include "sim/scenario/step_walk.h"

/* Steps that are further apart are sent one by one, and each comes a little later than written. */
#define BURST_GAP_NS (FEED_AHEAD_NS / 2)

struct burst {
    size_t n_steps; /* up to the last that acts; 0 if none does */
    bool too_dense; /* it goes on past what can be sent ahead */
};

/* The one that opens with the walk's next step. */
struct burst burst_ahead(const struct step_walk *from);

/* Leaves the bench as it found it. */
bool look_ahead(struct feed *feed, struct bank *bank, const struct judge *judge,
                const struct step_walk *from, struct burst burst, int64_t start_ns,
                struct error *err);

#endif
