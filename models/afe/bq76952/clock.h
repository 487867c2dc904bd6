/* The chip's timers. Nothing runs until a call arrives; it then catches up in order of time. */
#ifndef MODELS_AFE_BQ76952_CLOCK_H
#define MODELS_AFE_BQ76952_CLOCK_H

#include "models/afe/bq76952/state.h"

void bq_clock_run_timers(struct bq *bq, int64_t now_ns);
void bq_clock_plan(struct bq *bq);
/* Cancels every timer up to and including last. */
void bq_clock_cancel_through(struct bq *bq, enum bq_timer last);
void bq_clock_start_ticks(struct bq *bq);
/* Whether the ticks would decide nothing from the present inputs, however long they held. */
bool bq_clock_inputs_are_calm(const struct bq *bq);

/* Every entry point begins with this, and ends with bq_leave(). */
static inline void bq_enter(struct bq *bq, int64_t now_ns)
{
    if (now_ns >= bq->clock.event_ns) {
        bq_clock_run_timers(bq, now_ns);
    }
    bq->clock.now_ns = now_ns;
}

static inline void bq_leave(struct bq *bq)
{
    if (bq->clock.replan) {
        bq_clock_plan(bq);
    }
}

static inline void bq_timer_at(struct bq *bq, enum bq_timer timer, int64_t at_ns)
{
    bq->clock.timer_ns[timer] = at_ns;
    bq->clock.replan = true;
}

static inline void bq_timer_after(struct bq *bq, enum bq_timer timer, int64_t delay_ns)
{
    bq_timer_at(bq, timer, bq->clock.now_ns + delay_ns);
}

static inline void bq_timer_cancel(struct bq *bq, enum bq_timer timer)
{
    bq_timer_at(bq, timer, AFE_NEVER);
}

static inline bool bq_timer_runs(const struct bq *bq, enum bq_timer timer)
{
    return bq->clock.timer_ns[timer] != AFE_NEVER;
}

/* An owner that senses more often gains nothing from a distant due_ns. */
static inline bool bq_is_sensed_rarely(const struct bq *bq)
{
    return bq->clock.now_ns - bq->in.sensed_ns >= 100 * AFE_MS;
}

/* Something happened that the next ticks may have to act on. */
static inline void bq_disturb(struct bq *bq)
{
    bq->clock.replan |= bq->clock.calm;
    bq->clock.calm = false;
}

#endif
