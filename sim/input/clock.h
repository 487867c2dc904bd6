/* Virtual time: nanoseconds since the scenario began. */
#ifndef SIM_INPUT_CLOCK_H
#define SIM_INPUT_CLOCK_H

#include <math.h>
#include <stdint.h>

#define NS_PER_US INT64_C(1000)
#define NS_PER_MS INT64_C(1000000)
#define NS_PER_S  INT64_C(1000000000)
#define NEVER     INT64_MAX

static inline int64_t earlier(int64_t a_ns, int64_t b_ns)
{
    return a_ns < b_ns ? a_ns : b_ns;
}

static inline int64_t later(int64_t a_ns, int64_t b_ns)
{
    return a_ns > b_ns ? a_ns : b_ns;
}

static inline int64_t to_ns(double seconds)
{
    return llround(seconds * 1e9);
}

static inline double to_seconds(int64_t time_ns)
{
    return (double)time_ns / 1e9;
}

#endif
