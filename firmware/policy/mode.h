/* Charge, discharge or standby, and whether a charger is present. */
#ifndef FIRMWARE_POLICY_MODE_H
#define FIRMWARE_POLICY_MODE_H

#include "firmware/core/timer.h"

struct bms;

struct modes {
    struct timer charger;
};

void mode_pass(struct bms *bms);

#endif
