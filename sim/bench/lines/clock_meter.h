/* Finds the rate of a clock that software makes. Pauses are allowed, so its fastest cycle counts.
 */
#ifndef SIM_BENCH_LINES_CLOCK_METER_H
#define SIM_BENCH_LINES_CLOCK_METER_H

#include <stdbool.h>

#include "sim/input/clock.h"

/* All zero has seen no edge. */
struct clock_meter {
    bool has_edge;
    int64_t edge_ns;
    uint32_t fastest_hz; /* 0 until there has been a whole cycle */
};

/* Call it at the same edge of every cycle. */
static inline void clock_meter_edge(struct clock_meter *meter, int64_t now_ns)
{
    const uint32_t hz =
        meter->has_edge ? (uint32_t)(NS_PER_S / later(now_ns - meter->edge_ns, 1)) : 0;
    meter->fastest_hz = hz > meter->fastest_hz ? hz : meter->fastest_hz;
    meter->has_edge = true;
    meter->edge_ns = now_ns;
}

#endif
