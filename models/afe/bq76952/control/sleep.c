/* Entering and leaving SLEEP. */
#include "models/afe/bq76952/clock.h"
#include "models/afe/bq76952/control/control.h"
#include "models/afe/bq76952/measure/measure.h"

static bool has_reason_to_be_awake(const struct bq *bq, const int32_t *of)
{
    const bool charger = of[Q_PACK_MV] - of[Q_STACK_MV] > 10 * bq_i2(bq, DM_SLEEP_CHARGER_DELTA) &&
                         of[Q_STACK_MV] < 10 * bq_i2(bq, DM_SLEEP_CHARGER_VOLTAGE);
    const bool balancing =
        bq->balance.requested != 0 && bq_option(bq, DM_BALANCE_CONFIG, BALANCE_STAYS_AWAKE);
    return !bq->power.sleep_enabled || charger || balancing ||
           afe_abs(of[Q_CC1_MA]) >= bq_i2(bq, DM_SLEEP_CURRENT);
}

void bq_sleep_wake(struct bq *bq)
{
    if (!bq_is_asleep(bq)) {
        return;
    }
    bq->power.mode = MODE_NORMAL;
    bq->power.awake_until_ns = bq->clock.now_ns + bq_u1(bq, DM_SLEEP_HYSTERESIS) * AFE_S;
    bq_timer_cancel(bq, TIMER_WAKE);
    bq_scan_start(bq);
    bq_current_resume(bq);
    bq_fets_update(bq, true);
    bq_alarms_refresh(bq);
}

/* The wake comparator looks every 48, 24, 12 or 6 ms, counted from the last second. */
void bq_sleep_check_current(struct bq *bq)
{
    const bool beyond = afe_abs(bq_present_ma(bq)) > bq_i2(bq, DM_WAKE_CURRENT);
    if (beyond == bq_timer_runs(bq, TIMER_WAKE)) {
        return;
    }
    const int64_t period_ns = 48 * AFE_MS >> (bq_u1(bq, DM_POWER_CONFIG) & 3);
    const int64_t phase_ns = (bq->clock.now_ns - bq->clock.second_ns + AFE_S) % period_ns;
    bq_timer_at(bq, TIMER_WAKE, beyond ? bq->clock.now_ns + period_ns - phase_ns : AFE_NEVER);
}

static void fall_asleep(struct bq *bq)
{
    bq->power.mode = MODE_SLEEP;
    bq->power.slept_at_s = bq->clock.seconds;
    if (!bq_option(bq, DM_BALANCE_CONFIG, BALANCE_IN_SLEEP)) {
        bq_balance_stop(bq);
    }
    bq_alarms_refresh(bq);
    bq_sleep_check_current(bq);
}

void bq_sleep_second(struct bq *bq)
{
    if (has_reason_to_be_awake(bq, bq->summary.of)) {
        bq_sleep_wake(bq);
    } else if (bq->power.mode == MODE_NORMAL && bq->clock.now_ns >= bq->power.awake_until_ns) {
        fall_asleep(bq);
    }
}

bool bq_sleep_is_calm(const struct bq *bq, const struct bq_summary *summary)
{
    return has_reason_to_be_awake(bq, summary->of) != bq_is_asleep(bq);
}
