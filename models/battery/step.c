/* The fast path of the cell model: one step of every cell, in loops that vectorise. */
#include <math.h>

#include "models/battery/cells.h"
#include "models/battery/coefficients.h"
#include "models/battery/heat.h"

/* Twice max(x, 0), without a branch. A NaN stays one. */
static inline double excess(double x)
{
    return x + fabs(x);
}

static inline void step_pair(struct cells *cells, int pair, int i, double cell_a)
{
    const struct cell_coefficients *cached = &cells->cached;
    cells->rc_v[pair][i] +=
        cached->rc_gain[pair][i] * (cached->rc_ohm[pair][i] * cell_a - cells->rc_v[pair][i]);
}

/* The gap to the branch shrinks by exp(-|x|). Dividing by the series of exp(|x|) is within
 * x^4 / 24 of that, and overshoots for no x. */
static inline void step_hysteresis(struct cells *cells, int i, double x)
{
    const double size = fabs(x);
    const double series = 1 + size * (0.5 + size * (1.0 / 6));
    cells->hysteresis_v[i] =
        (cells->hysteresis_v[i] + x * series * cells->cached.hysteresis_v[i]) / (1 + size * series);
}

static inline void step_heat(struct cells *cells, int i, struct heat_inflow inflow)
{
    const struct thermal_response *by = &cells->cached.thermal;
    cells->core_c[i] += by->core_k_per_w * inflow.core_w + by->cross_k_per_w * inflow.surface_w;
    cells->surface_c[i] +=
        by->cross_k_per_w * inflow.core_w + by->surface_k_per_w * inflow.surface_w;
}

/* Zero while the cell's coefficients still hold. */
static inline double staleness(const struct cells *cells, int i)
{
    const struct cell_coefficients *cached = &cells->cached;
    return excess(fabs(cells->soc[i] - cached->centre_soc[i]) - cached->reach_soc[i]) +
           excess(fabs(cells->core_c[i] - cached->centre_c[i]) - COEFFICIENTS_REACH_K);
}

static void step_states(struct cells *restrict cells, struct cells_drive drive,
                        double *restrict stale)
{
    const int n = cells->n;
    double sideways_w[PACK_MAX_CELLS];
    for (int i = 1; i < n - 1; i++) {
        sideways_w[i] = heat_between_w(cells, i - 1, i, i + 1);
    }
    sideways_w[0] = heat_from_neighbours_w(cells, 0);
    sideways_w[n - 1] = heat_from_neighbours_w(cells, n - 1);

    const double step_s = cells->cached.step_s;
    const double per_hysteresis_soc = 1 / cells->type.ocv.hysteresis_soc;
    for (int i = 0; i < n; i++) {
        const double cell_a = coefficients_cell_current(cells, i, drive.current_a);
        const double moved_soc = cell_a * (step_s * cells->cached.soc_per_as[i]);
        const double before_v = heat_stored_v(cells, i);
        cells->soc[i] += moved_soc;
        step_pair(cells, 0, i, cell_a);
        step_pair(cells, 1, i, cell_a);
        step_hysteresis(cells, i, moved_soc * per_hysteresis_soc);

        const double mean_v = (before_v + heat_stored_v(cells, i)) / 2;
        struct heat_inflow inflow = heat_inflow(cells, i, &drive, cell_a, mean_v);
        inflow.surface_w += sideways_w[i];
        step_heat(cells, i, inflow);

        coefficients_set_voltages(cells, i);
        stale[i] = staleness(cells, i);
    }
}

static bool step_once(struct cells *cells, const struct cells_drive *drive)
{
    double stale[PACK_MAX_CELLS];
    step_states(cells, *drive, stale);
    cells->stack_v = cells_sum(cells->sensed_v, cells->n);
    const double total = cells_sum(stale, cells->n);
    if (total != 0) {
        for (int i = 0; i < cells->n; i++) {
            if (stale[i] != 0) {
                coefficients_refresh(cells, i);
            }
        }
        coefficients_sum_stack(cells);
    }
    /* Every state feeds one of these two. */
    return isfinite(total + cells->stack_v);
}

bool cells_step(struct cells *cells, const struct cells_drive *drive, double step_s)
{
    long parts = 1;
    const double longest_s = thermal_longest_step_s(&cells->type.thermal);
    if (step_s > longest_s && cells->n > 1) {
        parts = lround(ceil(step_s / longest_s));
        step_s /= (double)parts;
    }
    if (step_s != cells->cached.step_s) {
        coefficients_set_step(cells, step_s);
    }
    bool finite = true;
    for (long part = 0; finite && part < parts; part++) {
        finite = step_once(cells, drive);
    }
    return finite;
}
