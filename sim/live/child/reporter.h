/* Tells the parent what the bench does. */
#ifndef SIM_LIVE_CHILD_REPORTER_H
#define SIM_LIVE_CHILD_REPORTER_H

#include "sim/live/channels.h"
#include "sim/live/child/traffic.h"
#include "sim/live/history/sampler.h"

struct reporter {
    struct wire *wire;
    const struct channels *channels;
    struct sampler *samplers;
    float *values;
    int pack; /* the index of the one whose traffic this is */
    struct traffic traffic;
    const struct session *session; /* NULL until it is open */
};

/* reporter is all zero. The channels and the wire are borrowed. */
void reporter_init(struct reporter *reporter, struct arena *arena, const struct channels *channels,
                   struct wire *wire);
/* Call at every instant at which the bench reports. */
void reporter_observe(struct reporter *reporter, const struct bank *bank);
/* Sends the present state as one pack sees it, and everything before it. */
void reporter_flush(struct reporter *reporter, const struct bank *bank, int pack, uint64_t n_orders,
                    bool running);

#endif
