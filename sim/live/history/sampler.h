/* Picks the corners out of a stream of samples: straight lines between the corners pass within a
 * tolerance of every sample, so no peak is lost. */
#ifndef SIM_LIVE_HISTORY_SAMPLER_H
#define SIM_LIVE_HISTORY_SAMPLER_H

#include <stdbool.h>
#include <stdint.h>

#include "sim/input/units.h"

struct corner {
    int64_t time_ns;
    double value;
};

/* Set the first two members and leave the rest zero. */
struct sampler {
    bool held; /* every change is a corner */
    double tolerance;
    bool started;
    struct corner anchor; /* the last corner */
    struct corner last;   /* the last sample */
    double min_slope, max_slope;
};

double sampler_tolerance(enum measure measure);

/* Returns how many corners this sample has shown up, which is at most two. */
int sampler_feed(struct sampler *sampler, struct corner sample, struct corner corners[2]);

#endif
