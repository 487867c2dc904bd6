/* From flags to gates, with body-diode protection. */
#include "firmware/policy/switches.h"

#include "firmware/bms.h"
#include "firmware/hal.h"
#include "firmware/policy/sag.h"

#define DIODE_CONFIRM_MS 50

/* Whether the FET of a stopped path should be closed, because the current of the other direction
 * would burn its body diode. */
static bool needs_sparing(struct bms *bms, enum path path, uint32_t allowed_paths)
{
    const struct state *state = &bms->state;
    const enum path flow = path_opposite(path);
    const struct mode_thresholds *limits = settings_mode(&bms->settings, flow);
    const int32_t flow_ma = state->value[flow == PATH_CHARGE ? CHARGE_NOW_MA : DISCHARGE_NOW_MA];
    struct timer *timer = &bms->switches.diode[path == PATH_DISCHARGE];
    int32_t *peak_ma = &bms->switches.peak_ma[path == PATH_DISCHARGE];
    const bool one_way = allowed_paths == flow;
    if ((state->spared_paths & path) != 0) {
        timer->running = false;
        return one_way && flow_ma >= limits->leave_ma &&
               !has_sagged(peak_ma, flow_ma, limits->enter_ma);
    }
    *peak_ma = flow_ma;
    /* A diode's drop shows at the terminal: above the pack in charge, never so in discharge. That
     * tells real current from an offset of the sensor. */
    const bool conducts = one_way && flow_ma >= limits->enter_ma &&
                          hal_input_read(HAL_CHARGER) == (flow == PATH_CHARGE);
    return timer_held(timer, conducts, state->now_ms, DIODE_CONFIRM_MS);
}

/* A path in use stays so until something trips. Another also waits while a trip is pending. */
static uint32_t find_allowed_paths(const struct state *state, uint32_t in_use)
{
    const uint32_t free_paths = PATH_BOTH & ~(state->blocked_paths | state->held_paths);
    return (free_paths & ~in_use) == 0 ? free_paths
                                       : free_paths & (in_use | state_safe_paths(state));
}

void switches_tick(struct bms *bms)
{
    struct state *state = &bms->state;
    const uint32_t allowed = find_allowed_paths(state, bms->switches.allowed_paths);
    const bool limited = (allowed & PATH_CHARGE) != 0 && state_has(state, GROUP_HOLD, HOLD_LIMITER);
    const uint32_t direct = limited ? allowed & PATH_DISCHARGE : allowed;
    const uint32_t spared = (needs_sparing(bms, PATH_CHARGE, direct) ? PATH_CHARGE : 0U) |
                            (needs_sparing(bms, PATH_DISCHARGE, allowed) ? PATH_DISCHARGE : 0U);
    const uint32_t closed = direct | spared;

    /* In this order, no current is left without a path as a FET and its bypass change over. */
    if (limited) {
        state_drive(state, HAL_LIMITER, true);
    }
    state_drive(state, HAL_CHARGE_GATE, (closed & PATH_CHARGE) != 0);
    state_drive(state, HAL_LIMITER, limited);
    state_drive(state, HAL_DISCHARGE_GATE, (closed & PATH_DISCHARGE) != 0);
    state_drive(state, HAL_PRECHARGE_GATE,
                state->precharging && (state->blocked_paths & PATH_DISCHARGE) == 0);

    state->closed_paths = closed;
    state->spared_paths = spared;
    bms->switches.allowed_paths = allowed;
}
