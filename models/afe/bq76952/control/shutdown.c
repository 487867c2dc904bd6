/* The ways into SHUTDOWN. */
#include "models/afe/bq76952/clock.h"
#include "models/afe/bq76952/control/control.h"
#include "models/afe/bq76952/protect/protect.h"

void bq_shutdown_open_fets(struct bq *bq)
{
    bq->power.fets_shut = true;
    bq_disturb(bq);
    bq_fets_update(bq, false);
}

void bq_shutdown_now(struct bq *bq)
{
    bq_power_halt(bq, MODE_SHUTDOWN);
    bq_clock_cancel_through(bq, BQ_TIMERS - 1);
}

void bq_shutdown_begin(struct bq *bq)
{
    if (!bq->power.shutting_down) {
        bq->power.shutting_down = true;
        bq_timer_after(bq, TIMER_SHUTDOWN_FETS, bq_u1(bq, DM_FET_OFF_DELAY) * BQ_TICK_NS);
        bq_timer_after(bq, TIMER_SHUTDOWN, bq_u1(bq, DM_SHUTDOWN_COMMAND_DELAY) * BQ_TICK_NS);
    }
}

/* A limit of 0 is none. */
static bool is_below(int32_t mv, int32_t limit_mv)
{
    return limit_mv != 0 && mv < limit_mv;
}

bool bq_shutdown_stack_is_low(const struct bq *bq, const struct bq_summary *summary)
{
    return is_below(summary->of[Q_STACK_MV], 10 * bq_i2(bq, DM_SHUTDOWN_STACK));
}

static bool is_low(const struct bq *bq, const struct bq_summary *summary)
{
    return bq_shutdown_stack_is_low(bq, summary) ||
           is_below(summary->of[Q_MIN_CELL_MV], bq_i2(bq, DM_SHUTDOWN_CELL));
}

static bool is_hot(const struct bq *bq, const struct bq_summary *summary)
{
    const int32_t limit_celsius = bq_u1(bq, DM_SHUTDOWN_TEMPERATURE);
    return bq_option(bq, DM_POWER_CONFIG, POWER_HOT_SHUTDOWN) && limit_celsius != 0 &&
           summary->of[Q_DIE] >= bq_decikelvin(limit_celsius);
}

void bq_shutdown_second(struct bq *bq)
{
    const bool low =
        bq_has_held(&bq->power.low_s, is_low(bq, &bq->summary), bq_u1(bq, DM_SHUTDOWN_LOW_DELAY));
    const bool hot =
        bq_has_held(&bq->power.hot_s, is_hot(bq, &bq->summary), bq_u1(bq, DM_SHUTDOWN_HOT_DELAY));
    if (low || hot) {
        bq_shutdown_begin(bq);
    }
}

bool bq_shutdown_is_calm(const struct bq *bq, const struct bq_summary *summary)
{
    return !is_low(bq, summary) && !is_hot(bq, summary);
}
