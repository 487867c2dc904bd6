/* What the steps that take no time do to the bench. */
#ifndef SIM_RUN_ACTIONS_H
#define SIM_RUN_ACTIONS_H

#include "sim/scenario/scenario.h"

/* The pages of the host port that the step's amounts read. */
unsigned action_pages(const struct step *step);
/* Works out FAULT_MAX_AMOUNTS values. False if one that depends on signals is out of range. */
bool action_values(const struct step *step, const struct expr_context *context, double *values,
                   struct error *err);
/* Carries out a charger, load, force, release, set, fault or clear step on a halted bench. */
void action_apply(const struct step *step, struct bank *bank, const double *values);

#endif
