/* Draws, while a case plays, the signals that it mentions around each trip and around its failure.
 */
#ifndef SIM_RECORD_PLOTS_H
#define SIM_RECORD_PLOTS_H

#include "sim/record/outcome.h"

/* They live in the arena, and are written to outcome->plots as HTML. NULL if memory ran out. */
struct plots *plots_open(struct arena *arena, const struct scenario *scenario,
                         struct outcome *outcome);
/* Call after the judge has looked. */
void plots_sample(struct plots *plots, const struct bank *bank);
/* Call once the case has its verdict. */
void plots_close(struct plots *plots);

#endif
