/* The trip fires when one of its causes has lasted, and holds until a restart. */
#include "firmware/policy/emergency.h"

#include "firmware/bms.h"
#include "firmware/core/text.h"

#define AEROSOL_MS 200

static bool is_far_beyond(const struct bms *bms, enum rule_id id, int32_t margin_mv)
{
    const struct state *state = &bms->state;
    const struct rule *rule = &rules[id];
    const int32_t point_mv =
        bms->settings.protection[id].trip + (rule->trips == ABOVE ? margin_mv : -margin_mv);
    const bool flows = state->mode == (enum mode)rule->stops;
    if (margin_mv == 0) {
        return false;
    }
    /* A cell that is driven out of the range of real readings looks like an open wire. Either opens
     * the FETs, so current that goes on has nothing else left to stop it. */
    if (!state_knows(state, rule->watches)) {
        return flows && (state->blocked_paths & rule->stops) != 0;
    }
    return rule_beyond(rule, state->value[rule->watches], point_mv) &&
           (!bms->settings.trip.needs_current || flows);
}

static bool overvoltage(const struct bms *bms)
{
    return is_far_beyond(bms, RULE_CELL_OVERVOLTAGE, bms->settings.trip.over_mv);
}

static bool undervoltage(const struct bms *bms)
{
    return is_far_beyond(bms, RULE_CELL_UNDERVOLTAGE, bms->settings.trip.under_mv);
}

static bool failed_ntc(const struct bms *bms)
{
    return bms->settings.trip.ntc && state_has(&bms->state, GROUP_FAULT, FAULT_NTC);
}

static bool flows_on(const struct bms *bms, enum rule_id id)
{
    const struct state *state = &bms->state;
    const struct limit *limit = &bms->settings.protection[id];
    return limit->enabled && (state->blocked_paths & rules[id].stops) != 0 &&
           state_knows(state, rules[id].watches) && state->value[rules[id].watches] >= limit->trip;
}

static bool overcurrent(const struct bms *bms)
{
    return bms->settings.trip.overcurrent &&
           (flows_on(bms, RULE_CHARGE_OVERCURRENT) || flows_on(bms, RULE_DISCHARGE_OVERCURRENT));
}

/* A FET whose NTC has failed counts as hot. */
static bool failed_hot_fet(const struct bms *bms)
{
    const struct state *state = &bms->state;
    const int32_t limit_decic = bms->settings.trip.fet_decic;
    const bool hot = (state->failed_ntcs & BIT(NTC_FET)) != 0 ||
                     (state_knows(state, FET_DECIC) && state->value[FET_DECIC] >= limit_decic);
    return limit_decic != 0 && hot &&
           (state->flags[GROUP_FAULT] & (BIT(FAULT_CHARGE_FET) | BIT(FAULT_DISCHARGE_FET))) != 0;
}

static const struct {
    const char *name;
    bool (*applies)(const struct bms *bms);
} causes[N_TRIP_CAUSES] = {
    {"overvoltage", overvoltage}, {"undervoltage", undervoltage}, {"ntc", failed_ntc},
    {"overcurrent", overcurrent}, {"fet", failed_hot_fet},
};

static void judge_trip(struct bms *bms)
{
    struct state *state = &bms->state;
    for (size_t i = 0; i < N_TRIP_CAUSES && !state_has(state, GROUP_FAULT, FAULT_TRIP); i++) {
        const bool applies = bms->settings.trip.enabled && causes[i].applies(bms);
        if (timer_held(&bms->emergency.cause[i], applies, state->now_ms,
                       bms->settings.trip.delay_ms)) {
            LOG("trip for ", causes[i].name);
            state_set(state, GROUP_FAULT, FAULT_TRIP, true);
            state_drive(state, HAL_TRIP, true);
        }
    }
}

static void judge_aerosol(struct bms *bms)
{
    struct state *state = &bms->state;
    const bool fired = bms->settings.aerosol.enabled &&
                       hal_input_read(HAL_AEROSOL) == (bms->settings.aerosol.normally_open != 0);
    const bool flagged = state_has(state, GROUP_FAULT, FAULT_AEROSOL);
    /* Before the first readings there is no delay, so that no FET closes on a fired extinguisher.
     */
    state_set(state, GROUP_FAULT, FAULT_AEROSOL,
              timer_toggle(&bms->emergency.aerosol, flagged, fired != flagged, state->now_ms,
                           state->afe_online ? AEROSOL_MS : 0));
}

void emergency_pass(struct bms *bms)
{
    judge_trip(bms);
    judge_aerosol(bms);
}
