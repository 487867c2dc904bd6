/* What plays the BMS on a bank and makes its time pass. It is the first member of its own state.
 */
#ifndef SIM_BENCH_TARGET_H
#define SIM_BENCH_TARGET_H

#include <stdbool.h>
#include <stdint.h>

#include "sim/input/error.h"

enum target_status { TARGET_RUNNING, TARGET_BMS_FAILED, TARGET_BENCH_FAILED };

struct target {
    /* Runs until the bank halts: at until_ns, or earlier if its observer says so. */
    enum target_status (*run)(struct target *target, int64_t until_ns, struct error *err);
    void (*close)(struct target *target);
};

/* How far a target in real time fell behind: the worst of a case. All zero in virtual time. */
struct lateness {
    bool measured;
    int64_t values_ns;   /* the age of a set of values when the dongle got it */
    int64_t allowed_ns;  /* for that */
    int64_t steps_ns;    /* from a step's turn to its acting */
    int64_t pins_ns;     /* of the dongle's own outputs */
    uint32_t n_unlogged; /* transactions that the bus log lacks */
};

#endif
