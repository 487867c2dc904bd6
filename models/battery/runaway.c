/* An Arrhenius law through the two rates by which calorimetry defines onset and trigger. */
#include "models/battery/runaway.h"

#include <math.h>

#define ONSET_K_PER_S   (0.02 / 60)
#define TRIGGER_K_PER_S 1.0
#define FASTEST_PER_S   0.05 /* a front takes time to cross the cell */
#define EMPTY_HEAT      0.3  /* of a full cell's */
/* The voltage falls to nothing between these shares of the reaction. */
#define FAILING_FROM 0.25
#define FAILED_AT    0.5

static double within_unit(double value)
{
    return fmax(0, fmin(1, value));
}

bool runaway_is_hot(const struct cells *cells, int i)
{
    const struct cell_runaway *runaway = &cells->type.runaway;
    return runaway->rise_k > 0 && cells->core_c[i] >= runaway->onset_c;
}

double runaway_intact(const struct cells *cells, int i)
{
    const double reacted = cells->reacted[i];
    return reacted < FAILING_FROM ? 1
                                  : within_unit((FAILED_AT - reacted) / (FAILED_AT - FAILING_FROM));
}

static double coldness(double temperature_c)
{
    return 1 / (temperature_c + CELL_ZERO_C_K);
}

static double rate_per_s(const struct cells *cells, int i)
{
    const struct cell_runaway *runaway = &cells->type.runaway;
    const double way = (coldness(runaway->onset_c) - coldness(cells->core_c[i])) /
                       (coldness(runaway->onset_c) - coldness(runaway->trigger_c));
    const double k_per_s = ONSET_K_PER_S * pow(TRIGGER_K_PER_S / ONSET_K_PER_S, way);
    return fmin(k_per_s / runaway->rise_k, FASTEST_PER_S);
}

static double whole_heat_j(const struct cells *cells, int i)
{
    const struct cell_thermal *thermal = &cells->type.thermal;
    return cells->type.runaway.rise_k * (thermal->core_j_per_k + thermal->surface_j_per_k) *
           (EMPTY_HEAT + (1 - EMPTY_HEAT) * within_unit(cells->soc[i]));
}

double runaway_heat_w(const struct cells *cells, int i)
{
    return runaway_is_hot(cells, i)
               ? rate_per_s(cells, i) * (1 - cells->reacted[i]) * whole_heat_j(cells, i)
               : 0;
}

void runaway_step(struct cells *cells, double step_s)
{
    const double vented = cells->type.runaway.vented;
    /* One place more at each end, for what is vented past the first and the last cell. */
    double gained_j[PACK_MAX_CELLS + 2] = {0};
    cells->cached.any_hot = false;
    for (int i = 0; i < cells->n; i++) {
        if (runaway_is_hot(cells, i)) {
            const double spent = (1 - cells->reacted[i]) * -expm1(-rate_per_s(cells, i) * step_s);
            const double heat_j = spent * whole_heat_j(cells, i);
            cells->reacted[i] += spent;
            gained_j[i] += vented * heat_j;
            gained_j[i + 1] += (1 - 2 * vented) * heat_j;
            gained_j[i + 2] += vented * heat_j;
            cells->cached.any_hot = true;
        }
    }
    for (int i = 0; i < cells->n; i++) {
        cells->core_c[i] += gained_j[i + 1] / cells->type.thermal.core_j_per_k;
    }
}
