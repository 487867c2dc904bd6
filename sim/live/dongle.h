/* What a live session cannot do or see when its board is a real one. */
#ifndef SIM_LIVE_DONGLE_H
#define SIM_LIVE_DONGLE_H

#include "sim/live/channels.h"
#include "sim/live/setup.h"

/* Reads the case's pins. Both are false, with the reason, for what `packsim run` would skip. */
bool dongle_takes_case(struct live_case *which, struct error *err);
/* alone has the action as its only step. */
bool dongle_takes_action(const struct live_case *which, const struct scenario *alone,
                         struct error *err);

/* A pin without a wire gets no value, and what no case may read cannot be expected. */
void dongle_limit_channels(const struct live_case *which, struct channels *channels);

#endif
