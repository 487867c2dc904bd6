/* How far a virtual dongle's clock may run on one set: further and further while little moves. */
#ifndef SIM_HARDWARE_LINK_STRIDE_H
#define SIM_HARDWARE_LINK_STRIDE_H

#include "hil/link/messages.h"
#include "sim/bench/bank.h"

/* All zero is the start. */
struct stride {
    int64_t length_ns;
    struct link_set last;
};

/* Call with each set that is sent. */
void stride_follow(struct stride *stride, const struct link_set *set, size_t n_cells);
/* Where the clock is to stop next, in the bench's time. */
int64_t stride_end_ns(const struct stride *stride, const struct bench *bench);

#endif
