/* The precharge sequence, and its verdict on the load for boards that give thresholds. */
#include "firmware/policy/precharge.h"

#include "firmware/bms.h"

/* Two readings of the terminal this far apart are never the same conversion. */
#define SAMPLE_MS      400
#define LEVEL_PERMILLE 10
#define LEVEL_MA       25

static void enter(struct bms *bms, enum precharge_phase phase)
{
    bms->precharge.phase = phase;
    bms->precharge.entered_ms = bms->state.now_ms;
    bms->state.precharging = phase == PRECHARGE_RUNNING;
    state_set(&bms->state, GROUP_HOLD, HOLD_PRECHARGE, phase != PRECHARGE_DONE);
}

static bool is_fitted(const struct settings *settings)
{
    return settings->precharge.enabled && settings->precharge.time_ms > 0;
}

void precharge_start(struct bms *bms, bool load_may_run)
{
    bms->precharge = (struct precharge){.judges_load = !load_may_run};
    enter(bms, is_fitted(&bms->settings) ? PRECHARGE_WAITING : PRECHARGE_DONE);
}

static bool is_stopped(const struct state *state)
{
    const uint32_t other_holds = state->flags[GROUP_HOLD] & ~BIT(HOLD_PRECHARGE);
    const uint32_t held = other_holds != 0 ? state_paths_stopped(GROUP_HOLD, other_holds) : 0;
    return ((state->blocked_paths | held) & PATH_DISCHARGE) != 0;
}

static bool may_discharge(const struct state *state)
{
    return !is_stopped(state) && (state_safe_paths(state) & PATH_DISCHARGE) != 0;
}

/* Once its current has closed the FET, a charger no longer shows at the terminal. */
static bool is_charging(const struct state *state)
{
    return (state->spared_paths & PATH_DISCHARGE) != 0;
}

static int32_t terminal_permille(const struct state *state)
{
    return greater(state->terminal_mv, 0) * 1000 / state->value[PACK_MV];
}

static void watch(struct bms *bms)
{
    if (is_fitted(&bms->settings) && is_stopped(&bms->state)) {
        const bool cut = state_has(&bms->state, GROUP_PROTECTION, RULE_SHORT_CIRCUIT);
        bms->precharge = (struct precharge){
            .reclosing = true,
            .stopped_ms = bms->state.now_ms,
            .barred_ms = cut ? bms->acquire.driver->short_hold_ms : 0,
        };
        enter(bms, PRECHARGE_WAITING);
    }
}

static void wait(struct bms *bms)
{
    const struct state *state = &bms->state;
    if (may_discharge(state)) {
        bms->precharge.sampled_ms = state->now_ms;
        bms->precharge.sampled_permille = terminal_permille(state);
        bms->precharge.sampled_ma = state->value[DISCHARGE_MEAN_MA];
        enter(bms, is_charging(state) ? PRECHARGE_DONE : PRECHARGE_RUNNING);
    }
}

/* A load may be waiting for its power, so a reclosing takes only as long as the resistor's current
 * goes on changing. The current tells that sooner than the terminal does. */
static bool has_settled(struct bms *bms)
{
    struct precharge *self = &bms->precharge;
    const int32_t before_ma = self->sampled_ma;
    self->sampled_ma = bms->state.value[DISCHARGE_MEAN_MA];
    return distance(self->sampled_ma, before_ma) <= LEVEL_MA &&
           time_passed(bms->state.now_ms, self->stopped_ms, self->barred_ms);
}

/* Closing right at the threshold could still trip the comparator, so the rise has to level off. */
static bool is_full(struct bms *bms, int32_t permille)
{
    struct precharge *self = &bms->precharge;
    const int32_t done_permille = bms->settings.precharge.done_permille;
    if (done_permille == 0 || !time_passed(bms->state.now_ms, self->sampled_ms, SAMPLE_MS)) {
        return false;
    }
    const int32_t rise_permille = permille - self->sampled_permille;
    self->sampled_ms = bms->state.now_ms;
    self->sampled_permille = permille;
    return permille >= done_permille && distance(rise_permille, 0) <= LEVEL_PERMILLE;
}

static void conclude(struct bms *bms, int32_t permille)
{
    const bool shorted = permille < bms->settings.precharge.short_permille;
    const bool abnormal = permille < bms->settings.precharge.abnormal_permille;
    if (!bms->precharge.judges_load || (!shorted && !abnormal)) {
        enter(bms, PRECHARGE_DONE);
        return;
    }
    bms->precharge.n_failures++;
    state_set(&bms->state, GROUP_FAULT, shorted ? FAULT_PRECHARGE_SHORT : FAULT_PRECHARGE_ABNORMAL,
              true);
    enter(bms, PRECHARGE_FAILED);
}

static void run(struct bms *bms)
{
    const struct state *state = &bms->state;
    if (is_stopped(state) || !state_knows(state, PACK_MV)) {
        enter(bms, PRECHARGE_WAITING);
        return;
    }
    const int32_t permille = terminal_permille(state);
    if (is_charging(state) ||
        (bms->precharge.reclosing ? has_settled(bms) : is_full(bms, permille))) {
        enter(bms, PRECHARGE_DONE);
    } else if (time_passed(state->now_ms, bms->precharge.entered_ms,
                           bms->settings.precharge.time_ms)) {
        conclude(bms, permille);
    }
}

static void recover(struct bms *bms)
{
    struct precharge *self = &bms->precharge;
    struct state *state = &bms->state;
    if (state->charger_present || is_charging(state)) {
        self->n_failures = 0;
    } else if (self->n_failures >= bms->settings.precharge.attempts ||
               !time_passed(state->now_ms, self->entered_ms, bms->settings.precharge.retry_ms)) {
        return;
    }
    state_set(state, GROUP_FAULT, FAULT_PRECHARGE_SHORT, false);
    state_set(state, GROUP_FAULT, FAULT_PRECHARGE_ABNORMAL, false);
    enter(bms, PRECHARGE_WAITING);
}

void precharge_pass(struct bms *bms)
{
    static void (*const steps[])(struct bms *) = {
        [PRECHARGE_DONE] = watch,
        [PRECHARGE_WAITING] = wait,
        [PRECHARGE_RUNNING] = run,
        [PRECHARGE_FAILED] = recover,
    };
    steps[bms->precharge.phase](bms);
}
