/* Keeps the cached coefficients of a string of cells fresh. Private to models/battery. */
#ifndef MODELS_BATTERY_COEFFICIENTS_H
#define MODELS_BATTERY_COEFFICIENTS_H

#include "models/battery/cells.h"

/* The tables are read again when a cell has moved this far, or off its OCV segment. */
#define COEFFICIENTS_REACH_SOC 0.001
#define COEFFICIENTS_REACH_K   0.05

/* Reads the tables for one cell, and sets its voltages from them. */
void coefficients_refresh(struct cells *cells, int cell);
void coefficients_set_step(struct cells *cells, double step_s);

static inline void coefficients_set_voltages(struct cells *cells, int i)
{
    const struct cell_coefficients *cached = &cells->cached;
    const double ocv_v = cached->intercept_v[i] + cached->slope_v[i] * cells->soc[i];
    const double emf_v = (ocv_v + cells->hysteresis_v[i]) + (cells->rc_v[0][i] + cells->rc_v[1][i]);
    cells->emf_v[i] = emf_v;
    cells->sensed_v[i] = cached->sensed_share[i] * emf_v + cells->forced_v[i];
}

/* Through the cell itself: the string's current less what goes round it or leaks. */
static inline double coefficients_cell_current(const struct cells *cells, int i, double string_a)
{
    const struct cell_coefficients *cached = &cells->cached;
    return cached->share[i] * (string_a - cached->across_siemens[i] * cells->emf_v[i]) -
           cached->leak_a[i];
}

/* Four running sums: the order is fixed, so that any vector width gives the same bits. */
static inline double cells_sum(const double *values, int n)
{
    double sums[4] = {0, 0, 0, 0};
    int i = 0;
    for (; i + 4 <= n; i += 4) {
        for (int lane = 0; lane < 4; lane++) {
            sums[lane] += values[i + lane];
        }
    }
    double sum = (sums[0] + sums[2]) + (sums[1] + sums[3]);
    for (; i < n; i++) {
        sum += values[i];
    }
    return sum;
}

/* After any number of calls to coefficients_refresh(). */
void coefficients_sum_stack(struct cells *cells);

#endif
