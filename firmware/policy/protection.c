/* Delays, releases, retries and locks. A rule stands still while its quantity is unknown. */
#include "firmware/policy/protection.h"

#include "firmware/bms.h"

/* Long enough for a second reading of any quantity. */
#define RELEASE_MS 300

static int32_t delay_ms(const struct limit *limit)
{
    return (limit->delay_us + 999) / 1000;
}

static void judge_alarm(struct bms *bms, enum rule_id id)
{
    const struct rule *rule = &rules[id];
    const struct limit *limit = &bms->settings.alarm[id];
    struct state *state = &bms->state;
    if (!limit->enabled || !state_knows(state, rule->watches)) {
        return;
    }
    const int32_t value = state->value[rule->watches];
    const bool on = state_has(state, GROUP_ALARM, id);
    const bool reason =
        on ? rule_back(rule, value, limit->release) : rule_beyond(rule, value, limit->trip);
    state_set(state, GROUP_ALARM, id,
              timer_toggle(&bms->protection.alarm[id], on, reason, state->now_ms,
                           on ? RELEASE_MS : delay_ms(limit)));
}

static void set_protection(struct bms *bms, enum rule_id id, bool on)
{
    struct guard *guard = &bms->protection.guard[id];
    guard->timer.running = false;
    guard->changed_ms = bms->state.now_ms;
    bms->state.pending &= ~BIT(id);
    state_set(&bms->state, GROUP_PROTECTION, id, on);
}

static void trip(struct bms *bms, enum rule_id id)
{
    const struct limit *limit = &bms->settings.protection[id];
    set_protection(bms, id, true);
    if (limit->lock && rules[id].family == OVERCURRENT &&
        ++bms->protection.guard[id].n_trips >= limit->lock_after) {
        state_set(&bms->state, GROUP_LOCK, id, true);
    }
}

static bool flows_against(const struct state *state, const struct rule *rule)
{
    return state->mode == (enum mode)path_opposite(rule->stops);
}

/* The current must have come through the open FET's diode first. A reading alone could be the
 * sensor's offset. */
static bool has_opposite_current(const struct state *state, const struct rule *rule,
                                 int32_t least_ma)
{
    const enum quantity opposite = rule->stops == PATH_CHARGE ? DISCHARGE_MEAN_MA : CHARGE_MEAN_MA;
    return (state->spared_paths & rule->stops) != 0 && flows_against(state, rule) &&
           state->value[opposite] >= least_ma;
}

static void judge_trip(struct bms *bms, enum rule_id id)
{
    const struct rule *rule = &rules[id];
    const struct limit *limit = &bms->settings.protection[id];
    struct guard *guard = &bms->protection.guard[id];
    struct state *state = &bms->state;
    /* Counted from the release, because a retry can take longer than the count lasts. */
    if (guard->n_trips > 0 &&
        time_passed(state->now_ms, guard->changed_ms, bms->settings.count_reset_ms)) {
        guard->n_trips = 0;
    }
    guard->excused = guard->excused && flows_against(state, rule);
    const bool beyond =
        !guard->excused && rule_beyond(rule, state->value[rule->watches], limit->trip);
    state->pending = with_bits(state->pending, BIT(id), beyond);
    if (timer_held(&guard->timer, beyond, state->now_ms, delay_ms(limit)) ||
        (id == RULE_SHORT_CIRCUIT && state->short_cut)) {
        trip(bms, id);
    }
}

static void judge_lock(struct bms *bms, enum rule_id id)
{
    const struct rule *rule = &rules[id];
    struct state *state = &bms->state;
    if (has_opposite_current(state, rule, 0) ||
        (rule->stops == PATH_DISCHARGE && state->charger_present)) {
        bms->protection.guard[id].n_trips = 0;
        state_set(state, GROUP_LOCK, id, false);
        set_protection(bms, id, false);
    }
}

static void judge_retry(struct bms *bms, enum rule_id id)
{
    if (time_passed(bms->state.now_ms, bms->protection.guard[id].changed_ms,
                    bms->settings.protection[id].retry_ms) ||
        has_opposite_current(&bms->state, &rules[id],
                             bms->settings.relief[OVERCURRENT].current_ma)) {
        set_protection(bms, id, false);
    }
}

static void judge_release(struct bms *bms, enum rule_id id)
{
    const struct rule *rule = &rules[id];
    const struct limit *limit = &bms->settings.protection[id];
    struct guard *guard = &bms->protection.guard[id];
    const struct state *state = &bms->state;
    const int32_t value = state->value[rule->watches];
    bool relieved = false;
    if (rule->family != NO_FAMILY) {
        const struct relief *relief = &bms->settings.relief[rule->family];
        relieved = has_opposite_current(state, rule, relief->current_ma) &&
                   !(relief->inside_trip && rule_beyond(rule, value, limit->trip));
        /* Otherwise a cell that is still past the trip point would trip and release in turn. */
        guard->excused = relieved && !relief->inside_trip;
    }
    if (relieved || timer_held(&guard->timer, rule_back(rule, value, limit->release), state->now_ms,
                               RELEASE_MS)) {
        set_protection(bms, id, false);
    }
}

static void judge_protection(struct bms *bms, enum rule_id id)
{
    const struct state *state = &bms->state;
    if (!bms->settings.protection[id].enabled || !state_knows(state, rules[id].watches)) {
        return;
    }
    if (!state_has(state, GROUP_PROTECTION, id)) {
        judge_trip(bms, id);
    } else if (state_has(state, GROUP_LOCK, id)) {
        judge_lock(bms, id);
    } else if (rules[id].family == OVERCURRENT) {
        judge_retry(bms, id);
    } else {
        judge_release(bms, id);
    }
}

/* A loose sense wire drifts through the limits before it is known for what it is. Left standing,
 * those trips could outlast the repair, in their hysteresis. The fault keeps the FETs off. */
static void withdraw_false_trips(struct bms *bms)
{
    const struct state *state = &bms->state;
    for (enum rule_id id = 0; id < N_RULES; id++) {
        if ((CELL_QUANTITIES & BIT(rules[id].watches)) != 0 &&
            state_has(state, GROUP_PROTECTION, id) && !state_knows(state, rules[id].watches) &&
            !time_passed(state->now_ms, bms->protection.guard[id].changed_ms,
                         bms->settings.failsafe.open_wire_ms)) {
            set_protection(bms, id, false);
        }
    }
}

void protection_tick(struct bms *bms)
{
    for (enum rule_id id = FIRST_FAST_RULE; id < N_RULES; id++) {
        judge_protection(bms, id);
    }
}

void protection_pass(struct bms *bms)
{
    for (enum rule_id id = 0; id < N_RULES; id++) {
        judge_alarm(bms, id);
    }
    for (enum rule_id id = 0; id < FIRST_FAST_RULE; id++) {
        judge_protection(bms, id);
    }
    if (state_has(&bms->state, GROUP_FAULT, FAULT_CELL_SENSE)) {
        withdraw_false_trips(bms);
    }
}
