/* The fast path of the cell model: one step of every cell, in loops that vectorise. */
#include <math.h>
#include <stdint.h>
#include <string.h>

#include "models/battery/cells.h"
#include "models/battery/coefficients.h"
#include "models/battery/heat.h"
#include "models/battery/runaway.h"

#define HEAT_LAG_K 0.01

_Static_assert(PACK_MAX_CELLS % 4 == 0, "the loops run over whole vectors");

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

/* Both are zero while the cell's coefficients still hold. */
static inline double soc_staleness(const struct cells *cells, int i, double surface_soc, bool plain)
{
    const struct cell_coefficients *cached = &cells->cached;
    const double off_line =
        excess(fabs(surface_soc - cached->centre_soc[i]) - cached->reach_soc[i]);
    /* Without a lead, the line ends well before this reach does. */
    return plain ? off_line
                 : off_line + excess(fabs(cells->soc[i] - cached->read_soc[i]) -
                                     2 * COEFFICIENTS_REACH_SOC);
}

static inline double staleness(const struct cells *cells, int i, bool plain)
{
    return soc_staleness(cells, i, coefficients_surface_soc(cells, i, plain), plain) +
           excess(fabs(cells->core_c[i] - cells->cached.centre_c[i]) - COEFFICIENTS_REACH_K);
}

/* Returns zero if the cell's heat can wait. */
static inline double move_cell(struct cells *restrict cells,
                               const struct cells_drive *restrict drive, int i, bool plain)
{
    const double step_s = cells->cached.step_s;
    const double lag_j = HEAT_LAG_K * cells->type.thermal.core_j_per_k;
    const double cell_a = coefficients_cell_current(cells, i, drive->current_a, plain);
    const double moved_soc = cell_a * (step_s * cells->cached.soc_per_as[i]);
    cells->soc[i] += moved_soc;
    cells->branch[i] =
        within_one(cells->branch[i] + moved_soc * (1 / cells->type.ocv.hysteresis_soc));
    step_pair(cells, 0, i, cell_a);
    step_pair(cells, 1, i, cell_a);
    const double before_v = cells->stored_v[i];
    coefficients_set_stored(cells, i);
    const double mean_v = (before_v + cells->stored_v[i]) / 2;
    cells->heat.made_j[i] +=
        step_s * heat_made_w(cells, i, drive->variance_a2, cell_a, mean_v, plain);
    const double surface_soc = coefficients_surface_soc(cells, i, plain);
    coefficients_set_voltages(cells, i, surface_soc, plain);
    return soc_staleness(cells, i, surface_soc, plain) +
           excess(fabs(cells->heat.made_j[i]) - lag_j);
}

static inline uint64_t bits_of(double x)
{
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

/* True if the heat can wait. The cells past the last are all zero and stay so, which lets the loops
 * run over whole vectors. */
static inline bool move_charge(struct cells *restrict cells,
                               const struct cells_drive *restrict drive)
{
    const int n_lanes = (cells->n + 3) / 4 * 4;
    const double step_s = cells->cached.step_s;
    struct heat_backlog *heat = &cells->heat;
    uint64_t urgency = 0; /* unlike a sum of doubles, an OR of their bits vectorises */
    if (cells->cached.n_plain == cells->n) {
        for (int i = 0; i < n_lanes; i++) {
            urgency |= bits_of(move_cell(cells, drive, i, true));
        }
    } else {
        for (int i = 0; i < n_lanes; i++) {
            urgency |= bits_of(move_cell(cells, drive, i, false));
        }
    }
    /* Temperatures change only between backlogs. */
    const double others =
        heat->span_s > 0 ? 0
                         : cells_sum(cells->core_c, n_lanes) + cells_sum(cells->surface_c, n_lanes);
    heat->span_s += step_s;
    heat->square_a2s += step_s * (drive->current_a * drive->current_a + drive->variance_a2);
    heat->ambient_cs += step_s * drive->ambient_c;
    heat->heater_j += step_s * drive->heater_w;
    cells->stack_v = cells_sum(cells->sensed_v, n_lanes);
    return urgency == 0 && isfinite(cells->stack_v + drive->ambient_c + others);
}

static inline void find_sideways_heat(const struct cells *cells, double *restrict sideways_w)
{
    const int last = cells->n - 1;
    for (int i = 1; i < last; i++) {
        sideways_w[i] = heat_between_w(cells, i - 1, i, i + 1);
    }
    sideways_w[0] = heat_from_neighbours_w(cells, 0);
    sideways_w[last] = heat_from_neighbours_w(cells, last);
}

/* Works off the backlog, and returns the sum of stale[]. */
static inline double move_heat(struct cells *restrict cells, double *restrict stale)
{
    struct heat_backlog *heat = &cells->heat;
    const double per_s = 1 / heat->span_s;
    const struct cells_drive mean = {
        .variance_a2 = heat->square_a2s * per_s,
        .ambient_c = heat->ambient_cs * per_s,
        .heater_w = heat->heater_j * per_s,
    };
    const struct thermal_response by = cells->cached.thermal;
    double sideways_w[PACK_MAX_CELLS];
    find_sideways_heat(cells, sideways_w);
    for (int i = 0; i < cells->n; i++) {
        const struct heat_inflow inflow = heat_inflow(cells, i, &mean, heat->made_j[i] * per_s);
        const double surface_w = inflow.surface_w + sideways_w[i];
        cells->core_c[i] += by.core_k_per_w * inflow.core_w + by.cross_k_per_w * surface_w;
        cells->surface_c[i] += by.cross_k_per_w * inflow.core_w + by.surface_k_per_w * surface_w;
        heat->made_j[i] = 0;
    }
    const bool plain = cells->cached.n_plain == cells->n;
    for (int i = 0; i < cells->n; i++) {
        stale[i] = staleness(cells, i, plain);
    }
    heat->span_s = heat->square_a2s = heat->ambient_cs = heat->heater_j = 0;
    return cells_sum(stale, cells->n);
}

#ifdef __x86_64__
#define AVX2 __attribute__((flatten, target("avx2")))
#else
#define AVX2
#endif

AVX2 static bool move_charge_avx2(struct cells *restrict cells,
                                  const struct cells_drive *restrict drive)
{
    return move_charge(cells, drive);
}

AVX2 static double move_heat_avx2(struct cells *restrict cells, double *restrict stale)
{
    return move_heat(cells, stale);
}

bool cells_catch_up(struct cells *cells)
{
    struct cell_coefficients *cached = &cells->cached;
    if (cells->heat.span_s == 0) {
        return true;
    }
    if (cells->heat.span_s != cached->thermal_step_s) {
        cached->thermal_step_s = cells->heat.span_s;
        cached->thermal = thermal_response(&cells->type.thermal, cells->heat.span_s);
    }
    double stale[PACK_MAX_CELLS];
    const int n = cells->n;
    const double total = (cells->uses_avx2 ? move_heat_avx2 : move_heat)(cells, stale);
    if (total != 0) {
        for (int i = 0; i < n; i++) {
            if (stale[i] != 0) {
                coefficients_refresh(cells, i);
            }
        }
        coefficients_sum_stack(cells);
    }
    /* Every state feeds one of these two. */
    return isfinite(total + cells->stack_v);
}

static bool step_charge(struct cells *cells, const struct cells_drive *drive, double step_s)
{
    if (step_s != cells->cached.step_s) {
        coefficients_set_step(cells, step_s);
    }
    return (cells->uses_avx2 ? move_charge_avx2 : move_charge)(cells, drive) ||
           cells_catch_up(cells);
}

bool cells_step(struct cells *cells, const struct cells_drive *drive, double step_s)
{
    long parts = 1;
    const double longest_s = thermal_longest_step_s(&cells->type.thermal);
    if (step_s > longest_s && cells->n > 1) {
        parts = lround(ceil(step_s / longest_s));
        step_s /= (double)parts;
    }
    bool finite = cells_catch_up(cells);
    for (long part = 0; finite && part < parts; part++) {
        if (cells->cached.any_hot) {
            runaway_step(cells, step_s);
        }
        finite = step_charge(cells, drive, step_s) && cells_catch_up(cells);
    }
    return finite;
}

bool cells_step_charge(struct cells *cells, const struct cells_drive *drive, double step_s)
{
    const bool is_slow = !cells->cached.any_hot &&
                         thermal_longest_step_s(&cells->type.thermal) >= 2 * CELLS_HEAT_LAG_S;
    return (is_slow ? step_charge : cells_step)(cells, drive, step_s);
}
