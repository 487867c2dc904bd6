/* A load profile: a CSV file of current or power against time. */
#ifndef SIM_FILES_PROFILE_H
#define SIM_FILES_PROFILE_H

#include <stdint.h>

#include "models/power/circuit.h"
#include "sim/input/arena.h"
#include "sim/input/error.h"

struct profile_row {
    int64_t time_ns; /* from the first row */
    double value;    /* A or W drawn by the load, until the next row */
};

struct profile {
    enum load_kind kind;
    struct profile_row *rows;
    size_t count;
};

/* What the reader had to infer is reported on standard error. */
bool profile_load(struct profile *profile, struct arena *arena, const char *path,
                  struct error *err);

#endif
