/* The six hardware comparators. They see true voltages, and each delay is a timer. */
#include "models/afe/bq76952/clock.h"
#include "models/afe/bq76952/control/control.h"
#include "models/afe/bq76952/measure/measure.h"
#include "models/afe/bq76952/protect/protect.h"

#define DELAY_STEP_NS (3300 * AFE_US)
#define SCD_STEP_NS   (15 * AFE_US)
#define NV_PER_MV     1000000
#define CELL_FAULTS   (FAULT_CUV | FAULT_COV)

/* The timers are in the order of the bits of Safety A. */
static uint32_t fault_of(unsigned timer)
{
    return (uint32_t)FAULT_CUV << (timer - TIMER_CUV);
}

static int64_t delay_ns(const struct bq *bq, unsigned timer)
{
    static const uint16_t delays[] = {DM_CUV_DELAY,  DM_COV_DELAY,  DM_OCC_DELAY,
                                      DM_OCD1_DELAY, DM_OCD2_DELAY, DM_SCD_DELAY};
    const int32_t n = timer <= TIMER_COV ? bq_u2(bq, delays[timer]) : bq_u1(bq, delays[timer]);
    if (timer == TIMER_SCD) {
        /* At least a nanosecond, so that the timer lies ahead. */
        return afe_clamp(afe_max(n - 1, 0) * SCD_STEP_NS + bq->assume.scd_response_ns, 1,
                         INT32_MAX);
    }
    return (n + 2) * DELAY_STEP_NS;
}

/* A delay of 0 disables these, and their limit is then one that nothing passes. */
static int32_t cov_limit_uv(const struct bq *bq)
{
    return bq_u2(bq, DM_COV_DELAY) != 0 ? bq_u1(bq, DM_COV_THRESHOLD) * BQ_CELL_STEP_UV - 1
                                        : INT32_MAX;
}

static int32_t cuv_limit_uv(const struct bq *bq)
{
    return bq_u2(bq, DM_CUV_DELAY) != 0 ? bq_u1(bq, DM_CUV_THRESHOLD) * BQ_CELL_STEP_UV + 1
                                        : INT32_MIN;
}

static int32_t current_limit_nv(const struct bq *bq, unsigned threshold, unsigned delay)
{
    return bq_u1(bq, delay) != 0 ? bq_u1(bq, threshold) * 2 * NV_PER_MV : INT32_MAX;
}

void bq_comparators_configure(struct bq *bq)
{
    static const int16_t scd_mv[] = {10,  20,  40,  60,  80,  100, 125, 150,
                                     175, 200, 250, 300, 350, 400, 450, 500};
    struct bq_comparators *comparators = &bq->comparators;
    const unsigned bled = bq->balance.active;
    comparators->slow_cells = (uint16_t)(bled | bled << 1 | bled >> 1) & bq_marked_cells(bq);
    if (comparators->slow_cells == 0) {
        comparators->slow_result = 0;
    }
    const unsigned watched = bq_marked_cells(bq) & ~(unsigned)comparators->slow_cells;
    for (unsigned input = 0; input < BQ_CELLS; input++) {
        const bool is_watched = (watched >> input & 1) != 0;
        comparators->cov_uv[input] = is_watched ? cov_limit_uv(bq) : INT32_MAX;
        comparators->cuv_uv[input] = is_watched ? cuv_limit_uv(bq) : INT32_MIN;
    }
    comparators->occ_nv = current_limit_nv(bq, DM_OCC_THRESHOLD, DM_OCC_DELAY);
    comparators->ocd1_nv = current_limit_nv(bq, DM_OCD1_THRESHOLD, DM_OCD1_DELAY);
    comparators->ocd2_nv = current_limit_nv(bq, DM_OCD2_THRESHOLD, DM_OCD2_DELAY);
    comparators->scd_nv = scd_mv[bq_u1(bq, DM_SCD_THRESHOLD) & 15] * NV_PER_MV;
}

static uint32_t compare_cell(int32_t cell_uv, int32_t cuv_uv, int32_t cov_uv)
{
    return (cell_uv < cuv_uv ? FAULT_CUV : 0U) | (cell_uv > cov_uv ? FAULT_COV : 0U);
}

static uint32_t compare_cells(const struct bq *bq)
{
    const struct bq_comparators *comparators = &bq->comparators;
    uint32_t beyond = comparators->slow_result;
    /* Left as a loop, GCC vectorises it. */
#pragma GCC unroll 1
    for (size_t i = 0; i < BQ_CELLS; i++) {
        beyond |= compare_cell(bq->in.channel[i], comparators->cuv_uv[i], comparators->cov_uv[i]);
    }
    return beyond;
}

static uint32_t compare_shunt(const struct bq *bq)
{
    const struct bq_comparators *comparators = &bq->comparators;
    const int32_t charge_nv = afe_max(bq->in.shunt_nv, -INT32_MAX);
    return (charge_nv > comparators->occ_nv ? FAULT_OCC : 0U) |
           (-charge_nv > comparators->ocd1_nv ? FAULT_OCD1 : 0U) |
           (-charge_nv > comparators->ocd2_nv ? FAULT_OCD2 : 0U) |
           (-charge_nv > comparators->scd_nv ? FAULT_SCD : 0U);
}

size_t bq_comparators_levels(const struct afe *afe, int32_t levels_nv[AFE_MAX_LEVELS])
{
    const struct bq_comparators *comparators = &((const struct bq *)afe)->comparators;
    levels_nv[0] = comparators->occ_nv;
    levels_nv[1] = -comparators->ocd1_nv;
    levels_nv[2] = -comparators->ocd2_nv;
    levels_nv[3] = -comparators->scd_nv;
    return 4;
}

static void move_timers(struct bq *bq, uint32_t alert)
{
    struct bq_flags *flags = &bq->protection.flags;
    const uint32_t changed = (flags->alert & FAULTS_A) ^ alert;
    flags->alert ^= changed;
    for (enum bq_timer timer = TIMER_CUV; timer <= TIMER_SCD; timer++) {
        if ((changed & alert & fault_of(timer)) != 0) {
            bq_timer_after(bq, timer, delay_ns(bq, timer));
        } else if ((changed & fault_of(timer)) != 0) {
            bq_timer_cancel(bq, timer);
        }
    }
    bq_disturb(bq);
    if (alert != 0) {
        bq_balance_stop(bq);
    }
}

void bq_comparators_update(struct bq *bq)
{
    const struct bq_flags *flags = &bq->protection.flags;
    const uint32_t armed = bq_enabled_faults(bq) & ~flags->status;
    bq->comparators.beyond = compare_shunt(bq) | ((armed & CELL_FAULTS) ? compare_cells(bq) : 0);
    const uint32_t alert = bq->comparators.beyond & armed;
    if (alert != (flags->alert & FAULTS_A)) {
        move_timers(bq, alert);
    }
}

void bq_comparators_second(struct bq *bq)
{
    struct bq_comparators *comparators = &bq->comparators;
    comparators->slow_result = 0;
    for (unsigned input = 0; (comparators->slow_cells >> input) != 0; input++) {
        if ((comparators->slow_cells >> input & 1) != 0) {
            comparators->slow_result |=
                compare_cell(bq->in.channel[input], cuv_limit_uv(bq), cov_limit_uv(bq));
        }
    }
    bq_comparators_update(bq);
}

void bq_comparators_trip(struct bq *bq, enum bq_timer timer)
{
    if (timer <= TIMER_COV) {
        for (unsigned input = 0; input < BQ_CELLS; input++) {
            bq->protection.snapshot_mv[timer][input] = (int16_t)bq_cell_reading(bq, input);
        }
    }
    bq_fets_defer_turn_off(bq, fault_of(timer));
    bq_protections_trip(bq, fault_of(timer));
}
