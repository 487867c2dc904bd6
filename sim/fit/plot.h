/* Draws measured against modelled as SVG: a row of panels for each log. */
#ifndef SIM_FIT_PLOT_H
#define SIM_FIT_PLOT_H

#include "sim/fit/report.h"

bool plot_save(const struct comparison *comparisons, size_t count, const char *path,
               struct error *err);

#endif
