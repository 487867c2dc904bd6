/* What a scenario has set going and the bench keeps moving: ramps and a load profile. */
#ifndef SIM_BENCH_STIMULI_H
#define SIM_BENCH_STIMULI_H

#include "sim/files/profile.h"
#include "sim/input/clock.h"

struct bank;
struct bench;

/* Writes a value to one cell, sensor or input. */
typedef void (*bench_writer)(struct bench *bench, int index, double value);

struct ramp {
    bench_writer write;
    int index;
    double from, to;
    int64_t start_ns, end_ns;
};

struct stimuli {
    int64_t due_ns;
    struct ramp *ramps;
    size_t n_ramps;
    size_t n_allocated;
    const struct profile *profile;
    bool loops;
    int64_t profile_start_ns;
    size_t next_row;
};

/* Replaces any ramp on the same writer and index. With no duration it writes `to` at once. */
void stimuli_ramp(struct bench *bench, struct ramp ramp);
void stimuli_cancel_ramp(struct bench *bench, bench_writer write, int index);

/* The profile is borrowed; NULL ends it. Its last row holds, or with `loops` starts it again. */
void stimuli_play(struct bank *bank, const struct profile *profile, bool loops);

/* Writes the values for the bench's present time, and sets due_ns. */
void stimuli_update(struct bench *bench);

#endif
