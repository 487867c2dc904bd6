/* The alarms and protections of a board that bear on one signal. */
#ifndef SIM_LIVE_LIMITS_H
#define SIM_LIVE_LIMITS_H

#include "sim/live/channels.h"

#define MAX_LIMITS 16

struct limit {
    const char *rule;
    bool protects; /* otherwise it raises an alarm */
    bool is_upper;
    double value; /* on the signal's own scale, so a discharge current is negative */
};

struct limits {
    struct limit items[MAX_LIMITS];
    size_t count;
};

/* channel is a true one. */
struct limits channel_limits(const struct figures *figures, const struct channel *channel);

/* The protection that a signal meets first on its way up or down; NaN if there is none. */
double limits_nearest(const struct limits *limits, bool is_upper);
/* The gravest limit that this value is past, or NULL. */
const struct limit *limits_crossed(const struct limits *limits, double value);

#endif
