/* Decides when there is something true to say. */
#include "firmware/inverter/inverter.h"

#include "firmware/bms.h"

void inverter_pass(struct bms *bms)
{
    const struct state *state = &bms->state;
    struct inverter *self = &bms->inverter;
    if (!self->measured && state->known == BIT(N_QUANTITIES) - 1 &&
        !state_has(state, GROUP_HOLD, HOLD_AFE_SETUP)) {
        self->measured = true;
        requests_follow(&self->requests, state->gauge.soc_permille, 0);
    }
}

void inverter_second(struct bms *bms)
{
    if (bms->inverter.measured) {
        requests_follow(&bms->inverter.requests, bms->state.gauge.soc_permille, 1);
    }
}

void inverter_wake(struct bms *bms)
{
    bms->inverter.measured = false;
}
