/* From flags to gates, with body-diode protection. */
#include "firmware/policy/switches.h"

#include "firmware/bms.h"
#include "firmware/hal.h"
#include "firmware/policy/sag.h"

#define PROOF_MS         50
#define LONGEST_PROOF_MS 2000
#define REFUTED_MS       150

/* An offset of the sensor, beside a charger too low for the charger input, passes for a discharge
 * until the FET is closed. A proof that is needed again at once therefore takes longer each time.
 */
static bool is_proven(struct diode *diode, bool conducts, uint32_t now_ms)
{
    if (conducts && !diode->proof.running) {
        const bool refuted = !time_passed(now_ms, diode->closed_ms, REFUTED_MS);
        diode->proof_ms =
            refuted ? lesser(4 * greater(diode->proof_ms, PROOF_MS), LONGEST_PROOF_MS) : PROOF_MS;
    }
    const bool proven = timer_held(&diode->proof, conducts, now_ms, diode->proof_ms);
    diode->closed_ms = proven ? now_ms : diode->closed_ms;
    return proven;
}

/* Whether the FET of a stopped path should be closed, because the current of the other direction
 * would burn its body diode. */
static bool needs_sparing(struct bms *bms, enum path path, uint32_t allowed_paths)
{
    const struct state *state = &bms->state;
    const enum path flow = path_opposite(path);
    const struct mode_thresholds *limits = settings_mode(&bms->settings, flow);
    const int32_t flow_ma = state->value[flow == PATH_CHARGE ? CHARGE_NOW_MA : DISCHARGE_NOW_MA];
    struct diode *diode = &bms->switches.diodes[path == PATH_DISCHARGE];
    const bool one_way = allowed_paths == flow;
    if ((state->spared_paths & path) != 0) {
        diode->proof.running = false;
        return one_way && flow_ma >= limits->leave_ma &&
               !has_sagged(&diode->peak_ma, flow_ma, limits->enter_ma);
    }
    diode->peak_ma = flow_ma;
    /* A diode's drop shows at the terminal: above the pack in charge, never so in discharge. That
     * tells real current from an offset of the sensor. */
    const bool conducts = one_way && flow_ma >= limits->enter_ma &&
                          hal_input_read(HAL_CHARGER) == (flow == PATH_CHARGE);
    return is_proven(diode, conducts, state->now_ms);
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
