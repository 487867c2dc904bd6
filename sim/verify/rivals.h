/* The other rules that a stimulus would set off, and how to get them out of the way. */
#ifndef SIM_VERIFY_RIVALS_H
#define SIM_VERIFY_RIVALS_H

#include "sim/verify/stimulus.h"

/* A parameter that is changed in each trial. The target of a real board puts it back. */
struct move {
    const char *parameter;

    struct quantity_text to;
};

struct clearance {
    const char *masked_by; /* a rule that acts first and cannot be moved, or NULL */
    struct move *moves;
    size_t n_moves;
    int last_stair;    /* the furthest past the trip point that sets no other rule off */
    double patience_s; /* how long an overload may last before a slower rule acts */
};

/* stair is the search's step in the rule's unit, and latest_s the longest delay that passes. */
struct clearance rivals_clear(struct stimulus stimulus, double stair, double latest_s,
                              struct arena *arena);
/* For a masked rule: it lets the other protections act, but stops short of a second level or a
 * limiter. */
struct clearance rivals_allow(struct stimulus stimulus, double stair);

#endif
