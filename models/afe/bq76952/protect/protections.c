/* The protections that the chip's firmware checks once a second, and every recovery. */
#include "models/afe/bq76952/clock.h"
#include "models/afe/bq76952/control/control.h"
#include "models/afe/bq76952/protect/protect.h"

/* Each has a threshold, a delay and a recovery value, in this order. */
static const struct temperature_rule {
    uint32_t fault;
    uint16_t settings;
    uint8_t watches;
    int8_t sign; /* 1 trips above, -1 below */
} temperature_rules[] = {
    {FAULT_OTC, DM_OTC, Q_HOTTEST_CELL, 1},  {FAULT_OTD, DM_OTD, Q_HOTTEST_CELL, 1},
    {FAULT_OTF, DM_OTF, Q_HOTTEST_FET, 1},   {FAULT_OTINT, DM_OTINT, Q_DIE, 1},
    {FAULT_UTC, DM_UTC, Q_COLDEST_CELL, -1}, {FAULT_UTD, DM_UTD, Q_COLDEST_CELL, -1},
    {FAULT_UTINT, DM_UTINT, Q_DIE, -1},
};

/* The faults whose trip condition holds, and those whose recovery condition does. */
struct verdict {
    uint32_t trips;
    uint32_t recovers;
};

/* How far the temperature lies on the tripping side of one of the rule's settings. */
static int32_t excess(const struct bq *bq, const struct temperature_rule *rule, unsigned offset,
                      const int32_t *of)
{
    const unsigned address = rule->settings + offset;
    const int32_t celsius = rule->fault == FAULT_OTF ? bq_u1(bq, address) : bq_i1(bq, address);
    return (of[rule->watches] - bq_decikelvin(celsius)) * rule->sign;
}

static uint32_t recovered_in_group_a(const struct bq *bq, const int32_t *of)
{
    const int32_t cuv_steps = bq_u1(bq, DM_CUV_THRESHOLD) + bq_u1(bq, DM_CUV_HYSTERESIS);
    const int32_t cov_steps = bq_u1(bq, DM_COV_THRESHOLD) - bq_u1(bq, DM_COV_HYSTERESIS);
    const bool charger_left = of[Q_PACK_MV] <= of[Q_STACK_MV] - 10 * bq_i2(bq, DM_OCC_PACK_DELTA);
    uint32_t recovers = ~bq->comparators.beyond & FAULT_SCD;
    bq_set_bits(&recovers, FAULT_CUV, of[Q_MIN_CELL_MV] * 1000 > cuv_steps * BQ_CELL_STEP_UV);
    bq_set_bits(&recovers, FAULT_COV, of[Q_MAX_CELL_MV] * 1000 < cov_steps * BQ_CELL_STEP_UV);
    bq_set_bits(&recovers, FAULT_OCC, of[Q_CC1_MA] <= bq_i2(bq, DM_OCC_RECOVERY) || charger_left);
    return recovers;
}

static struct verdict judge(const struct bq *bq, const int32_t *of)
{
    struct verdict verdict = {0, recovered_in_group_a(bq, of)};
    for (size_t i = 0; i < AFE_COUNT(temperature_rules); i++) {
        const struct temperature_rule *rule = &temperature_rules[i];
        bq_set_bits(&verdict.trips, rule->fault, excess(bq, rule, 0, of) >= 0);
        bq_set_bits(&verdict.recovers, rule->fault, excess(bq, rule, 2, of) <= 0);
    }
    bq_set_bits(&verdict.trips, FAULT_OCD3, of[Q_CC1_USER] <= bq_i2(bq, DM_OCD3_THRESHOLD));
    bq_set_bits(&verdict.recovers, FAULT_OCD1 | FAULT_OCD2 | FAULT_OCD3,
                of[Q_CC1_MA] >= bq_i2(bq, DM_OCD_RECOVERY));
    verdict.trips &= bq_enabled_faults(bq) & ~bq->protection.flags.status;
    verdict.recovers &= bq->protection.flags.status;
    return verdict;
}

void bq_protections_trip(struct bq *bq, uint32_t fault)
{
    bq->protection.flags.status |= fault;
    bq->protection.flags.alert &= ~fault;
    bq_latches_count(bq, fault);
    bq_disturb(bq);
    bq_sleep_wake(bq);
    bq_fets_update(bq, false);
    bq_alarms_fault_changed(bq);
}

static void step(struct bq *bq, struct verdict verdict, uint32_t fault, int32_t delay_s)
{
    struct bq_flags *flags = &bq->protection.flags;
    if ((flags->status & fault) != 0) {
        const int32_t time_s =
            bq_u1(bq, fault == FAULT_SCD ? DM_SCD_RECOVERY_TIME : DM_RECOVERY_TIME);
        if (bq_flag_has_held(flags, fault, (verdict.recovers & fault) != 0, time_s)) {
            flags->status &= ~fault;
        }
    } else if ((fault & FAULTS_A) == 0) {
        const bool holds = (verdict.trips & fault) != 0;
        bq_set_bits(&flags->alert, fault, holds);
        if (bq_flag_has_held(flags, fault, holds, delay_s)) {
            bq_protections_trip(bq, fault);
        }
    }
}

static bool watches_host(const struct bq *bq)
{
    return (bq_enabled_faults(bq) & FAULT_HWDF) != 0 && bq_u2(bq, DM_HWD_DELAY) != 0;
}

static void check_host(struct bq *bq)
{
    const bool silent = bq->clock.now_ns - bq->traffic_ns >= bq_u2(bq, DM_HWD_DELAY) * AFE_S;
    if (!silent || !watches_host(bq)) {
        bq->protection.flags.status &= ~(uint32_t)FAULT_HWDF;
    } else if ((bq->protection.flags.status & FAULT_HWDF) == 0) {
        bq_protections_trip(bq, FAULT_HWDF);
    }
}

static void check_precharge(struct bq *bq)
{
    struct bq_protection *protection = &bq->protection;
    const bool timing = bq->fets.precharging &&
                        (bq_enabled_faults(bq) & ~protection->flags.status & FAULT_PTO) != 0;
    const bool charging = bq->summary.of[Q_CC1_MA] > bq_i2(bq, DM_PTO_CURRENT);
    bq_set_bits(&protection->flags.alert, FAULT_PTOS, timing && !charging);
    if (!timing) {
        protection->precharge_s = 0;
    } else if (charging && ++protection->precharge_s >= (uint32_t)bq_u2(bq, DM_PTO_DELAY)) {
        bq_protections_trip(bq, FAULT_PTO);
    }
}

void bq_protections_recover_precharge(struct bq *bq)
{
    bq->protection.flags.status &= ~(uint32_t)FAULT_PTO;
    bq->protection.precharge_s = 0;
}

void bq_protections_second(struct bq *bq)
{
    const struct verdict verdict = judge(bq, bq->summary.of);
    if ((verdict.trips | verdict.recovers | bq->protection.flags.counting) != 0) {
        for (uint32_t fault = FAULT_CUV; fault <= FAULT_SCD; fault <<= 1) {
            step(bq, verdict, fault, 0);
        }
        for (size_t i = 0; i < AFE_COUNT(temperature_rules); i++) {
            const struct temperature_rule *rule = &temperature_rules[i];
            step(bq, verdict, rule->fault, bq_u1(bq, rule->settings + 1U));
        }
        step(bq, verdict, FAULT_OCD3, bq_u1(bq, DM_OCD3_DELAY));
        bq_comparators_update(bq);
    }
    check_host(bq);
    check_precharge(bq);
}

bool bq_protections_are_calm(const struct bq *bq, const struct bq_summary *summary)
{
    const struct bq_flags *flags = &bq->protection.flags;
    const struct verdict verdict = judge(bq, summary->of);
    return (verdict.trips | verdict.recovers | flags->alert | flags->counting) == 0 &&
           !watches_host(bq);
}
