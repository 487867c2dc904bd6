/* Warms cold cells, from a charger only. */
#ifndef FIRMWARE_POLICY_HEATER_H
#define FIRMWARE_POLICY_HEATER_H

#include "firmware/core/timer.h"

struct bms;

struct heater {
    struct timer wanted;
};

void heater_pass(struct bms *bms);

#endif
