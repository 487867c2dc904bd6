/* Decides when charge goes through the limiter in place of the charge FET. */
#ifndef FIRMWARE_POLICY_LIMITER_H
#define FIRMWARE_POLICY_LIMITER_H

#include "firmware/core/timer.h"

struct bms;

struct limiter {
    struct timer excess;
    uint32_t engaged_ms;
};

void limiter_pass(struct bms *bms);
/* Starts limiting now. False if the limiter is off, or has been tried already. */
bool limiter_take_over(struct bms *bms);

#endif
