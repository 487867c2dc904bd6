/* A string of cells in series, from one cell up. Cells count from 0. Charge current is positive. */
#ifndef MODELS_BATTERY_CELLS_H
#define MODELS_BATTERY_CELLS_H

#include <stdbool.h>

#include "models/battery/cell_type.h"
#include "models/random.h"

#define PACK_MAX_CELLS 192
/* The longest time for which cells_step_charge() may leave the temperatures behind. */
#define CELLS_HEAT_LAG_S 0.1

/* Table values near each cell's present SOC and temperature, and what follows from them. */
struct cell_coefficients {
    double read_soc[PACK_MAX_CELLS]; /* the cell's, when the tables were read */
    /* The OCV's line holds while the surface SOC is within reach of this. */
    double centre_soc[PACK_MAX_CELLS];
    double reach_soc[PACK_MAX_CELLS];
    double centre_c[PACK_MAX_CELLS];
    double intercept_v[PACK_MAX_CELLS];
    double slope_v[PACK_MAX_CELLS];
    double hysteresis_v[PACK_MAX_CELLS];
    double r0_ohm[PACK_MAX_CELLS];
    double entropic_v[PACK_MAX_CELLS];     /* reversible heat for each ampere */
    double rc_ohm[2][PACK_MAX_CELLS];      /* the mean of the two directions */
    double rc_skew_ohm[2][PACK_MAX_CELLS]; /* more on charge, less on discharge */
    double rc_saturation_per_a[2][PACK_MAX_CELLS];
    double rc_tau_s[2][PACK_MAX_CELLS];
    double lead_per_a[PACK_MAX_CELLS]; /* in SOC; the mean and the skew, as for a pair */
    double lead_skew_per_a[PACK_MAX_CELLS];
    double leak_a[PACK_MAX_CELLS];
    double soc_per_as[PACK_MAX_CELLS];
    double across_siemens[PACK_MAX_CELLS]; /* bleed and internal short */
    double share[PACK_MAX_CELLS];          /* 1 / (1 + R0 across_siemens) */
    double sensed_share[PACK_MAX_CELLS];   /* the same, or 0 while forced */
    double sensed_ohm[PACK_MAX_CELLS];
    bool plain[PACK_MAX_CELLS]; /* it has no bleed, short, forced voltage or lead */
    int n_plain;
    bool any_hot; /* some cell may be heating itself */

    /* These depend on the length of the step too. */
    double step_s;
    double rc_gain[2][PACK_MAX_CELLS];
    double thermal_step_s;
    struct thermal_response thermal;
};

/* Integrals over the time by which the temperatures lag behind the charge. */
struct heat_backlog {
    double span_s;
    double square_a2s;
    double ambient_cs;
    double heater_j;
    double made_j[PACK_MAX_CELLS];
};

struct cells {
    struct cell_type type; /* at this string's size */
    int n;
    bool uses_avx2; /* where the processor has it; the results are the same to the bit */

    /* State. After writing to this group or the next, call cells_changed(). */
    double soc[PACK_MAX_CELLS];
    double rc_a[2][PACK_MAX_CELLS]; /* through the pair's resistor */
    double branch[PACK_MAX_CELLS];  /* of hysteresis: 1 after charge, -1 after discharge */
    double reacted[PACK_MAX_CELLS]; /* the share of its runaway heat that is spent */
    double core_c[PACK_MAX_CELLS];
    double surface_c[PACK_MAX_CELLS];

    /* What sets each cell apart. */
    double capacity_ah[PACK_MAX_CELLS];
    double new_capacity_ah[PACK_MAX_CELLS]; /* what its fade is counted from */
    double resistance_factor[PACK_MAX_CELLS];
    double resistance_fade[PACK_MAX_CELLS]; /* 0.5 is half as much again */
    double self_discharge_factor[PACK_MAX_CELLS];
    double busbar_ohm[PACK_MAX_CELLS];    /* warms the surface */
    double short_siemens[PACK_MAX_CELLS]; /* warms the core */
    double bleed_siemens[PACK_MAX_CELLS]; /* warms neither */
    double drawn_a[PACK_MAX_CELLS]; /* by a balancer, which pauses while the cell is measured */
    bool forced[PACK_MAX_CELLS];
    double forced_v[PACK_MAX_CELLS]; /* 0 unless forced */

    /* Results. The string acts as a source of stack_v behind stack_ohm. */
    double stored_v[PACK_MAX_CELLS]; /* how far the EMF stands from the OCV */
    double emf_v[PACK_MAX_CELLS];    /* behind R0 */
    double sensed_v[PACK_MAX_CELLS]; /* between the sense wires, at no string current */
    double stack_v;
    double stack_ohm;

    struct heat_backlog heat;
    struct cell_coefficients cached;
};

/* What the string is put through during one step. */
struct cells_drive {
    double current_a;   /* the mean */
    double variance_a2; /* the mean square less the square of the mean */
    double ambient_c;
    double heater_w; /* into each cell's surface */
};

/* At rest, midway between the hysteresis branches. With `spread` NULL, all cells are alike. */
void cells_init(struct cells *cells, const struct cell_type *type, int n, double capacity_ah,
                double soc, double temperature_c, struct rng *spread);

/* Brings the results up to date with what was written to one cell. */
void cells_changed(struct cells *cells, int cell);

/* A step of any length, with the table values of its start; a run of equal steps is fastest.
 * False if some state is no longer a finite number. */
bool cells_step(struct cells *cells, const struct cells_drive *drive, double step_s);

/* The same, but the heat is only added up, for as long as it would warm no core by 0.01 K. Call
 * cells_catch_up() within CELLS_HEAT_LAG_S, and before writing to a cell. */
bool cells_step_charge(struct cells *cells, const struct cells_drive *drive, double step_s);
bool cells_catch_up(struct cells *cells);

/* Writes each cell's voltage between its sense wires. */
void cells_voltages(const struct cells *restrict cells, double current_a,
                    double *restrict voltage_v);

/* The SOC at which the OCV is read. */
double cells_surface_soc(const struct cells *cells, int cell);

/* The longest step in which little would change. loop_siemens says how strongly the string's
 * current follows its voltage. */
double cells_quiet_step_s(const struct cells *cells, const struct cells_drive *drive,
                          double loop_siemens);

#endif
