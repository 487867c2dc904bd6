/* The slow path of the cell model: table look-ups, divisions and exponentials. */
#include "models/battery/coefficients.h"

#include <math.h>

#include "models/battery/runaway.h"

static void refresh_ocv(struct cells *cells, int i, double soc, double hysteresis_factor)
{
    struct cell_coefficients *cached = &cells->cached;
    const struct ocv_segment segment = cell_type_ocv(&cells->type, soc, cells->core_c[i]);
    const double intact = runaway_intact(cells, i);
    const double low_soc = fmax(segment.low_soc, soc - COEFFICIENTS_REACH_SOC);
    const double high_soc = fmin(segment.high_soc, soc + COEFFICIENTS_REACH_SOC);
    cached->centre_soc[i] = (low_soc + high_soc) / 2;
    /* The margin keeps rounding from putting a cell at a segment's end outside its own window. */
    cached->reach_soc[i] = (high_soc - low_soc) / 2 + 1e-12;
    cached->intercept_v[i] = intact * segment.intercept_v;
    cached->slope_v[i] = intact * segment.slope_v;
    cached->hysteresis_v[i] = intact * segment.hysteresis_v * hysteresis_factor;
    cached->entropic_v[i] = intact * segment.entropy_v_per_k * (cells->core_c[i] + CELL_ZERO_C_K);
}

static void refresh_charge(struct cells *cells, int i, double surface_soc)
{
    struct cell_coefficients *cached = &cells->cached;
    const double capacity_as = cells->capacity_ah[i] * 3600;
    cached->soc_per_as[i] = 1 / capacity_as;
    /* A cell cannot reverse itself. */
    const bool flat = cached->intercept_v[i] + cached->slope_v[i] * surface_soc <= 0;
    cached->leak_a[i] = flat ? 0
                             : capacity_as * cells->self_discharge_factor[i] *
                                   cell_type_self_discharge(&cells->type, cells->core_c[i]);
    cached->leak_a[i] += cells->drawn_a[i];
}

static void refresh_impedance(struct cells *cells, int i, const double values[CELL_N_TABLES])
{
    struct cell_coefficients *cached = &cells->cached;
    cached->read_soc[i] = cells->soc[i];
    cached->centre_c[i] = cells->core_c[i];
    const double soc_per_as = 1 / (cells->capacity_ah[i] * 3600);
    const double skew_s = values[CELL_LEAD_ON_CHARGE] / 2;
    cached->lead_per_a[i] = (values[CELL_LEAD_S] + skew_s) * soc_per_as;
    cached->lead_skew_per_a[i] = skew_s * soc_per_as;
    const double factor = cells->resistance_factor[i] * (1 + cells->resistance_fade[i]);
    cached->r0_ohm[i] = values[CELL_R0_OHM] * factor;
    for (int pair = 0; pair < 2; pair++) {
        const double skew_ohm = values[CELL_R1_ON_CHARGE + pair] / 2;
        cached->rc_ohm[pair][i] = (values[CELL_R1_OHM + pair] + skew_ohm) * factor;
        cached->rc_skew_ohm[pair][i] = skew_ohm * factor;
        cached->rc_saturation_per_a[pair][i] = values[CELL_SATURATION1_PER_A + pair];
        cached->rc_tau_s[pair][i] = values[CELL_TAU1_S + pair];
    }
}

static void refresh_connections(struct cells *cells, int i)
{
    struct cell_coefficients *cached = &cells->cached;
    cached->across_siemens[i] = cells->short_siemens[i] + cells->bleed_siemens[i];
    const double share = 1 / (1 + cached->r0_ohm[i] * cached->across_siemens[i]);
    cached->share[i] = share;
    cached->sensed_share[i] = cells->forced[i] ? 0 : share;
    cached->sensed_ohm[i] = cells->forced[i] ? 0 : share * cached->r0_ohm[i] + cells->busbar_ohm[i];
    const bool plain =
        cached->across_siemens[i] == 0 && !cells->forced[i] && cached->lead_per_a[i] == 0;
    cached->n_plain += plain - cached->plain[i];
    cached->plain[i] = plain;
}

static void refresh_gains(struct cell_coefficients *cached, int i)
{
    for (int pair = 0; pair < 2; pair++) {
        cached->rc_gain[pair][i] = -expm1(-cached->step_s / cached->rc_tau_s[pair][i]);
    }
}

void coefficients_refresh(struct cells *cells, int cell)
{
    double values[CELL_N_TABLES];
    cell_type_impedance(&cells->type, cells->soc[cell], cells->core_c[cell], values);
    refresh_impedance(cells, cell, values);
    const double surface_soc = coefficients_surface_soc(cells, cell, false);
    refresh_ocv(cells, cell, surface_soc, 1 + values[CELL_HYSTERESIS_EXCESS]);
    refresh_charge(cells, cell, surface_soc);
    refresh_connections(cells, cell);
    refresh_gains(&cells->cached, cell);
    cells->cached.any_hot |= runaway_is_hot(cells, cell);
    coefficients_set_stored(cells, cell);
    coefficients_set_voltages(cells, cell, surface_soc, false);
}

void coefficients_set_step(struct cells *cells, double step_s)
{
    cells->cached.step_s = step_s;
    for (int i = 0; i < cells->n; i++) {
        refresh_gains(&cells->cached, i);
    }
}

void coefficients_sum_stack(struct cells *cells)
{
    cells->stack_v = cells_sum(cells->sensed_v, cells->n);
    cells->stack_ohm = cells_sum(cells->cached.sensed_ohm, cells->n);
}
