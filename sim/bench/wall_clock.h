/* Real time, for what talks to the world outside. */
#ifndef SIM_BENCH_WALL_CLOCK_H
#define SIM_BENCH_WALL_CLOCK_H

#include <stdbool.h>
#include <time.h>

#include "sim/input/clock.h"

static inline int64_t wall_clock_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * NS_PER_S + now.tv_nsec;
}

/* False if a signal ended the wait early. */
static inline bool wall_clock_wait(int64_t until_ns)
{
    const struct timespec until = {until_ns / NS_PER_S, until_ns % NS_PER_S};
    return clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == 0;
}

#endif
