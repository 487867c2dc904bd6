/* An active limiter is always in circuit. A passive one steps in when the current is too high, and
 * gives the charger another try after its time. */
#include "firmware/policy/limiter.h"

#include "firmware/bms.h"

bool limiter_take_over(struct bms *bms)
{
    struct state *state = &bms->state;
    if (!bms->settings.limiter.enabled || state_has(state, GROUP_HOLD, HOLD_LIMITER)) {
        return false;
    }
    bms->limiter = (struct limiter){.engaged_ms = state->now_ms};
    state_set(state, GROUP_HOLD, HOLD_LIMITER, true);
    return true;
}

void limiter_pass(struct bms *bms)
{
    const struct settings *settings = &bms->settings;
    struct limiter *self = &bms->limiter;
    struct state *state = &bms->state;
    if (!settings->limiter.enabled || settings->limiter.active) {
        state_set(state, GROUP_HOLD, HOLD_LIMITER, settings->limiter.enabled != 0);
    } else if (state_has(state, GROUP_HOLD, HOLD_LIMITER)) {
        state_set(state, GROUP_HOLD, HOLD_LIMITER,
                  !state_proves_opposite(state, PATH_CHARGE) &&
                      !time_passed(state->now_ms, self->engaged_ms, settings->limiter.time_ms));
    } else {
        const bool excess = state->mode == MODE_CHARGE &&
                            state->value[CHARGE_MEAN_MA] >= settings->limiter.start_ma;
        if (timer_held(&self->excess, excess, state->now_ms, settings->limiter.delay_ms)) {
            (void)limiter_take_over(bms);
        }
    }
}
