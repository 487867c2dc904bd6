/* The only module that drives the gates. Others stop a path by a flag of core/state.h. */
#ifndef FIRMWARE_POLICY_SWITCHES_H
#define FIRMWARE_POLICY_SWITCHES_H

#include "firmware/core/timer.h"

struct bms;

struct diode {
    struct timer proof;
    int32_t proof_ms;   /* that it must last */
    uint32_t closed_ms; /* when its FET was last closed to spare it */
    int32_t peak_ma;    /* since then */
};

struct switches {
    struct diode diodes[2]; /* of the charge and the discharge FET */
    uint32_t allowed_paths;
};

void switches_tick(struct bms *bms);

#endif
