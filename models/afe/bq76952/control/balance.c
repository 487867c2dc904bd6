/* Cell balancing, on the host's request or by the chip's own rules. Masks are of inputs. */
#include "models/afe/bq76952/control/control.h"
#include "models/afe/bq76952/measure/measure.h"
#include "models/afe/bq76952/protect/protect.h"

/* The order of the settings for charge, and of those for rest. */
enum { MIN_CELL = 0, MIN_DELTA = 2, STOP_DELTA = 3 };

static bool option(const struct bq *bq, enum bq_balance_config bit)
{
    return bq_option(bq, DM_BALANCE_CONFIG, (int32_t)bit);
}

static bool is_allowed(const struct bq *bq, const int32_t *of)
{
    const struct bq_flags *safety = &bq->protection.flags;
    const uint32_t faults = (safety->alert | (safety->status & ~(uint32_t)FAULT_COV)) & FAULTS_A;
    return bq_is_running(bq) && faults == 0 && bq->permanent.status == 0 &&
           (!bq_is_asleep(bq) || option(bq, BALANCE_IN_SLEEP)) &&
           of[Q_COLDEST_CELL] >= bq_decikelvin(bq_i1(bq, DM_BALANCE_MIN_TEMPERATURE)) &&
           of[Q_HOTTEST_CELL] <= bq_decikelvin(bq_i1(bq, DM_BALANCE_MAX_TEMPERATURE)) &&
           of[Q_DIE] <= bq_decikelvin(bq_i1(bq, DM_BALANCE_MAX_DIE));
}

static void bleed(struct bq *bq, uint16_t inputs)
{
    if (inputs == bq->balance.active) {
        return;
    }
    bq->balance.active = inputs;
    if (inputs == 0) {
        bq->balance.running_s = 0;
    }
    bq_scan_set_speed(bq);
    bq_alarms_refresh(bq);
    bq_comparators_configure(bq);
    if (bq_is_running(bq)) {
        bq_comparators_update(bq);
    }
}

/* The highest cells above a level, no two of them on neighbouring inputs. */
static uint16_t pick(const struct bq *bq, const struct bq_summary *summary, int32_t level_mv)
{
    unsigned candidates = bq_marked_cells(bq);
    unsigned picked = 0;
    for (int32_t n = bq_u1(bq, DM_BALANCE_MAX_CELLS); n > 0; n--) {
        unsigned best = 0;
        int32_t best_mv = level_mv;
        for (unsigned input = 0; input < BQ_CELLS; input++) {
            if ((candidates >> input & 1) != 0 && summary->cell_mv[input] > best_mv) {
                best = 1U << input;
                best_mv = summary->cell_mv[input];
            }
        }
        picked |= best;
        candidates &= ~(best | best << 1 | best >> 1);
    }
    return (uint16_t)picked;
}

/* The settings that automatic balancing would use at this current, or 0 if there is none. */
static unsigned automatic_settings(const struct bq *bq, const int32_t *of)
{
    if (of[Q_CC1_USER] > bq_i2(bq, DM_CHG_CURRENT)) {
        return option(bq, BALANCE_IN_CHARGE) ? DM_BALANCE_CHARGE : 0;
    }
    const bool resting = of[Q_CC1_USER] >= -bq_i2(bq, DM_DSG_CURRENT);
    return resting && option(bq, BALANCE_AT_REST) ? DM_BALANCE_RELAX : 0;
}

static uint16_t choose(const struct bq *bq, const struct bq_summary *summary)
{
    const int32_t *of = summary->of;
    const unsigned settings = automatic_settings(bq, of);
    if (settings == 0 || of[Q_MIN_CELL_MV] <= bq_i2(bq, settings + MIN_CELL) ||
        (!bq->balance.automatic && of[Q_SPREAD_MV] <= bq_u1(bq, settings + MIN_DELTA))) {
        return 0;
    }
    return pick(bq, summary, of[Q_MIN_CELL_MV] + bq_u1(bq, settings + STOP_DELTA));
}

static void begin_interval(struct bq *bq, uint16_t inputs, bool automatic)
{
    bq->balance.requested = inputs;
    bq->balance.automatic = automatic && inputs != 0;
    bq->balance.until_ns = bq->clock.now_ns + bq_u1(bq, DM_BALANCE_INTERVAL) * AFE_S;
}

void bq_balance_stop(struct bq *bq)
{
    begin_interval(bq, 0, false);
    bleed(bq, 0);
}

void bq_balance_request(struct bq *bq, uint16_t inputs)
{
    if (option(bq, BALANCE_IGNORES_HOST)) {
        bq_note_code(bq, "was ignored: CB_NO_CMD is set in Balancing Configuration");
        return;
    }
    begin_interval(bq, is_allowed(bq, bq->summary.of) ? inputs : 0, false);
    if (bq->balance.requested != inputs) {
        bq_note_code(
            bq,
            "was ignored: the AFE's mode, a fault or alert, or a temperature limit bars balancing");
    }
    if (bq->balance.requested == 0 || !bq->assume.balancing_waits_for_tick) {
        bleed(bq, bq->balance.requested);
    }
}

void bq_balance_request_above(struct bq *bq, int32_t level_mv)
{
    bq_balance_request(bq, level_mv != 0 ? pick(bq, &bq->summary, level_mv) : 0);
}

void bq_balance_second(struct bq *bq)
{
    struct bq_balance *balance = &bq->balance;
    balance->running_s += balance->active != 0;
    for (unsigned input = 0; (balance->active >> input) != 0; input++) {
        balance->total_s[input] += (balance->active >> input & 1) != 0;
    }
    if (!is_allowed(bq, bq->summary.of)) {
        begin_interval(bq, 0, false);
    } else if (balance->requested == 0 || bq->clock.now_ns >= balance->until_ns) {
        begin_interval(bq, choose(bq, &bq->summary), true);
    }
    bleed(bq, balance->requested);
}

bool bq_balance_is_calm(const struct bq *bq, const struct bq_summary *summary)
{
    return bq->balance.requested == 0 && (choose(bq, summary) == 0 || !is_allowed(bq, summary->of));
}
