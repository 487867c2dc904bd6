/* Makes a cell's tables from the few laws that the fit varies. docs/fit.md has them. */
#ifndef SIM_FIT_LAWS_H
#define SIM_FIT_LAWS_H

#include "models/battery/cell_type.h"
#include "sim/fit/parameters.h"

/* What no log shows, such as spread and overcharge, is filled in with estimates. */
void laws_make_cell(const double values[P_LOG_SIZE], struct cell_type *type);

#endif
