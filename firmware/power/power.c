/* Switching off opens both FETs at once and sets sleep_due a little later. */
#include "firmware/power/power.h"

#include "firmware/bms.h"
#include "firmware/core/text.h"

/* The button is read once a pass, so a press of exactly the stated time may look this much shorter.
 */
#define PRESS_SLACK_MS  200
#define OVERDRAWN_MS    1000
#define OVERDRAWN_HOURS 10

static void switch_off(struct state *state, const char *reason)
{
    if (!state_has(state, GROUP_HOLD, HOLD_OFF)) {
        LOG("off by ", reason);
        state_set(state, GROUP_HOLD, HOLD_OFF, true);
    }
}

static bool is_switch_open(const struct settings *settings)
{
    return settings->power_switch.enabled && !hal_input_read(HAL_SWITCH);
}

void power_start(struct bms *bms, bool by_button)
{
    struct state *state = &bms->state;
    const bool was_low = (state->flags[GROUP_PROTECTION] & UNDERVOLTAGE_RULES) != 0;
    const bool activates = by_button && was_low && bms->settings.activation.enabled;
    bms->power = (struct power){.started_ms = state->now_ms};
    state->waived_rules = activates ? UNDERVOLTAGE_RULES | BIT(RULE_LOW_SOC) : 0;
    if (is_switch_open(&bms->settings)) {
        bms->power.by_switch = true;
        switch_off(state, "switch");
    }
}

/* A flat pack shows its voltage for a while, so that an inverter starts and charges it. */
static void limit_activation(struct bms *bms)
{
    struct power *self = &bms->power;
    struct state *state = &bms->state;
    const bool drawn =
        state->mode == MODE_DISCHARGE && state_drives(state, HAL_DISCHARGE_GATE) &&
        state->value[DISCHARGE_MEAN_MA] > bms->settings.capacity_mah / OVERDRAWN_HOURS;
    if (timer_held(&self->overdrawn, drawn, state->now_ms, OVERDRAWN_MS) ||
        time_passed(state->now_ms, self->started_ms, bms->settings.activation.time_ms)) {
        state->waived_rules = 0;
    }
}

static bool has_lasted(const struct bms *bms, int32_t duration_ms)
{
    return bms->power.pressed.running && time_passed(bms->state.now_ms, bms->power.pressed.since_ms,
                                                     duration_ms - PRESS_SLACK_MS);
}

static bool button_says_off(struct bms *bms)
{
    const struct settings *settings = &bms->settings;
    struct power *self = &bms->power;
    const bool down = settings->button.enabled && hal_input_read(HAL_BUTTON);
    const int32_t until_ms = settings->button.off_until_ms;
    const bool moment =
        until_ms == 0 ? down : !down && !has_lasted(bms, until_ms + 2 * PRESS_SLACK_MS);
    const bool off = moment && has_lasted(bms, settings->button.off_ms);
    self->reset_due = settings->button.reset_ms != 0 && has_lasted(bms, settings->button.reset_ms);
    self->button_free = self->button_free || !down;
    (void)timer_held(&self->pressed, down && self->button_free, bms->state.now_ms, INT32_MAX);
    return off;
}

static bool has_idled(struct bms *bms, bool has_charger)
{
    const struct settings *settings = &bms->settings;
    struct power *self = &bms->power;
    const struct state *state = &bms->state;
    const bool talked = settings->sleep.heeds_traffic && state->traffic_ms != self->traffic_ms;
    const bool low =
        settings->sleep.cell_mv == 0 || state->value[CELL_MIN_MV] < settings->sleep.cell_mv;
    const bool idle =
        settings->sleep.enabled && state->mode == MODE_STANDBY && !has_charger && !talked && low;
    self->traffic_ms = state->traffic_ms;
    return timer_held(&self->idle, idle, state->now_ms, settings->sleep.idle_ms);
}

static bool has_stayed_low(struct bms *bms, bool has_charger)
{
    const struct settings *settings = &bms->settings;
    struct power *self = &bms->power;
    const struct state *state = &bms->state;
    const uint32_t causes = with_bits(UNDERVOLTAGE_RULES, BIT(RULE_CELL_DIFFERENCE),
                                      settings->shutdown.cell_difference != 0);
    const bool low = settings->shutdown.enabled && !has_charger &&
                     (state->flags[GROUP_PROTECTION] & causes) != 0;
    const int32_t deep_mv =
        settings->protection[RULE_CELL_UNDERVOLTAGE].trip - settings->shutdown.deep_mv;
    const bool very_low =
        low && settings->shutdown.deep_mv != 0 && state->value[CELL_MIN_MV] <= deep_mv;
    const bool deep_due =
        timer_held(&self->very_low, very_low, state->now_ms, settings->shutdown.deep_ms);
    const bool due = timer_held(&self->low, low, state->now_ms, settings->shutdown.delay_ms);
    /* Discharge that goes on means a welded FET, and asleep the second level could not end it. */
    return (due || deep_due) && !(settings->trip.enabled && state->mode == MODE_DISCHARGE);
}

/* A charger would wake the board again, so only the switch prevails over one. */
static const char *find_reason(struct bms *bms)
{
    struct state *state = &bms->state;
    const bool has_charger = state_has_charger(state);
    const bool pressed = button_relay_off(bms, button_says_off(bms) && !has_charger);
    const bool requested = state->shutdown_requested;
    state->shutdown_requested = false;
    if (timer_held(&bms->power.switch_open, is_switch_open(&bms->settings), state->now_ms,
                   bms->settings.power_switch.delay_ms)) {
        bms->power.by_switch = true;
        return "switch";
    }
    if ((pressed || requested) && !has_charger) {
        return pressed ? "button" : "host";
    }
    if (button_orders_off(bms) && !has_charger) {
        return "bank";
    }
    if (has_stayed_low(bms, has_charger)) {
        return "protection";
    }
    return has_idled(bms, has_charger) ? "idleness" : NULL;
}

void power_pass(struct bms *bms)
{
    struct state *state = &bms->state;
    const char *reason = find_reason(bms);
    if (reason != NULL) {
        switch_off(state, reason);
    }
    if (state->waived_rules != 0) {
        limit_activation(bms);
    }
    bms->power.sleep_due = timer_held(&bms->power.stopping, state_has(state, GROUP_HOLD, HOLD_OFF),
                                      state->now_ms, POWER_STOP_MS);
}
