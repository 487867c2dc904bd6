/* Self-heating and thermal runaway: one first-order reaction, an estimate. It costs nothing while
 * every cell is cool. Private to models/battery. */
#ifndef MODELS_BATTERY_RUNAWAY_H
#define MODELS_BATTERY_RUNAWAY_H

#include "models/battery/cells.h"

bool runaway_is_hot(const struct cells *cells, int i);

/* The share of its OCV that a cell still has. */
double runaway_intact(const struct cells *cells, int i);

/* What the reaction gives off now. */
double runaway_heat_w(const struct cells *cells, int i);

/* Warms the hot cells and their neighbours. The step that follows reads their tables again. */
void runaway_step(struct cells *cells, double step_s);

#endif
