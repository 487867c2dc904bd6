/* The table of parameters, and the logistic map that keeps each within its bounds. */
#include "sim/fit/parameters.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "sim/input/suggest.h"

#define TABLE_AH     2.5
#define BOUND_MARGIN 0.03 /* of the way between the bounds */

const double ocv_knots[N_OCV_KNOTS] = {
    0,   0.005, 0.01, 0.02, 0.03, 0.045, 0.06, 0.08, 0.1,  0.13, 0.16,  0.2,   0.25,  0.3,   0.35,
    0.4, 0.5,   0.6,  0.65, 0.7,  0.75,  0.8,  0.9,  0.94, 0.96, 0.975, 0.985, 0.992, 0.996, 1};
const double hysteresis_knots[N_HYSTERESIS_KNOTS] = {0, 0.06, 0.16, 0.3, 0.5, 0.7, 0.9, 1};
const double entropy_knots[N_ENTROPY_KNOTS] = {0, 0.16, 0.3, 0.5, 0.7, 1};

static const double typical_ocv_v[N_OCV_KNOTS] = {
    2.3,   2.6, 2.75,  2.88, 2.97, 3.06, 3.13,  3.19, 3.2,   3.21, 3.22, 3.24, 3.26, 3.28, 3.29,
    3.295, 3.3, 3.305, 3.31, 3.32, 3.33, 3.335, 3.34, 3.345, 3.35, 3.36, 3.38, 3.42, 3.47, 3.55};

/* Values are for a cell of TABLE_AH, and go with the capacity to the power given last.
 * Logs seldom hold a high current at low SOC, so nothing in them punishes a large slow resistance
 * there. That is why empty1 and empty2 have little doubt, and R2 has no floor in the heat.
 * Logs at one or two currents would trade r1_mohm against a loose saturation1_a. */
/* clang-format off */
static const struct {
    struct parameter parameter;
    double power;
} table[P_HYSTERESIS_MV] = {
    /* name              typical  doubt  low    high */
    {{"capacity_ah",     2.5,     0.05,  1.25,  5,     LOGARITHMIC, false}, 1},
    {{"r0_mohm",         10,      1,     0.5,   500,   LOGARITHMIC, false}, -1},
    {{"r0_share",        0.4,     0.3,   0,     1,     LINEAR, false}, 0},
    {{"r0_kj",           45,      20,    0,     120,   LINEAR, false}, 0},
    {{"r1_mohm",         12,      1.5,   0.1,   500,   LOGARITHMIC, false}, -1},
    {{"r1_share",        0.4,     0.3,   0,     1,     LINEAR, false}, 0},
    {{"r1_kj",           45,      20,    0,     120,   LINEAR, false}, 0},
    {{"tau1_s",          20,      1,     1,     150,   LOGARITHMIC, false}, 0},
    {{"tau1_kj",         0,       15,    -40,   60,    LINEAR, false}, 0},
    {{"saturation1_a",   10,      0.5,   0.05,  2500,  LOGARITHMIC_OR_OFF, false}, 1},
    {{"saturation1_kj",  15,      20,    -40,   120,   LINEAR, false}, 0},
    {{"empty1",          1.3,     0.15,  0.01,  100,   LOGARITHMIC_OR_OFF, false}, 0},
    {{"full1",           2,       0.5,   0.01,  100,   LOGARITHMIC_OR_OFF, false}, 0},
    {{"ends1_kj",        0,       3,     -40,   60,    LINEAR, false}, 0},
    {{"r2_mohm",         2,       1,     0.03,  500,   LOGARITHMIC, false}, -1},
    {{"r2_share",        1,       0.3,   0,     1,     LINEAR, true}, 0},
    {{"r2_kj",           65,      20,    0,     120,   LINEAR, false}, 0},
    {{"tau2_s",          200,     1,     30,    10000, LOGARITHMIC, false}, 0},
    {{"tau2_kj",         10,      15,    -40,   60,    LINEAR, false}, 0},
    {{"saturation2_a",   20,      2,     0.02,  2500,  LOGARITHMIC_OR_OFF, false}, 1},
    {{"saturation2_kj",  60,      20,    -40,   120,   LINEAR, false}, 0},
    {{"empty2",          5,       0.2,   0.01,  100,   LOGARITHMIC_OR_OFF, false}, 0},
    {{"full2",           2,       0.5,   0.01,  100,   LOGARITHMIC_OR_OFF, false}, 0},
    {{"ends2_kj",        25,      10,    -40,   60,    LINEAR, false}, 0},
    {{"lead_s",          80,      1,     1,     5000,  LOGARITHMIC_OR_OFF, false}, 0},
    {{"lead_kj",         30,      20,    -20,   120,   LINEAR, false}, 0},
    {{"lead_on_charge",  1,       0.5,   0.05,  20,    LOGARITHMIC, false}, 0},
    {{"hysteresis_soc",  0.03,    1,     0.002, 0.5,   LOGARITHMIC, false}, 0},
    /* Heat capacity follows from mass. Left loose, it would trade against core_k_per_w, and the
     * core's temperature would be whatever suits the resistances. */
    {{"core_j_per_k",    68,      0.04,  20,    200,   LOGARITHMIC, false}, 0.92},
    {{"surface_j_per_k", 8,       0.1,   1,     60,    LOGARITHMIC, false}, 0.92},
    {{"core_k_per_w",    3,       1,     0.05,  60,    LOGARITHMIC, false}, -0.5},
    {{"ambient_k_per_w", 4,       1,     0.1,   200,   LOGARITHMIC, false}, -0.33},
    {{"hysteresis_kj",   5,       10,    -20,   40,    LINEAR, false}, 0},
};
/* clang-format on */

static void add_curve(struct parameter *list, const double *knots, int n, struct parameter each)
{
    for (int i = 0; i < n; i++) {
        list[i] = each;
        snprintf(list[i].name, sizeof list[i].name, "%.20s@%g", each.name, knots[i]);
    }
}

void parameters_init(struct parameters *parameters, double capacity_ah)
{
    struct parameter *list = parameters->list;
    for (int i = 0; i < P_HYSTERESIS_MV; i++) {
        const double factor = pow(capacity_ah / TABLE_AH, table[i].power);
        list[i] = table[i].parameter;
        list[i].typical *= factor;
        list[i].low *= factor;
        list[i].high *= factor;
    }
    add_curve(list + P_HYSTERESIS_MV, hysteresis_knots, N_HYSTERESIS_KNOTS,
              (struct parameter){"hysteresis_mv", 18, 0.5, 1, 150, LOGARITHMIC_OR_OFF, false});
    add_curve(list + P_ENTROPY_MV_PER_K, entropy_knots, N_ENTROPY_KNOTS,
              (struct parameter){"entropy_mv_per_k", 0, 0.3, -1.5, 1.5, LINEAR, false});
    add_curve(list + P_OCV_V, ocv_knots, N_OCV_KNOTS,
              (struct parameter){"ocv_v", 0, 0.2, 1.5, 4.6, LINEAR, false});
    for (int i = 0; i < N_OCV_KNOTS; i++) {
        list[P_OCV_V + i].typical = typical_ocv_v[i];
    }
    for (int i = 0; i < FIT_MAX_LOGS; i++) {
        list[P_LOG_SIZE + i] = (struct parameter){"", 1, 0.02, 0.8, 1.25, LOGARITHMIC, true};
    }
}

static bool hold(struct parameter *parameter, double value, struct error *err)
{
    const bool may_be_off = parameter->scale == LOGARITHMIC_OR_OFF;
    if (!(value >= parameter->low && value <= parameter->high) && !(may_be_off && value == 0)) {
        return fail_with(err, "%s cannot be held at %g (use %g to %g%s)", parameter->name, value,
                         parameter->low, parameter->high, may_be_off ? ", or 0 for none" : "");
    }
    parameter->typical = value;
    parameter->held = true;
    return true;
}

bool parameters_hold(struct parameters *parameters, const char *name, double value,
                     struct error *err)
{
    const size_t len = strcspn(name, "*");
    struct suggestion suggestion = {.wrong = name};
    bool found = false;
    for (int i = 0; i < P_LOG_SIZE; i++) {
        struct parameter *parameter = &parameters->list[i];
        const bool named = strncmp(parameter->name, name, len + (name[len] != '*')) == 0;
        if (named && !hold(parameter, value, err)) {
            return false;
        }
        found = found || named;
        suggest_consider(&suggestion, parameter->name);
    }
    if (!found) {
        suggest_report(&suggestion, "parameter", (struct location){0}, err);
    }
    return found;
}

static double on_scale(const struct parameter *parameter, double value)
{
    return parameter->scale == LINEAR ? value : log(value);
}

static double width(const struct parameter *parameter)
{
    return on_scale(parameter, parameter->high) - on_scale(parameter, parameter->low);
}

/* From 0 at the lower bound to 1 at the upper. */
static double way(const struct parameter *parameter, double x)
{
    const double start =
        (on_scale(parameter, parameter->typical) - on_scale(parameter, parameter->low)) /
        width(parameter);
    const double steepness = parameter->doubt / (width(parameter) * start * (1 - start));
    return 1 / (1 + (1 - start) / start * exp(-steepness * x));
}

double parameter_value(const struct parameter *parameter, double x)
{
    if (parameter->held) {
        return parameter->typical;
    }
    const double value = on_scale(parameter, parameter->low) + way(parameter, x) * width(parameter);
    return parameter->scale == LINEAR ? value : exp(value);
}

bool parameter_is_on_bound(const struct parameter *parameter, double x)
{
    return !parameter->held && fabs(way(parameter, x) - 0.5) > 0.5 - BOUND_MARGIN;
}
