/* The fast path of the cell model: one step of every cell, in loops that vectorise. */
#include <math.h>

#include "models/battery/cells.h"
#include "models/battery/coefficients.h"
#include "models/battery/heat.h"
#include "models/battery/runaway.h"

/* Twice max(x, 0), without a branch. A NaN stays one. */
static inline double excess(double x)
{
    return x + fabs(x);
}

static inline void step_pair(struct cells *cells, int pair, int i, double cell_a)
{
    cells->rc_a[pair][i] += cells->cached.rc_gain[pair][i] * (cell_a - cells->rc_a[pair][i]);
}

/* Limits x to -1..1, likewise. */
static inline double within_one(double x)
{
    return (fabs(x + 1) - fabs(x - 1)) / 2;
}

/* Zero while the cell's coefficients still hold. */
static inline double staleness(const struct cells *cells, int i)
{
    const struct cell_coefficients *cached = &cells->cached;
    return excess(fabs(cells->soc[i] - cached->centre_soc[i]) - cached->reach_soc[i]) +
           excess(fabs(cells->core_c[i] - cached->centre_c[i]) - COEFFICIENTS_REACH_K);
}

/* What the stages of a step hand on. They are separate loops because in one, each cell would be a
 * chain of operations too long for the processor to overlap with the next cell's. */
struct scratch {
    double sideways_w[PACK_MAX_CELLS];
    double cell_a[PACK_MAX_CELLS];
    double stored_before_v[PACK_MAX_CELLS];
    double core_w[PACK_MAX_CELLS];
    double surface_w[PACK_MAX_CELLS];
    double stale[PACK_MAX_CELLS];
};

static inline void find_sideways_heat(const struct cells *cells, struct scratch *scratch)
{
    const int last = cells->n - 1;
    for (int i = 1; i < last; i++) {
        scratch->sideways_w[i] = heat_between_w(cells, i - 1, i, i + 1);
    }
    scratch->sideways_w[0] = heat_from_neighbours_w(cells, 0);
    scratch->sideways_w[last] = heat_from_neighbours_w(cells, last);
}

static inline void step_charge(struct cells *cells, double string_a, struct scratch *scratch)
{
    const double step_s = cells->cached.step_s;
    const double branch_per_soc = 1 / cells->type.ocv.hysteresis_soc;
    for (int i = 0; i < cells->n; i++) {
        const double cell_a = coefficients_cell_current(cells, i, string_a);
        const double moved_soc = cell_a * (step_s * cells->cached.soc_per_as[i]);
        scratch->cell_a[i] = cell_a;
        cells->soc[i] += moved_soc;
        cells->branch[i] = within_one(cells->branch[i] + moved_soc * branch_per_soc);
        step_pair(cells, 0, i, cell_a);
        step_pair(cells, 1, i, cell_a);
    }
    for (int i = 0; i < cells->n; i++) {
        scratch->stored_before_v[i] = cells->stored_v[i];
        coefficients_set_stored(cells, i);
    }
}

static inline void step_heat(struct cells *cells, struct cells_drive drive, struct scratch *scratch)
{
    for (int i = 0; i < cells->n; i++) {
        const double mean_v = (scratch->stored_before_v[i] + cells->stored_v[i]) / 2;
        const struct heat_inflow inflow = heat_inflow(cells, i, &drive, scratch->cell_a[i], mean_v);
        scratch->core_w[i] = inflow.core_w;
        scratch->surface_w[i] = inflow.surface_w + scratch->sideways_w[i];
    }
    const struct thermal_response by = cells->cached.thermal;
    for (int i = 0; i < cells->n; i++) {
        const double core_w = scratch->core_w[i];
        const double surface_w = scratch->surface_w[i];
        cells->core_c[i] += by.core_k_per_w * core_w + by.cross_k_per_w * surface_w;
        cells->surface_c[i] += by.cross_k_per_w * core_w + by.surface_k_per_w * surface_w;
    }
}

/* Compiled for AVX2 as well, and chosen when the program loads. Both give the same bits. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define WIDEST_VECTORS __attribute__((flatten, target_clones("avx2", "default")))
#else
#define WIDEST_VECTORS
#endif

WIDEST_VECTORS static bool step_once(struct cells *restrict cells,
                                     const struct cells_drive *restrict drive)
{
    struct scratch scratch;
    find_sideways_heat(cells, &scratch);
    step_charge(cells, drive->current_a, &scratch);
    step_heat(cells, *drive, &scratch);
    for (int i = 0; i < cells->n; i++) {
        coefficients_set_voltages(cells, i);
        scratch.stale[i] = staleness(cells, i);
    }
    cells->stack_v = cells_sum(cells->sensed_v, cells->n);
    const double total = cells_sum(scratch.stale, cells->n);
    if (total != 0) {
        for (int i = 0; i < cells->n; i++) {
            if (scratch.stale[i] != 0) {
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
        if (cells->cached.any_hot) {
            runaway_step(cells, step_s);
        }
        finite = step_once(cells, drive);
    }
    return finite;
}
