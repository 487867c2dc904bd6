/* Chooses the cells to bleed, and runs an active balancer beside them. */
#ifndef FIRMWARE_POLICY_BALANCE_H
#define FIRMWARE_POLICY_BALANCE_H

#include "firmware/core/timer.h"

struct bms;

struct balance {
    int32_t rest_s; /* spent balancing since the last charge */
    uint32_t told_ms;
};

void balance_second(struct bms *bms);

#endif
