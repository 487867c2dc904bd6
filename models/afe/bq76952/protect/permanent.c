/* Permanent fails that the chip's inputs, or its host, can cause. */
#include "models/afe/bq76952/control/control.h"
#include "models/afe/bq76952/protect/protect.h"

/* PF registers A to D as one word. */
enum {
    PF_SUV = 1 << 0,
    PF_SOV = 1 << 1,
    PF_SOCC = 1 << 2,
    PF_SOCD = 1 << 3,
    PF_SOT = 1 << 4,
    PF_SOTF = 1 << 6,
    PF_CUDEP = 1 << 7,
    PF_CFETF = 1 << 8,
    PF_DFETF = 1 << 9,
    PF_VIMR = 1 << 11,
    PF_VIMA = 1 << 12,
    PF_SCDL = 1 << 15,
    PF_CMDF = 1 << 23,
    PF_TOSF = 1 << 24,
    /* The chip's self-tests, which always pass, and a fail that only a command sets. */
    PF_NOT_CHECKED = 0xFF << 16,
};

enum format { WORD, CELSIUS, UNSIGNED_CELSIUS };

/* Each threshold is followed by its delay. */
static const struct rule {
    uint32_t fail;
    uint16_t threshold;
    uint8_t format;
    uint8_t watches;
    int8_t sign; /* 1 trips above, -1 below */
} rules[] = {
    {PF_SUV, DM_SUV, WORD, Q_MIN_CELL_MV, -1},
    {PF_SOV, DM_SOV, WORD, Q_MAX_CELL_MV, 1},
    {PF_SOCC, DM_SOCC, WORD, Q_CC1_USER, 1},
    {PF_SOCD, DM_SOCD, WORD, Q_CC1_USER, -1},
    {PF_SOT, DM_SOT, CELSIUS, Q_HOTTEST_CELL, 1},
    {PF_SOTF, DM_SOTF, UNSIGNED_CELSIUS, Q_HOTTEST_FET, 1},
    {PF_CUDEP, DM_CUDEP, WORD, Q_MIN_CELL_MV, -1},
    {PF_CFETF, DM_CFETF, WORD, Q_CC1_MA, 1},
    {PF_DFETF, DM_DFETF, WORD, Q_CC1_MA, -1},
    {PF_VIMR, DM_VIMR, WORD, Q_SPREAD_MV, 1},
    {PF_VIMA, DM_VIMA, WORD, Q_SPREAD_MV, 1},
    {PF_TOSF, DM_TOSF, WORD, Q_STACK_ERROR_MV, 1},
};

static uint32_t armed(const struct bq *bq)
{
    const bool enabled = (bq->manufacturing & MFG_PF_EN) != 0;
    return enabled ? bq_u4(bq, DM_ENABLED_PF) & ~bq->permanent.status : 0;
}

static int32_t threshold_of(const struct bq *bq, const struct rule *rule)
{
    if (rule->format == WORD) {
        return bq_i2(bq, rule->threshold);
    }
    return bq_decikelvin(rule->format == CELSIUS ? bq_i1(bq, rule->threshold)
                                                 : bq_u1(bq, rule->threshold));
}

/* Some checks mean something only in one state of the pack. */
static uint32_t applicable(const struct bq *bq, const int32_t *of)
{
    const int64_t rested_ns = bq->clock.now_ns - bq->rest_since_ns;
    uint32_t fails = UINT32_MAX;
    bq_set_bits(&fails, PF_CFETF, (bq_fets_on(bq) & FETS_CHARGE) == 0);
    bq_set_bits(&fails, PF_DFETF, (bq_fets_on(bq) & FETS_DISCHARGE) == 0);
    bq_set_bits(&fails, PF_VIMR,
                of[Q_MAX_CELL_MV] >= bq_i2(bq, DM_VIMR_VOLTAGE) && rested_ns > 0 &&
                    rested_ns >= bq_u2(bq, DM_VIMR_REST_TIME) * AFE_S);
    bq_set_bits(&fails, PF_VIMA,
                of[Q_MAX_CELL_MV] >= bq_i2(bq, DM_VIMA_VOLTAGE) &&
                    afe_abs(of[Q_CC1_MA]) >= bq_i2(bq, DM_VIMA_CURRENT));
    return fails;
}

static uint32_t violated(const struct bq *bq, const int32_t *of)
{
    if ((armed(bq) & ~(uint32_t)PF_NOT_CHECKED) == 0) {
        return 0;
    }
    uint32_t fails = (bq->protection.flags.status & FAULT_SCDL) != 0 ? PF_SCDL : 0;
    for (const struct rule *rule = rules; rule < rules + AFE_COUNT(rules); rule++) {
        bq_set_bits(&fails, rule->fail,
                    (of[rule->watches] - threshold_of(bq, rule)) * rule->sign >= 0);
    }
    return fails & armed(bq) & applicable(bq, of);
}

static void fail(struct bq *bq, uint32_t fails)
{
    if (fails != 0) {
        bq->permanent.status |= fails;
        bq->permanent.alert &= ~fails;
        bq_balance_stop(bq);
        bq_sleep_wake(bq);
        bq_fets_update(bq, false);
        if (bq_option(bq, DM_PROTECTION_CONFIG, PROTECTION_PF_DEEPSLEEP)) {
            bq_power_request_deepsleep(bq);
        }
    }
}

void bq_permanent_second(struct bq *bq)
{
    if (afe_abs(bq->summary.of[Q_CC1_MA]) >= bq_i2(bq, DM_VIMR_CURRENT)) {
        bq->rest_since_ns = bq->clock.now_ns;
    }
    const uint32_t holding = violated(bq, bq->summary.of);
    if ((holding | bq->permanent.counting) == 0) {
        return;
    }
    uint32_t fails = holding & PF_SCDL;
    for (const struct rule *rule = rules; rule < rules + AFE_COUNT(rules); rule++) {
        const int32_t delay_s = bq_u1(bq, rule->threshold + (rule->format == WORD ? 2U : 1U));
        if (bq_flag_has_held(&bq->permanent, rule->fail, (holding & rule->fail) != 0, delay_s)) {
            fails |= rule->fail;
        }
    }
    bq->permanent.alert = holding;
    fail(bq, fails);
}

void bq_permanent_force(struct bq *bq)
{
    fail(bq, armed(bq) & PF_CMDF);
}

/* VIMR depends on how long the pack has rested, so it needs every second. */
bool bq_permanent_is_calm(const struct bq *bq, const struct bq_summary *summary)
{
    return (violated(bq, summary->of) | bq->permanent.counting | (armed(bq) & PF_VIMR)) == 0;
}
