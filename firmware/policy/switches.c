/* From flags to gates, with body-diode protection. */
#include "firmware/policy/switches.h"

#include "firmware/bms.h"
#include "firmware/hal.h"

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
    const bool one_way = allowed_paths == flow;
    if ((state->spared_paths & path) != 0) {
        timer->running = false;
        return one_way && flow_ma >= limits->leave_ma;
    }
    /* A diode's drop shows at the terminal: above the pack in charge, never so in discharge. That
     * tells real current from an offset of the sensor. */
    const bool conducts = one_way && flow_ma >= limits->enter_ma &&
                          hal_input_read(HAL_CHARGER) == (flow == PATH_CHARGE);
    return timer_held(timer, conducts, state->now_ms, DIODE_CONFIRM_MS);
}

/* A closed FET stays so until something trips. An open one also waits while a trip is pending. */
static uint32_t find_allowed_paths(const struct state *state)
{
    const uint32_t free_paths = PATH_BOTH & ~(state->blocked_paths | state->held_paths);
    const uint32_t in_use = state->closed_paths & ~state->spared_paths;
    return (free_paths & ~in_use) == 0 ? free_paths
                                       : free_paths & (in_use | state_safe_paths(state));
}

static void drive(enum hal_output gate, bool was_on, bool on)
{
    if (on != was_on) {
        hal_output_write(gate, on);
    }
}

void switches_tick(struct bms *bms)
{
    struct state *state = &bms->state;
    const uint32_t allowed = find_allowed_paths(state);
    const uint32_t spared = (needs_sparing(bms, PATH_CHARGE, allowed) ? PATH_CHARGE : 0U) |
                            (needs_sparing(bms, PATH_DISCHARGE, allowed) ? PATH_DISCHARGE : 0U);
    const uint32_t before = state->closed_paths;
    const uint32_t after = allowed | spared;
    const bool precharge_on = state->precharging && (state->blocked_paths & PATH_DISCHARGE) == 0;

    drive(HAL_CHARGE_GATE, (before & PATH_CHARGE) != 0, (after & PATH_CHARGE) != 0);
    drive(HAL_DISCHARGE_GATE, (before & PATH_DISCHARGE) != 0, (after & PATH_DISCHARGE) != 0);
    /* After the discharge FET, so that the load is never left without a path between the two. */
    drive(HAL_PRECHARGE_GATE, bms->switches.precharge_on, precharge_on);

    state->closed_paths = after;
    state->spared_paths = spared;
    bms->switches.precharge_on = precharge_on;
}
