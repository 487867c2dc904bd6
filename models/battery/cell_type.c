/* Reads a cell type's tables, and scales it. */
#include "models/battery/cell_type.h"

#include <math.h>

#define MONTH_S (30 * 86400.0)
/* Laws found at working temperatures are not carried further than this. */
#define HOTTEST_C 85

/* A value lies `fraction` of the way from one point to another. Past an end, both are that end. */
struct place {
    int low;
    int high;
    double fraction;
};

static struct place locate(const double *axis, int n, double value)
{
    int above = 0;
    while (above < n && axis[above] <= value) {
        above++;
    }
    if (above == 0) {
        return (struct place){0, 0, 0};
    }
    const int low = above - 1;
    if (above == n) {
        return (struct place){low, low, 0};
    }
    return (struct place){low, above, (value - axis[low]) / (axis[above] - axis[low])};
}

static double blend(double low, double high, double fraction)
{
    return low + fraction * (high - low);
}

static double value_at(const double *values, struct place place)
{
    return blend(values[place.low], values[place.high], place.fraction);
}

struct ocv_segment cell_type_ocv(const struct cell_type *type, double soc, double temperature_c)
{
    const struct cell_ocv *ocv = &type->ocv;
    const struct place place = locate(ocv->soc, ocv->n_points, soc);
    struct ocv_segment segment = {
        .low_soc = ocv->soc[place.low],
        .high_soc = ocv->soc[place.high],
        .intercept_v = ocv->voltage_v[place.low],
        .hysteresis_v = value_at(ocv->hysteresis_v, place),
        .entropy_v_per_k = value_at(ocv->entropy_v_per_k, place),
    };
    segment.intercept_v += segment.entropy_v_per_k * (fmin(temperature_c, HOTTEST_C) - 25);
    if (place.low != place.high) {
        segment.slope_v = (ocv->voltage_v[place.high] - ocv->voltage_v[place.low]) /
                          (segment.high_soc - segment.low_soc);
        segment.intercept_v -= segment.slope_v * segment.low_soc;
    } else if (soc < segment.low_soc) {
        segment.low_soc = -INFINITY;
    } else {
        segment.high_soc = INFINITY;
    }
    return segment;
}

void cell_type_impedance(const struct cell_type *type, double soc, double temperature_c,
                         double values[CELL_N_TABLES])
{
    const struct cell_impedance *grid = &type->impedance;
    const struct place row = locate(grid->temperature_c, grid->n_temperatures, temperature_c);
    const struct place column = locate(grid->soc, grid->n_socs, soc);
    for (int table = 0; table < CELL_N_TABLES; table++) {
        values[table] = blend(value_at(grid->table[table][row.low], column),
                              value_at(grid->table[table][row.high], column), row.fraction);
    }
}

double cell_type_most_lead_s(const struct cell_type *type, int row, int column, double step_s)
{
    const struct cell_ocv *ocv = &type->ocv;
    double steepest_v = 0;
    for (int i = 1; i < ocv->n_points; i++) {
        steepest_v = fmax(steepest_v, (ocv->voltage_v[i] - ocv->voltage_v[i - 1]) /
                                          (ocv->soc[i] - ocv->soc[i - 1]));
    }
    const double ohm_s = type->impedance.table[CELL_R0_OHM][row][column] *
                         type->impedance.table[CELL_TAU1_S][row][column];
    return steepest_v > 0 ? ohm_s * 3600 * type->capacity_ah / (steepest_v * step_s) : INFINITY;
}

double cell_type_self_discharge(const struct cell_type *type, double temperature_c)
{
    const double excess_k = fmin(temperature_c, HOTTEST_C) - 25;
    return type->self_discharge_per_month / MONTH_S *
           exp2(excess_k / type->self_discharge_doubling_k);
}

static void scale_tables(struct cell_impedance *grid, enum cell_table first, enum cell_table last,
                         double factor)
{
    for (enum cell_table table = first; table <= last; table++) {
        for (int row = 0; row < grid->n_temperatures; row++) {
            for (int column = 0; column < grid->n_socs; column++) {
                grid->table[table][row][column] *= factor;
            }
        }
    }
}

void cell_type_scale_resistance(struct cell_type *type, double factor)
{
    scale_tables(&type->impedance, CELL_R0_OHM, CELL_R2_OHM, factor);
    scale_tables(&type->impedance, CELL_R1_ON_CHARGE, CELL_R2_ON_CHARGE, factor);
}

static void scale_electrodes(struct cell_type *type, double area)
{
    cell_type_scale_resistance(type, 1 / area);
    scale_tables(&type->impedance, CELL_SATURATION1_PER_A, CELL_SATURATION2_PER_A, 1 / area);
}

void cell_type_resize(struct cell_type *type, double capacity_ah)
{
    const double volume = capacity_ah / type->capacity_ah;
    type->capacity_ah = capacity_ah;
    scale_electrodes(type, volume);
    thermal_resize(&type->thermal, volume);
}

void cell_type_parallel(struct cell_type *type, int n)
{
    type->capacity_ah *= n;
    scale_electrodes(type, n);
    thermal_parallel(&type->thermal, n);
}
