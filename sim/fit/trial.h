/* A trial: the log of one cell, and the state in which the cell began it. */
#ifndef SIM_FIT_TRIAL_H
#define SIM_FIT_TRIAL_H

#include "sim/logs/sign.h"

/* NAN where it is not known. */
struct trial_setup {
    double soc;
    double branch;      /* 1 if the last current before the log was a charge, -1, or 0 */
    double capacity_ah; /* the rated one, by which the reference SOC is counted */
    double ambient_c;   /* for a log without that column */
    enum log_sign positive;
};

struct trial {
    const char *name;
    struct trial_setup setup;
    struct log log; /* once loaded, positive on charge and with an ambient temperature */
};

struct trial_list {
    struct trial *trials;
    size_t count;
};

/* Reads the log at trial->log.path, and NAME.core.csv if that stands beside NAME.csv. */
bool trial_load(struct trial *trial, struct arena *arena, struct error *err);

/* The charge between the log's two knees; 0 if it does not reach both. */
double trial_span_ah(const struct trial *trial);

/* Finds a starting SOC that was not given, from a row at which the cell is full or empty. */
bool trial_place(struct trial *trial, struct error *err);

/* The charge that flows in the interval which ends at a row. */
double trial_charge_ah(const struct trial *trial, size_t row);

/* "charge", "discharge" or "unknown". */
bool trial_read_direction(const char *word, struct location at, double *branch, struct error *err);

/* Whether a reference SOC lies between the knees. */
static inline bool trial_is_midrange(double soc)
{
    return soc >= 0.1 && soc <= 0.9;
}

#endif
