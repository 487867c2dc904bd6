/* What the steps that take no time do to the bench. */
#ifndef SIM_RUN_ACTIONS_H
#define SIM_RUN_ACTIONS_H

#include "sim/scenario/scenario.h"

/* Carries out a charger, load, force, release, set, fault or clear step on a halted bench.
 * False if one of its values, worked out just now, is out of range. */
bool action_apply(const struct step *step, struct bench *bench, const struct expr_context *context,
                  struct error *err);

#endif
