/* Takes the emulator's place on a bench whose AFE runs somewhere else. It does nothing by itself.
 */
#ifndef SIM_HARDWARE_LINK_REMOTE_AFE_H
#define SIM_HARDWARE_LINK_REMOTE_AFE_H

#include "sim/bench/bank.h"

struct remote_afe {
    struct afe afe;   /* the owner writes out, due_ns and warnings */
    uint8_t restarts; /* how often the bench has started it afresh */
    struct afe_chip chip;
};

/* It must not be moved afterwards. */
void remote_afe_fit(struct remote_afe *remote, struct bench *bench);

#endif
