/* Makes a failing sequence smaller for as long as it still breaks the same rule. */
#ifndef SIM_EXPLORE_SHRINK_H
#define SIM_EXPLORE_SHRINK_H

#include "sim/explore/sequence.h"
#include "sim/verify/trial/trial.h"

/* May also change the rig's seed, to the default one. False if the bench
 * failed. */
bool sequence_shrink(struct sequence *sequence, const char *rule, struct rig *rig,
                     struct error *err);

#endif
