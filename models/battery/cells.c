/* Builds a string of cells, and answers questions about it. */
#include "models/battery/cells.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#include "models/battery/coefficients.h"
#include "models/battery/heat.h"
#include "models/battery/runaway.h"

/* What a quiet step may change at most. */
#define QUIET_V       0.0005
#define QUIET_K       0.1
#define QUIET_SOC     0.001
#define QUIET_CURRENT 0.01 /* of itself, and this much more: */
#define QUIET_A       1e-4
/* A current that follows the voltage is held through a step. It would oscillate if the step were
 * more than a part of the time in which it dies away. */
#define STABLE_PART 0.25

static double deviation(struct rng *spread, double bound)
{
    return spread ? bound * rng_symmetric(spread) : 0;
}

void cells_init(struct cells *cells, const struct cell_type *type, int n, double capacity_ah,
                double soc, double temperature_c, struct rng *spread)
{
    assert(n >= 1 && n <= PACK_MAX_CELLS);
    memset(cells, 0, sizeof *cells);
    cells->type = *type;
    cell_type_resize(&cells->type, capacity_ah);
    cells->n = n;
#ifdef __x86_64__
    cells->uses_avx2 = __builtin_cpu_supports("avx2") != 0;
#endif

    /* On the knees, the least difference in SOC would start a cell beyond its voltage limit. */
    const double soc_spread = type->spread.soc * fmax(0, 4 * soc * (1 - soc));
    for (int i = 0; i < n; i++) {
        cells->new_capacity_ah[i] = capacity_ah * (1 + deviation(spread, type->spread.capacity));
        cells->capacity_ah[i] = cells->new_capacity_ah[i] * (1 - type->fade.capacity);
        cells->resistance_fade[i] = type->fade.resistance;
        cells->resistance_factor[i] = 1 + deviation(spread, type->spread.resistance);
        cells->self_discharge_factor[i] = 1 + deviation(spread, type->spread.self_discharge);
        cells->soc[i] = soc + deviation(spread, soc_spread);
        cells->core_c[i] = temperature_c;
        cells->surface_c[i] = temperature_c;
        coefficients_refresh(cells, i);
    }
    coefficients_sum_stack(cells);
}

void cells_changed(struct cells *cells, int cell)
{
    assert(cell >= 0 && cell < cells->n);
    coefficients_refresh(cells, cell);
    coefficients_sum_stack(cells);
}

void cells_voltages(const struct cells *restrict cells, double current_a,
                    double *restrict voltage_v)
{
#pragma GCC unroll 4
    for (int i = 0; i < cells->n; i++) {
        voltage_v[i] = cells->sensed_v[i] + cells->cached.sensed_ohm[i] * current_a;
    }
}

double cells_surface_soc(const struct cells *cells, int cell)
{
    return coefficients_surface_soc(cells, cell, false);
}

/* fmax() is a library call. */
static double larger(double a, double b)
{
    return a > b ? a : b;
}

static double steepest_lead_per_a(const struct cells *cells, int i)
{
    return cells->cached.lead_per_a[i] + fabs(cells->cached.lead_skew_per_a[i]);
}

/* How fast the SOC moves at the surface, at most. */
static double drift_soc_per_s(const struct cells *cells, int i, double cell_a)
{
    return fabs(cell_a) * cells->cached.soc_per_as[i] + fabs(cell_a - cells->rc_a[0][i]) *
                                                            steepest_lead_per_a(cells, i) /
                                                            cells->cached.rc_tau_s[0][i];
}

/* A pair's voltage moves by no more than this for each ampere through its resistor. */
static double steepest_ohm(const struct cells *cells, int pair, int i)
{
    const double lead_ohm =
        pair == 0 ? cells->cached.slope_v[i] * steepest_lead_per_a(cells, i) : 0;
    return cells->cached.rc_ohm[pair][i] + fabs(cells->cached.rc_skew_ohm[pair][i]) + lead_ohm;
}

/* How fast the cell's EMF starts to move for each ampere: the inverse of its capacitance. */
static double elastance_v_per_as(const struct cells *cells, int i)
{
    const struct cell_coefficients *cached = &cells->cached;
    const double hysteresis_slope_v = cached->hysteresis_v[i] / cells->type.ocv.hysteresis_soc;
    return (cached->slope_v[i] + hysteresis_slope_v) * cached->soc_per_as[i] +
           steepest_ohm(cells, 0, i) / cached->rc_tau_s[0][i] +
           steepest_ohm(cells, 1, i) / cached->rc_tau_s[1][i];
}

static double drift_v_per_s(const struct cells *cells, int i, double cell_a)
{
    const struct cell_coefficients *cached = &cells->cached;
    const bool on_branch = cells->branch[i] * copysign(1, cell_a) > 1 - 1e-9;
    const double hysteresis_v = on_branch ? 0 : cached->hysteresis_v[i];
    double drift = fabs(cell_a) * cached->soc_per_as[i] *
                   (cached->slope_v[i] + hysteresis_v / cells->type.ocv.hysteresis_soc);
    for (int pair = 0; pair < 2; pair++) {
        drift += fabs(cell_a - cells->rc_a[pair][i]) * steepest_ohm(cells, pair, i) /
                 cached->rc_tau_s[pair][i];
    }
    return drift;
}

static double drift_k_per_s(const struct cells *cells, int i, const struct cells_drive *drive,
                            double cell_a)
{
    const struct cell_thermal *thermal = &cells->type.thermal;
    const double made_w =
        heat_made_w(cells, i, drive->variance_a2, cell_a, cells->stored_v[i], false);
    const struct heat_inflow inflow = heat_inflow(cells, i, drive, made_w);
    const double reaction_w = cells->cached.any_hot ? runaway_heat_w(cells, i) : 0;
    return larger((fabs(inflow.core_w) + reaction_w) / thermal->core_j_per_k,
                  fabs(inflow.surface_w + heat_from_neighbours_w(cells, i)) /
                      thermal->surface_j_per_k);
}

double cells_quiet_step_s(const struct cells *cells, const struct cells_drive *drive,
                          double loop_siemens)
{
    const struct cell_coefficients *cached = &cells->cached;
    double steps_per_s = 0;
    double stack_v_per_as = 0;
    double stack_v_per_s = 0;
    for (int i = 0; i < cells->n; i++) {
        const double cell_a = coefficients_cell_current(cells, i, drive->current_a, false);
        const double v_per_as = elastance_v_per_as(cells, i);
        const double v_per_s = drift_v_per_s(cells, i, cell_a);
        const double own_siemens = cached->across_siemens[i] * cached->share[i];
        stack_v_per_as += v_per_as;
        stack_v_per_s += v_per_s;
        steps_per_s = larger(steps_per_s, v_per_as * own_siemens * (1 / STABLE_PART));
        steps_per_s = larger(steps_per_s, drift_soc_per_s(cells, i, cell_a) * (1 / QUIET_SOC));
        steps_per_s = larger(steps_per_s, v_per_s * (1 / QUIET_V));
        steps_per_s = larger(steps_per_s, drift_k_per_s(cells, i, drive, cell_a) * (1 / QUIET_K));
    }
    const double quiet_a = QUIET_CURRENT * fabs(drive->current_a) + QUIET_A;
    steps_per_s = larger(steps_per_s, stack_v_per_s * loop_siemens / quiet_a);
    steps_per_s = larger(steps_per_s, stack_v_per_as * loop_siemens * (1 / STABLE_PART));
    return steps_per_s > 0 ? 1 / steps_per_s : INFINITY;
}
