/* Keeps the cached coefficients of a string of cells fresh. Private to models/battery. */
#ifndef MODELS_BATTERY_COEFFICIENTS_H
#define MODELS_BATTERY_COEFFICIENTS_H

#include <math.h>

#include "models/battery/cells.h"

/* The tables are read again when a cell has moved this far, or off its OCV segment. */
#define COEFFICIENTS_REACH_SOC 0.001
#define COEFFICIENTS_REACH_K   0.05

/* Reads the tables for one cell, and sets its voltages from them. */
void coefficients_refresh(struct cells *cells, int cell);
void coefficients_set_step(struct cells *cells, double step_s);

/* A pair's voltage is R i / (1 + |i| / saturation). The two share one division. */
static inline void coefficients_set_stored(struct cells *cells, int i)
{
    const struct cell_coefficients *cached = &cells->cached;
    double linear_v[2];
    double easing[2];
    for (int pair = 0; pair < 2; pair++) {
        const double size_a = fabs(cells->rc_a[pair][i]);
        linear_v[pair] =
            cached->rc_ohm[pair][i] * cells->rc_a[pair][i] + cached->rc_skew_ohm[pair][i] * size_a;
        easing[pair] = 1 + cached->rc_saturation_per_a[pair][i] * size_a;
    }
    cells->stored_v[i] =
        cached->hysteresis_v[i] * cells->branch[i] +
        (linear_v[0] * easing[1] + linear_v[1] * easing[0]) / (easing[0] * easing[1]);
}

/* Below, `plain` may be true only if cached.plain is. It drops terms that are exactly 0 or 1. */

/* The SOC at which the OCV is read. It runs ahead with the first pair's current. */
static inline double coefficients_surface_soc(const struct cells *cells, int i, bool plain)
{
    const double pair_a = cells->rc_a[0][i];
    const double lead_soc =
        cells->cached.lead_per_a[i] * pair_a + cells->cached.lead_skew_per_a[i] * fabs(pair_a);
    return plain ? cells->soc[i]
                 : cells->soc[i] + lead_soc / (1 + fabs(lead_soc) * (1 / CELL_MOST_LEAD_SOC));
}

static inline void coefficients_set_voltages(struct cells *cells, int i, double surface_soc,
                                             bool plain)
{
    const struct cell_coefficients *cached = &cells->cached;
    const double ocv_v = cached->intercept_v[i] + cached->slope_v[i] * surface_soc;
    const double emf_v = ocv_v + cells->stored_v[i];
    cells->emf_v[i] = emf_v;
    cells->sensed_v[i] = plain ? emf_v : cached->sensed_share[i] * emf_v + cells->forced_v[i];
}

/* Through the cell itself: the string's current less what goes round it or leaks. */
static inline double coefficients_cell_current(const struct cells *cells, int i, double string_a,
                                               bool plain)
{
    const struct cell_coefficients *cached = &cells->cached;
    const double inward_a =
        plain ? string_a
              : cached->share[i] * (string_a - cached->across_siemens[i] * cells->emf_v[i]);
    return inward_a - cached->leak_a[i];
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
