/* The recent past of one signal, in bounded memory. */
#ifndef SIM_RECORD_SERIES_H
#define SIM_RECORD_SERIES_H

#include "sim/bench/signals/signals.h"

#define SERIES_POINTS 32768

/* A value holds until the next point. NaN is a gap. */
struct point {
    int64_t time_ns;
    double value;
};

struct series {
    const char *name;
    struct signal signal;
    struct point latest;
    uint64_t n_added;
    struct point points[SERIES_POINTS];
};

/* Keeps the value if it has moved by its resolution. */
void series_sample(struct series *series, const struct bank *bank);
size_t series_count(const struct series *series);
/* From the oldest that is still kept. */
struct point series_point(const struct series *series, size_t index);

#endif
