/* What plays the BMS on a bank and makes its time pass. It is the first member of its own state.
 */
#ifndef SIM_BENCH_TARGET_H
#define SIM_BENCH_TARGET_H

#include <stdint.h>

#include "sim/input/error.h"

enum target_status { TARGET_RUNNING, TARGET_BMS_FAILED, TARGET_BENCH_FAILED };

struct target {
    /* Runs until the bank halts: at until_ns, or earlier if its observer says so. */
    enum target_status (*run)(struct target *target, int64_t until_ns, struct error *err);
    void (*close)(struct target *target);
};

#endif
