/* The only module that drives the gates. Others stop a path by a flag of core/state.h. */
#ifndef FIRMWARE_POLICY_SWITCHES_H
#define FIRMWARE_POLICY_SWITCHES_H

#include "firmware/core/timer.h"

struct bms;

struct switches {
    struct timer diode[2]; /* of the charge and the discharge FET */
    int32_t peak_ma[2];    /* through each, since it was closed to spare its diode */
    uint32_t allowed_paths;
};

void switches_tick(struct bms *bms);

#endif
