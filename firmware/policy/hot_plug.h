/* Tells a capacitor that was plugged in live from a short circuit. */
#ifndef FIRMWARE_POLICY_HOT_PLUG_H
#define FIRMWARE_POLICY_HOT_PLUG_H

#include "firmware/core/timer.h"

struct bms;

struct hot_plug {
    struct timer cut;
    struct timer closed;
    bool judged; /* and the discharge FET has not held since */
};

void hot_plug_pass(struct bms *bms);

#endif
