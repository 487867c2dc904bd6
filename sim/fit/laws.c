/* Arrhenius laws in temperature, and a rise towards the end that the current leads to. */
#include "sim/fit/laws.h"

#include <math.h>
#include <string.h>

#include "sim/input/arena.h"

#define GAS_KJ_PER_MOL_K 8.314e-3
#define ENDS_POWER       5
#define MOST_OHM         100.0 /* that a cell file takes */
#define LEAST_TAU_S      0.03  /* likewise, for a pair as large as R0 */

static const double temperatures_c[] = {-30, -25, -20, -15, -10, -5, 0,  5,
                                        10,  15,  20,  25,  30,  35, 45, 60};
static const double socs[] = {0,   0.05, 0.1, 0.15, 0.2, 0.3,  0.4, 0.5,
                              0.6, 0.7,  0.8, 0.85, 0.9, 0.95, 1};

/* 1 at 25 C, and more in the cold. */
static double arrhenius(double kj_per_mol, double temperature_c)
{
    return exp(kj_per_mol / GAS_KJ_PER_MOL_K *
               (1 / (temperature_c + CELL_ZERO_C_K) - 1 / (25 + CELL_ZERO_C_K)));
}

/* Only a share of a resistance is thermally activated, so it levels off in the heat. */
static double resistance_ohm(const double *law, double temperature_c)
{
    return 1e-3 * law[R_MOHM] *
           (1 - law[R_SHARE] + law[R_SHARE] * arrhenius(law[R_KJ], temperature_c));
}

static void fill_pair(struct cell_impedance *grid, int row, int pair, const double *law)
{
    const double celsius = temperatures_c[row];
    const double ohm = resistance_ohm(law, celsius);
    const double ends = arrhenius(law[PAIR_ENDS_KJ], celsius);
    const double tau_s = law[PAIR_TAU_S] * arrhenius(law[PAIR_TAU_KJ], celsius);
    const double saturation_a =
        law[PAIR_SATURATION_A] / arrhenius(law[PAIR_SATURATION_KJ], celsius);
    for (int column = 0; column < grid->n_socs; column++) {
        const double emptying = law[PAIR_EMPTY] * ends * pow(1 - socs[column], ENDS_POWER);
        const double filling = law[PAIR_FULL] * ends * pow(socs[column], ENDS_POWER);
        const double discharge_ohm = fmin(ohm * (1 + emptying), MOST_OHM);
        const double charge_ohm = fmin(ohm * (1 + filling), MOST_OHM);
        const double ratio =
            fmax(charge_ohm, discharge_ohm) / grid->table[CELL_R0_OHM][row][column];
        grid->table[CELL_R1_OHM + pair][row][column] = discharge_ohm;
        grid->table[CELL_R1_ON_CHARGE + pair][row][column] = charge_ohm - discharge_ohm;
        grid->table[CELL_TAU1_S + pair][row][column] = fmax(tau_s, ratio * LEAST_TAU_S);
        grid->table[CELL_SATURATION1_PER_A + pair][row][column] =
            saturation_a > 0 ? 1 / saturation_a : 0;
    }
}

static void fill_impedance(struct cell_impedance *grid, const double *values)
{
    grid->n_temperatures = LENGTH_OF(temperatures_c);
    grid->n_socs = LENGTH_OF(socs);
    memcpy(grid->temperature_c, temperatures_c, sizeof temperatures_c);
    memcpy(grid->soc, socs, sizeof socs);
    for (int row = 0; row < grid->n_temperatures; row++) {
        const double r0_ohm = fmin(resistance_ohm(values + P_R0, temperatures_c[row]), MOST_OHM);
        const double hysteresis = arrhenius(values[P_HYSTERESIS_KJ], temperatures_c[row]);
        for (int column = 0; column < grid->n_socs; column++) {
            grid->table[CELL_R0_OHM][row][column] = r0_ohm;
            grid->table[CELL_HYSTERESIS_EXCESS][row][column] = hysteresis - 1;
        }
        fill_pair(grid, row, 0, values + P_PAIR1);
        fill_pair(grid, row, 1, values + P_PAIR2);
    }
}

static void fill_lead(struct cell_type *type, const double *values)
{
    struct cell_impedance *grid = &type->impedance;
    for (int row = 0; row < grid->n_temperatures; row++) {
        const double lead_s = values[P_LEAD_S] * arrhenius(values[P_LEAD_KJ], temperatures_c[row]);
        for (int column = 0; column < grid->n_socs; column++) {
            const double most_s = cell_type_most_lead_s(type, row, column, LEAST_TAU_S);
            const double discharge_s = fmin(lead_s, most_s);
            grid->table[CELL_LEAD_S][row][column] = discharge_s;
            grid->table[CELL_LEAD_ON_CHARGE][row][column] =
                fmin(lead_s * values[P_LEAD_ON_CHARGE], most_s) - discharge_s;
        }
    }
}

static double on_curve(const double *knots, const double *values, int n, double soc)
{
    int high = 1;
    while (high < n - 1 && knots[high] < soc) {
        high++;
    }
    const double way = fmax(0, fmin(1, (soc - knots[high - 1]) / (knots[high] - knots[high - 1])));
    return values[high - 1] + way * (values[high] - values[high - 1]);
}

static void add_point(struct cell_ocv *ocv, const double *values, double soc, double voltage_v)
{
    const int i = ocv->n_points++;
    ocv->soc[i] = soc;
    ocv->voltage_v[i] = voltage_v;
    ocv->hysteresis_v[i] =
        1e-3 * on_curve(hysteresis_knots, values + P_HYSTERESIS_MV, N_HYSTERESIS_KNOTS, soc);
    ocv->entropy_v_per_k[i] =
        1e-3 * on_curve(entropy_knots, values + P_ENTROPY_MV_PER_K, N_ENTROPY_KNOTS, soc);
}

/* Reversal and overcharge are estimates, joined on to the fitted ends. */
static void fill_ocv(struct cell_ocv *ocv, const double *values)
{
    const double *volts = values + P_OCV_V;
    add_point(ocv, values, -0.1, -1);
    add_point(ocv, values, -0.05, 0);
    add_point(ocv, values, -0.01, volts[0] - 0.5);
    for (int i = 0; i < N_OCV_KNOTS; i++) {
        add_point(ocv, values, ocv_knots[i], volts[i]);
    }
    add_point(ocv, values, 1.01, volts[N_OCV_KNOTS - 1] + 0.55);
    add_point(ocv, values, 1.03, volts[N_OCV_KNOTS - 1] + 1.15);
    add_point(ocv, values, 1.05, volts[N_OCV_KNOTS - 1] + 1.55);
    ocv->hysteresis_soc = values[P_HYSTERESIS_SOC];
}

void laws_make_cell(const double values[P_LOG_SIZE], struct cell_type *type)
{
    *type = (struct cell_type){
        .capacity_ah = values[P_CAPACITY_AH],
        .thermal = {.core_j_per_k = values[P_CORE_J_PER_K],
                    .surface_j_per_k = values[P_SURFACE_J_PER_K],
                    .core_k_per_w = values[P_CORE_K_PER_W],
                    .ambient_k_per_w = values[P_AMBIENT_K_PER_W],
                    .neighbour_k_per_w =
                        fmax(2 * values[P_AMBIENT_K_PER_W], 2 / values[P_SURFACE_J_PER_K])},
        .self_discharge_per_month = 0.01,
        .self_discharge_doubling_k = 12,
        .spread = {.capacity = 0.01, .resistance = 0.05, .self_discharge = 0.2, .soc = 0.0005},
        .runaway = {.onset_c = 100, .trigger_c = 210, .rise_k = 550, .vented = 0.2},
    };
    fill_ocv(&type->ocv, values);
    fill_impedance(&type->impedance, values);
    fill_lead(type, values);
}
