/* What one kind of cell is like: a plain value that can be copied. docs/model.md has the
 * equations. SOC is 0..1. */
#ifndef MODELS_BATTERY_CELL_TYPE_H
#define MODELS_BATTERY_CELL_TYPE_H

#include <stdbool.h>

#include "models/battery/thermal.h"

#define CELL_ZERO_C_K        273.15
#define CELL_MAX_TEXT        512
#define CELL_MAX_OCV_POINTS  128
#define CELL_MAX_AXIS_POINTS 16
/* The most by which the SOC at the particles' surface runs ahead of the cell's. */
#define CELL_MOST_LEAD_SOC 0.05

/* Linear between points and level beyond the ends. */
struct cell_ocv {
    int n_points;
    double soc[CELL_MAX_OCV_POINTS]; /* rising */
    double voltage_v[CELL_MAX_OCV_POINTS];
    double hysteresis_v[CELL_MAX_OCV_POINTS];    /* either side of voltage_v */
    double entropy_v_per_k[CELL_MAX_OCV_POINTS]; /* voltage_v holds at 25 C */
    double hysteresis_soc; /* the net charge that leads from the middle to a branch */
};

/* From CELL_R1_ON_CHARGE on, zero means that the effect is absent. */
enum cell_table {
    CELL_R0_OHM,
    CELL_R1_OHM,
    CELL_R2_OHM,
    CELL_TAU1_S,
    CELL_TAU2_S,
    CELL_R1_ON_CHARGE, /* ohms more than on discharge */
    CELL_R2_ON_CHARGE,
    CELL_SATURATION1_PER_A, /* 1 / the current at which the pair's resistance has halved */
    CELL_SATURATION2_PER_A,
    CELL_HYSTERESIS_EXCESS, /* its factor less 1 */
    CELL_LEAD_S,            /* the surface is this many seconds of current ahead */
    CELL_LEAD_ON_CHARGE,    /* seconds more than on discharge */
    CELL_N_TABLES
};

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

/* Ageing, as fractions of the new cell's values. */
struct cell_fade {
    double capacity;   /* lost */
    double resistance; /* gained */
};

struct cell_runaway {
    double onset_c;   /* self-heating of a full cell reaches 0.02 K/min */
    double trigger_c; /* and 1 K/s */
    double rise_k;    /* its whole heat over its heat capacity; 0 for a cell that cannot run away */
    double vented;    /* the share of that heat which each neighbour gets at once */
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
    struct cell_fade fade;
    struct cell_runaway runaway;
};

/* The straight piece of the OCV curve that holds from low_soc to high_soc. */
struct ocv_segment {
    double low_soc;
    double high_soc;
    double intercept_v;
    double slope_v;
    double hysteresis_v; /* these two at the SOC asked for */
    double entropy_v_per_k;
};

struct ocv_segment cell_type_ocv(const struct cell_type *type, double soc, double temperature_c);
void cell_type_impedance(const struct cell_type *type, double soc, double temperature_c,
                         double values[CELL_N_TABLES]);
/* The lead at a point of the tables that would outgrow R0 within step_s, where the OCV is steepest.
 * Past it, the current under a fixed voltage would oscillate. */
double cell_type_most_lead_s(const struct cell_type *type, int row, int column, double step_s);
/* In SOC per second. */
double cell_type_self_discharge(const struct cell_type *type, double temperature_c);

/* Makes it a cell of the same chemistry and shape, but another size. */
void cell_type_resize(struct cell_type *type, double capacity_ah);
/* Makes it a group of n such cells in parallel, which share their current equally. */
void cell_type_parallel(struct cell_type *type, int n);
void cell_type_scale_resistance(struct cell_type *type, double factor);

#endif
