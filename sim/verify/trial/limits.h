/* A board's enabled rules in physical terms: what each watches, and which current it stops. */
#ifndef SIM_VERIFY_TRIAL_LIMITS_H
#define SIM_VERIFY_TRIAL_LIMITS_H

#include "sim/files/board.h"
#include "sim/files/rules.h"

enum limit_kind {
    LIMIT_ALARM,
    LIMIT_PROTECTION,
    LIMIT_SECOND_LEVEL, /* the cell voltages at which pin.trip fires */
    LIMIT_LIMITER,      /* the charge current at which the limiter steps in */
};

/* A figure that the board does not give is NaN. */
struct limit {
    const char *name; /* its group in the board file: "protection.cell_overvoltage" */
    const char *rule; /* "cell_overvoltage" */
    enum limit_kind kind;
    enum watched watches;
    enum paths paths;
    enum measure measure;
    double sign; /* 1 if it trips above, -1 if below */
    double trip;
    double release;
    double tolerance; /* how far the board's accuracy lets a level be off */
    double delay_s;
    double retry_s;
    int lock_after; /* 0 if it never locks */
    bool is_comparator;
};

struct limits {
    const struct board *board;
    struct limit *items;
    size_t count;
    double boot_delay_s; /* from the end of a reset to the start of the firmware */
    /* Levels that no rule minds. */
    double rest_v; /* of a cell */
    double rest_c;
    double strong_a;
    double modest_a;
    double charger_v; /* drives its full current into the pack at any allowed voltage */
};

struct limits limits_of(const struct board *board, struct arena *arena);
/* NULL if the board lacks it, or has it switched off. */
const struct limit *limits_find(const struct limits *limits, const char *name);
/* The board's figure, or fallback if it has none. */
double limits_figure(const struct limits *limits, const char *name, double fallback);
/* Whether the host port carries a signal such as "bms.soc". */
bool limits_can_read(const struct limits *limits, const char *signal);

bool limit_watches_voltage(const struct limit *limit);
bool limit_watches_temperature(const struct limit *limit);
/* The last of the thermistors that it watches; NULL if none is fitted. */
const struct board_sensor *limit_sensor(const struct limits *limits, const struct limit *limit);
/* What the rules that read this thermistor watch. */
enum watched sensor_watched_as(const struct board_sensor *sensor);
/* The level that lies this many tolerances past the trip point. */
double limit_past(const struct limit *limit, double n_tolerances);

#endif
