/* What the fit may vary, with the typical value and the bounds of each. */
#ifndef SIM_FIT_PARAMETERS_H
#define SIM_FIT_PARAMETERS_H

#include "sim/input/error.h"

#define FIT_MAX_LOGS 100

enum { N_OCV_KNOTS = 30, N_HYSTERESIS_KNOTS = 8, N_ENTROPY_KNOTS = 6 };

extern const double ocv_knots[N_OCV_KNOTS];
extern const double hysteresis_knots[N_HYSTERESIS_KNOTS];
extern const double entropy_knots[N_ENTROPY_KNOTS];

/* Offsets within a resistance's parameters. R0 has only the first three. */
enum {
    R_MOHM,
    R_SHARE,
    R_KJ,
    PAIR_TAU_S,
    PAIR_TAU_KJ,
    PAIR_SATURATION_A,
    PAIR_SATURATION_KJ,
    PAIR_EMPTY,
    PAIR_FULL,
    PAIR_ENDS_KJ,
    PAIR_SIZE
};

enum {
    P_CAPACITY_AH,
    P_R0,
    P_PAIR1 = P_R0 + PAIR_TAU_S,
    P_PAIR2 = P_PAIR1 + PAIR_SIZE,
    P_LEAD_S = P_PAIR2 + PAIR_SIZE,
    P_LEAD_KJ,
    P_LEAD_ON_CHARGE,
    P_HYSTERESIS_SOC,
    P_CORE_J_PER_K,
    P_SURFACE_J_PER_K,
    P_CORE_K_PER_W,
    P_AMBIENT_K_PER_W,
    P_HYSTERESIS_KJ, /* from here to P_LOG_SIZE, they shape only the voltage at rest */
    P_HYSTERESIS_MV,
    P_ENTROPY_MV_PER_K = P_HYSTERESIS_MV + N_HYSTERESIS_KNOTS,
    P_OCV_V = P_ENTROPY_MV_PER_K + N_ENTROPY_KNOTS,
    P_LOG_SIZE = P_OCV_V + N_OCV_KNOTS, /* each log's own capacity, over the cell's */
    MAX_PARAMETERS = P_LOG_SIZE + FIT_MAX_LOGS
};

enum parameter_scale { LINEAR, LOGARITHMIC, LOGARITHMIC_OR_OFF /* it may be held at 0 */ };

struct parameter {
    char name[40];
    double typical;
    double doubt; /* its standard deviation before any log is seen, on its scale */
    double low;
    double high;
    enum parameter_scale scale;
    bool held; /* at `typical` */
};

struct parameters {
    struct parameter list[MAX_PARAMETERS];
};

/* For an LFP cell of this size. The logs' sizes start out held. */
void parameters_init(struct parameters *parameters, double capacity_ah);

/* Holds the parameter of that name; with a * at its end, all that start so. */
bool parameters_hold(struct parameters *parameters, const char *name, double value,
                     struct error *err);

/* The solver's x is unbounded, and near 0 counts doubts from the typical value. */
double parameter_value(const struct parameter *parameter, double x);
bool parameter_is_on_bound(const struct parameter *parameter, double x);

#endif
