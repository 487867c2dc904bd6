/* What one kind of cell is like: a plain value that can be copied. docs/model.md has the
 * equations. SOC is 0..1. */
#ifndef MODELS_BATTERY_CELL_TYPE_H
#define MODELS_BATTERY_CELL_TYPE_H

#include <stdbool.h>

#include "models/battery/thermal.h"

#define CELL_MAX_TEXT        512
#define CELL_MAX_OCV_POINTS  128
#define CELL_MAX_AXIS_POINTS 16

/* Linear between points and level beyond the ends. */
struct cell_ocv {
    int n_points;
    double soc[CELL_MAX_OCV_POINTS]; /* rising */
    double voltage_v[CELL_MAX_OCV_POINTS];
    double hysteresis_v[CELL_MAX_OCV_POINTS]; /* either side of voltage_v */
    double hysteresis_soc;                    /* the charge that closes all but 1/e of the gap */
};

enum cell_table { CELL_R0_OHM, CELL_R1_OHM, CELL_R2_OHM, CELL_TAU1_S, CELL_TAU2_S, CELL_N_TABLES };

/* Bilinear between points and level beyond the edges. */
struct cell_impedance {
    int n_temperatures;
    int n_socs;
    double temperature_c[CELL_MAX_AXIS_POINTS];                              /* rising */
    double soc[CELL_MAX_AXIS_POINTS];                                        /* rising */
    double table[CELL_N_TABLES][CELL_MAX_AXIS_POINTS][CELL_MAX_AXIS_POINTS]; /* [][temp][soc] */
};

/* The most by which a cell differs from its type, as a fraction. */
struct cell_spread {
    double capacity;
    double resistance;
    double self_discharge;
    double soc; /* at half charge; it fades to nothing at empty and full */
};

struct cell_type {
    char description[CELL_MAX_TEXT];
    char credit[CELL_MAX_TEXT];
    bool estimate; /* not fitted to logs of this very cell */
    double capacity_ah;
    struct cell_ocv ocv;
    struct cell_impedance impedance;
    struct cell_thermal thermal;
    double self_discharge_per_month; /* SOC lost in 30 days at 25 C */
    double self_discharge_doubling_k;
    struct cell_spread spread;
};

/* The straight piece of the OCV curve that holds from low_soc to high_soc. */
struct ocv_segment {
    double low_soc;
    double high_soc;
    double intercept_v;
    double slope_v;
    double hysteresis_v; /* at the SOC asked for */
};

struct ocv_segment cell_type_ocv(const struct cell_type *type, double soc);
void cell_type_impedance(const struct cell_type *type, double soc, double temperature_c,
                         double values[CELL_N_TABLES]);
/* In SOC per second. */
double cell_type_self_discharge(const struct cell_type *type, double temperature_c);

/* Makes it a cell of the same chemistry and shape, but another size. */
void cell_type_resize(struct cell_type *type, double capacity_ah);
void cell_type_scale_resistance(struct cell_type *type, double factor);

#endif
