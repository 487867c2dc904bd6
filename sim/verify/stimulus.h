/* The steps that bring one rule's quantity to a level while everything else stays at rest. */
#ifndef SIM_VERIFY_STIMULUS_H
#define SIM_VERIFY_STIMULUS_H

#include "sim/verify/trial/script.h"

struct stimulus {
    const struct limits *limits;
    const struct limit *limit;
    bool drives_adc; /* a dongle cannot, so those NTCs are left to the room */
};

/* Why the rule cannot be worked or seen from outside, or NULL if it can. */
const char *stimulus_obstacle(struct stimulus stimulus, struct arena *arena);

/* The level at rest, and the furthest past the trip point that is worth trying. */
double stimulus_rest(struct stimulus stimulus);
double stimulus_extreme(struct stimulus stimulus);
/* What another rule's quantity is at this level; NaN if the stimulus does not move it. */
double stimulus_effect(struct stimulus stimulus, double level, const struct limit *other);

/* Conditions: the rule is not acting; it is. Neither holds while only one of two FETs is open. */
const char *stimulus_clear(struct stimulus stimulus, struct arena *arena);
const char *stimulus_tripped(struct stimulus stimulus, struct arena *arena);

/* The longest that a board may take to come into service. */
double stimulus_boot_s(struct stimulus stimulus);
/* From power-up to a board in service. */
void stimulus_write_boot(struct stimulus stimulus, struct script *script);
/* From there to the rule at rest, with a modest current in the direction that it guards. */
void stimulus_write_rest(struct stimulus stimulus, struct script *script);
/* outwards is towards the trip, and not towards the release. */
void stimulus_write_level(struct stimulus stimulus, struct script *script, double level,
                          bool outwards);

#endif
