/* Delays, releases, retries and locks. A rule stands still while its quantity is unknown. */
#include "firmware/policy/protection.h"

#include "firmware/bms.h"
#include "firmware/policy/sag.h"

/* Long enough for a second reading of any quantity. */
#define RELEASE_MS 300
/* Long enough for another protection to release, and for a precharge after it. */
#define BREAK_MS 5000
/* A pass and its mean add up to 300 ms, which is a third of this. */
#define SHORTEST_MEAN_DELAY_US 900000

/* Whether a protection is judged at every tick, on the newest reading. */
static bool is_fast(const struct bms *bms, enum rule_id id)
{
    return id >= FIRST_FAST_RULE ||
           (rules[id].family == OVERCURRENT &&
            bms->settings.protection[id].delay_us < SHORTEST_MEAN_DELAY_US);
}

static int32_t watched_value(const struct bms *bms, enum rule_id id)
{
    const enum quantity now = rules[id].stops == PATH_CHARGE ? CHARGE_NOW_MA : DISCHARGE_NOW_MA;
    return bms->state.value[is_fast(bms, id) ? now : rules[id].watches];
}

/* The time until a change is first seen is taken off a delay that is long enough. */
static int32_t delay_ms(const struct limit *limit, int32_t late_ms)
{
    const int32_t whole_ms = (limit->delay_us + 999) / 1000;
    return whole_ms > 2 * late_ms ? whole_ms - late_ms : whole_ms;
}

/* Of a rule's quantity at a pass. */
static int32_t age_ms(const struct bms *bms, const struct rule *rule)
{
    return (CELL_QUANTITIES & BIT(rule->watches)) != 0 ? bms->acquire.driver->cell_age_ms : 0;
}

/* A chip whose readings are older also leaves each one standing for longer. */
static int32_t release_ms(const struct bms *bms, const struct rule *rule)
{
    return RELEASE_MS + 2 * age_ms(bms, rule);
}

static void judge_alarm(struct bms *bms, enum rule_id id)
{
    const struct rule *rule = &rules[id];
    const struct limit *limit = &bms->settings.alarm[id];
    struct state *state = &bms->state;
    if (!limit->enabled) {
        bms->protection.alarm[id].running = false;
        state_set(state, GROUP_ALARM, id, false);
        return;
    }
    if (!state_knows(state, rule->watches)) {
        return;
    }
    const int32_t value = state->value[rule->watches];
    const bool on = state_has(state, GROUP_ALARM, id);
    const bool reason =
        on ? rule_back(rule, value, limit->release) : rule_beyond(rule, value, limit->trip);
    state_set(state, GROUP_ALARM, id,
              timer_toggle(&bms->protection.alarm[id], on, reason, state->now_ms,
                           on ? RELEASE_MS : delay_ms(limit, age_ms(bms, rule))));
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
    const bool limited =
        rules[id].family == OVERCURRENT && rules[id].stops == PATH_CHARGE && limiter_take_over(bms);
    set_protection(bms, id, !limited);
    if (limited || rules[id].family != OVERCURRENT) {
        return;
    }
    /* A slow reading may still show the opposite current that flowed before. */
    bms->state.spared_paths &= ~(uint32_t)rules[id].stops;
    if (limit->lock && ++bms->protection.guard[id].n_trips >= limit->lock_after) {
        state_set(&bms->state, GROUP_LOCK, id, true);
    }
}

static bool flows_against(const struct state *state, const struct rule *rule)
{
    return state->mode == (enum mode)path_opposite(rule->stops);
}

static int32_t opposite_ma(const struct state *state, const struct rule *rule)
{
    return state->value[rule->stops == PATH_CHARGE ? DISCHARGE_MEAN_MA : CHARGE_MEAN_MA];
}

static bool stays_excused(struct bms *bms, enum rule_id id)
{
    const struct rule *rule = &rules[id];
    const int32_t noise_ma = settings_mode(&bms->settings, path_opposite(rule->stops))->enter_ma;
    return flows_against(&bms->state, rule) &&
           !has_sagged(&bms->protection.guard[id].peak_ma, opposite_ma(&bms->state, rule),
                       noise_ma);
}

static bool has_opposite_current(const struct state *state, const struct rule *rule,
                                 int32_t least_ma)
{
    return state_proves_opposite(state, rule->stops) && opposite_ma(state, rule) >= least_ma;
}

/* A large current can trip a voltage protection that releases as soon as the current stops. The
 * overcurrent's delay runs on through such breaks, or it would never end. A faster level's
 * trip is no such break: it has dealt with the current, and counts towards its own lock. */
static bool is_in_break(struct guard *guard, const struct state *state, enum rule_id id,
                        bool beyond)
{
    if (beyond || rules[id].family != OVERCURRENT || id >= FIRST_FAST_RULE) {
        guard->beyond_ms = state->now_ms;
        guard->cut = false;
        return false;
    }
    guard->cut = guard->timer.running && (state->flags[GROUP_PROTECTION] >> FIRST_FAST_RULE) == 0 &&
                 (guard->cut || (state->blocked_paths & rules[id].stops) != 0);
    return guard->cut && !time_passed(state->now_ms, guard->beyond_ms, BREAK_MS);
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
    guard->excused = guard->excused && stays_excused(bms, id);
    const bool beyond = !guard->excused && rule_beyond(rule, watched_value(bms, id), limit->trip);
    state->pending = with_bits(state->pending, BIT(id), beyond);
    if (is_in_break(guard, state, id, beyond)) {
        return;
    }
    const int32_t wait_ms =
        delay_ms(limit, is_fast(bms, id) ? bms->acquire.driver->current_age_ms : age_ms(bms, rule));
    const bool expired = timer_held(&guard->timer, beyond, state->now_ms, wait_ms);
    if (is_fast(bms, id) && beyond && !expired) {
        const int32_t left_ms = wait_ms - (int32_t)(state->now_ms - guard->timer.since_ms);
        bms->protection.next_tick_ms = lesser(bms->protection.next_tick_ms, left_ms);
    }
    if (expired || (id == RULE_SHORT_CIRCUIT && state->short_cut)) {
        trip(bms, id);
    }
}

static void pardon(struct bms *bms, enum rule_id id, int32_t n_trips_left)
{
    bms->protection.guard[id].n_trips = n_trips_left;
    state_set(&bms->state, GROUP_LOCK, id, false);
    set_protection(bms, id, false);
}

void protection_withdraw(struct bms *bms, enum rule_id id)
{
    pardon(bms, id, greater(bms->protection.guard[id].n_trips - 1, 0));
}

static void judge_lock(struct bms *bms, enum rule_id id)
{
    const struct rule *rule = &rules[id];
    const struct state *state = &bms->state;
    if (has_opposite_current(state, rule, 0) ||
        (rule->stops == PATH_DISCHARGE && state->charger_present)) {
        pardon(bms, id, 0);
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

/* Keeps a full pack from being topped up each time its cells have relaxed. */
static bool is_too_full(const struct bms *bms, const struct rule *rule)
{
    const int32_t limit_permille = bms->settings.release_soc_permille;
    return rule->family == OVERVOLTAGE && limit_permille != 0 &&
           bms->state.value[SOC_PERMILLE] >= limit_permille;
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
        guard->peak_ma = opposite_ma(state, rule);
    }
    const bool back = rule_back(rule, value, limit->release) && !is_too_full(bms, rule);
    if (relieved || timer_held(&guard->timer, back, state->now_ms, release_ms(bms, rule))) {
        set_protection(bms, id, false);
    }
}

static void judge_fully(struct bms *bms, enum rule_id id)
{
    const struct state *state = &bms->state;
    if (!bms->settings.protection[id].enabled || (state->waived_rules & BIT(id)) != 0) {
        if (((state->flags[GROUP_PROTECTION] | state->pending) & BIT(id)) != 0) {
            pardon(bms, id, 0);
        }
        return;
    }
    if (!state_knows(state, rules[id].watches)) {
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

/* Nearly always a rule is at rest and inside its limit, and there is nothing to judge. */
static inline void judge_protection(struct bms *bms, enum rule_id id)
{
    const struct state *state = &bms->state;
    const struct guard *guard = &bms->protection.guard[id];
    const struct limit *limit = &bms->settings.protection[id];
    if (((state->flags[GROUP_PROTECTION] | state->pending) & BIT(id)) != 0 ||
        (limit->enabled &&
         (guard->timer.running || guard->excused || guard->n_trips > 0 || state->short_cut ||
          rule_beyond(&rules[id], watched_value(bms, id), limit->trip)))) {
        judge_fully(bms, id);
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
    bms->protection.next_tick_ms = BMS_TICK_MS;
    for (enum rule_id id = RULE_CHARGE_OVERCURRENT; id < N_RULES; id++) {
        if (is_fast(bms, id)) {
            judge_protection(bms, id);
        }
    }
}

void protection_pass(struct bms *bms)
{
    for (enum rule_id id = 0; id < N_RULES; id++) {
        judge_alarm(bms, id);
    }
    for (enum rule_id id = 0; id < FIRST_FAST_RULE; id++) {
        if (!is_fast(bms, id)) {
            judge_protection(bms, id);
        }
    }
    if (state_has(&bms->state, GROUP_FAULT, FAULT_CELL_SENSE)) {
        withdraw_false_trips(bms);
    }
}
