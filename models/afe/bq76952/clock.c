/* Runs the timers and the 250 ms tick, and works out when the owner must next look. */
#include "models/afe/bq76952/clock.h"

#include "models/afe/bq76952/bus/bus.h"
#include "models/afe/bq76952/control/control.h"
#include "models/afe/bq76952/measure/measure.h"
#include "models/afe/bq76952/protect/protect.h"

static bool is_calm_at(const struct bq *bq, const struct bq_summary *summary)
{
    return bq_protections_are_calm(bq, summary) && bq_permanent_is_calm(bq, summary) &&
           bq_fets_are_calm(bq, summary) && bq_balance_is_calm(bq, summary) &&
           bq_sleep_is_calm(bq, summary) && bq_shutdown_is_calm(bq, summary);
}

bool bq_clock_inputs_are_calm(const struct bq *bq)
{
    struct bq_summary coming;
    bq_summarise(bq, bq->in.channel, bq_shunt_nv(bq), &coming);
    return bq->in.open_wires == 0 && is_calm_at(bq, &coming);
}

static void run_second(struct bq *bq)
{
    bq_open_wire_second(bq);
    bq_comparators_second(bq);
    bq_protections_second(bq);
    bq_latches_second(bq);
    bq_permanent_second(bq);
    bq_balance_second(bq);
    bq_sleep_second(bq);
    bq_shutdown_second(bq);
}

/* Jumps over calm seconds. Enough are left before end_ns for every reading to be refreshed. */
static void skip_seconds(struct bq *bq, int64_t end_ns)
{
    struct bq_clock *clock = &bq->clock;
    for (size_t i = 0; i < BQ_TIMERS; i++) {
        end_ns = clock->timer_ns[i] < end_ns ? clock->timer_ns[i] : end_ns;
    }
    const int64_t kept_s = bq_is_asleep(bq) ? bq_u1(bq, DM_SLEEP_VOLTAGE_TIME) + 1 : 1;
    const int64_t skipped_s = (end_ns - clock->now_ns) / AFE_S - kept_s;
    if (skipped_s > 0) {
        clock->now_ns += skipped_s * AFE_S;
        clock->second_ns += skipped_s * AFE_S;
        clock->seconds += (uint32_t)skipped_s;
        bq_current_skip(bq);
    }
}

static void tick(struct bq *bq, int64_t end_ns)
{
    struct bq_clock *clock = &bq->clock;
    const bool whole_second = clock->now_ns == clock->second_ns;
    if (whole_second) {
        clock->second_ns += AFE_S;
        clock->seconds++;
    }
    bq_measure_tick(bq);
    if (bq_has_measured(bq) && !clock->calm) {
        if (whole_second) {
            run_second(bq);
        }
        if (!bq_is_running(bq)) {
            return;
        }
        bq_fets_tick(bq);
        bq_alarms_tick(bq);
        clock->calm = whole_second && bq_is_sensed_rarely(bq) && bq_latches_are_calm(bq) &&
                      bq_alarms_are_calm(bq) && is_calm_at(bq, &bq->summary) &&
                      bq_clock_inputs_are_calm(bq);
    }
    if (whole_second && clock->calm) {
        skip_seconds(bq, end_ns);
    }
    bq_timer_after(bq, TIMER_TICK, bq_is_asleep(bq) ? AFE_S : BQ_TICK_NS);
}

static void expire(struct bq *bq, enum bq_timer timer)
{
    static void (*const handlers[BQ_TIMERS])(struct bq *) = {
        [TIMER_WAKE] = bq_sleep_wake,         [TIMER_PREDISCHARGE] = bq_fets_end_predischarge,
        [TIMER_SCAN] = bq_alarms_scan_done,   [TIMER_FULL_SCAN] = bq_alarms_full_scan_done,
        [TIMER_START] = bq_power_start,       [TIMER_SHUTDOWN_FETS] = bq_shutdown_open_fets,
        [TIMER_SHUTDOWN] = bq_shutdown_now,   [TIMER_COMMAND] = bq_transfer_complete,
        [TIMER_FETCH] = bq_transfer_complete,
    };
    if (timer <= TIMER_SCD) {
        bq_comparators_trip(bq, timer);
    } else {
        handlers[timer](bq);
    }
}

static enum bq_timer earliest(const struct bq_clock *clock)
{
    size_t first = 0;
    int64_t first_ns = clock->timer_ns[0];
    for (size_t i = 1; i < BQ_TIMERS; i++) {
        if (clock->timer_ns[i] < first_ns) {
            first = i;
            first_ns = clock->timer_ns[i];
        }
    }
    return (enum bq_timer)first;
}

void bq_clock_run_timers(struct bq *bq, int64_t now_ns)
{
    struct bq_clock *clock = &bq->clock;
    for (enum bq_timer timer = earliest(clock); clock->timer_ns[timer] <= now_ns;
         timer = earliest(clock)) {
        clock->now_ns = clock->timer_ns[timer];
        bq_timer_cancel(bq, timer);
        bq_measure_catch_up(bq);
        if (timer == TIMER_TICK) {
            tick(bq, now_ns);
        } else {
            expire(bq, timer);
        }
    }
}

/* A fetch only fills the buffer and a calm tick only measures: neither can move an output. */
void bq_clock_plan(struct bq *bq)
{
    struct bq_clock *clock = &bq->clock;
    int64_t due_ns = clock->calm ? AFE_NEVER : clock->timer_ns[TIMER_TICK];
    for (size_t i = 0; i < BQ_TIMERS; i++) {
        if (i != TIMER_FETCH && i != TIMER_TICK) {
            due_ns = afe_earlier(due_ns, clock->timer_ns[i]);
        }
    }
    bq->afe.due_ns = clock->out_changed ? clock->now_ns : due_ns;
    clock->event_ns =
        afe_earlier(due_ns, afe_earlier(clock->timer_ns[TIMER_FETCH], clock->timer_ns[TIMER_TICK]));
    clock->replan = false;
}

void bq_clock_cancel_through(struct bq *bq, enum bq_timer last)
{
    for (unsigned timer = 0; timer <= last; timer++) {
        bq_timer_cancel(bq, (enum bq_timer)timer);
    }
    bq_disturb(bq);
}

void bq_clock_start_ticks(struct bq *bq)
{
    bq->clock.second_ns = bq->clock.now_ns + AFE_S;
    bq->clock.seconds = 0;
    bq_timer_after(bq, TIMER_TICK, BQ_TICK_NS);
}
