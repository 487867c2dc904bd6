/* COVL, OCDL and SCDL, which count repeated trips, and the load detection that releases them. */
#include "models/afe/bq76952/protect/protect.h"

#define LOAD_GONE_MV 4000

/* The order of each latch's settings. */
enum { LIMIT, DECAY_DELAY, RECOVERY_TIME, RECOVERY_CURRENT };

static const struct latch_rule {
    uint32_t fault;
    uint32_t parents;
    uint16_t settings;
    uint16_t by_current; /* the option that lets a charge current release it */
} rules[BQ_LATCHES] = {
    [LATCH_COV] = {FAULT_COVL, FAULT_COV, DM_COVL, 0},
    [LATCH_OCD] = {FAULT_OCDL, FAULT_OCD1 | FAULT_OCD2 | FAULT_OCD3, DM_OCDL,
                   PROTECTION_OCDL_BY_CURRENT},
    [LATCH_SCD] = {FAULT_SCDL, FAULT_SCD, DM_SCDL, PROTECTION_SCDL_BY_CURRENT},
};

static int32_t setting(const struct bq *bq, size_t id, unsigned which)
{
    return bq_u1(bq, rules[id].settings + which);
}

static bool is_latched(const struct bq *bq, size_t id)
{
    return (bq->protection.flags.status & rules[id].fault) != 0;
}

static void show(struct bq *bq, size_t id)
{
    const int32_t count = bq->protection.latch[id].count;
    const bool latched = count >= afe_max(setting(bq, id, LIMIT), 1);
    bq_set_bits(&bq->protection.flags.status, rules[id].fault, latched);
    bq_set_bits(&bq->protection.flags.alert, rules[id].fault, count > 0 && !latched);
}

void bq_latches_count(struct bq *bq, uint32_t fault)
{
    for (size_t id = 0; id < BQ_LATCHES; id++) {
        if ((fault & rules[id].parents) != 0 && (bq_enabled_faults(bq) & rules[id].fault) != 0) {
            struct bq_latch *latch = &bq->protection.latch[id];
            *latch = (struct bq_latch){.count = (uint8_t)afe_min(latch->count + 1, UINT8_MAX)};
            show(bq, id);
        }
    }
}

static bool awaits_load_removal(const struct bq *bq)
{
    return (is_latched(bq, LATCH_OCD) || is_latched(bq, LATCH_SCD)) &&
           bq_u1(bq, DM_LOAD_ACTIVE_TIME) != 0;
}

bool bq_load_detect_timed_out(const struct bq *bq)
{
    return awaits_load_removal(bq) &&
           bq->protection.load_detect_s >= (uint32_t)bq_u2(bq, DM_LOAD_TIMEOUT) * 3600;
}

bool bq_load_detect_is_on(const struct bq *bq)
{
    const uint32_t active_s = (uint32_t)bq_u1(bq, DM_LOAD_ACTIVE_TIME);
    const uint32_t cycle_s = active_s + (uint32_t)bq_u1(bq, DM_LOAD_RETRY_DELAY);
    return bq->protection.load_detect_forced ||
           (awaits_load_removal(bq) && !bq_load_detect_timed_out(bq) &&
            bq->protection.load_detect_s % cycle_s < active_s);
}

void bq_latches_release(struct bq *bq, enum bq_latch_id id)
{
    bq->protection.latch[id].released = is_latched(bq, id);
}

static bool recovers_by_itself(struct bq *bq, size_t id)
{
    const int32_t *of = bq->summary.of;
    uint16_t *held_s = &bq->protection.latch[id].recovery_s;
    if (id == LATCH_COV) {
        return bq_has_held(held_s, true, setting(bq, id, RECOVERY_TIME));
    }
    const bool charging = bq_option(bq, DM_PROTECTION_CONFIG, rules[id].by_current) &&
                          of[Q_CC1_MA] >= bq_i2(bq, rules[id].settings + RECOVERY_CURRENT);
    return bq_has_held(held_s, charging, setting(bq, id, RECOVERY_TIME)) ||
           (bq_load_detect_is_on(bq) && of[Q_LD_MV] > LOAD_GONE_MV);
}

static void step(struct bq *bq, size_t id)
{
    struct bq_latch *latch = &bq->protection.latch[id];
    latch->released = is_latched(bq, id) && (latch->released || recovers_by_itself(bq, id));
    const bool decays = is_latched(bq, id) ? latch->released
                                           : (bq->protection.flags.status & rules[id].parents) == 0;
    if (latch->released && id != LATCH_SCD) {
        *latch = (struct bq_latch){0};
    } else if (decays && latch->decay_s++ >= setting(bq, id, DECAY_DELAY)) {
        latch->count--;
        latch->decay_s = 1; /* this second also begins the next delay */
    }
    show(bq, id);
}

void bq_latches_second(struct bq *bq)
{
    for (size_t id = 0; id < BQ_LATCHES; id++) {
        if (bq->protection.latch[id].count != 0) {
            step(bq, id);
        }
    }
    bq->protection.load_detect_s = awaits_load_removal(bq) ? bq->protection.load_detect_s + 1 : 0;
}

bool bq_latches_are_calm(const struct bq *bq)
{
    const struct bq_latch *latch = bq->protection.latch;
    return (latch[LATCH_COV].count | latch[LATCH_OCD].count | latch[LATCH_SCD].count) == 0;
}
