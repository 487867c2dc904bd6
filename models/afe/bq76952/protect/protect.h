/* Fault detection and recovery. A part is calm if its next seconds would change nothing. */
#ifndef MODELS_AFE_BQ76952_PROTECT_PROTECT_H
#define MODELS_AFE_BQ76952_PROTECT_PROTECT_H

#include "models/afe/bq76952/memory.h"

/* The step of the CUV and COV thresholds. */
#define BQ_CELL_STEP_UV 50600

/* comparators.c */
void bq_comparators_configure(struct bq *bq);
void bq_comparators_update(struct bq *bq);
size_t bq_comparators_levels(const struct afe *afe, int32_t levels_nv[AFE_MAX_LEVELS]);
void bq_comparators_second(struct bq *bq);
void bq_comparators_trip(struct bq *bq, enum bq_timer timer);

/* protections.c */
void bq_protections_trip(struct bq *bq, uint32_t fault);
void bq_protections_second(struct bq *bq);
void bq_protections_recover_precharge(struct bq *bq);
bool bq_protections_are_calm(const struct bq *bq, const struct bq_summary *summary);

/* latches.c */
void bq_latches_count(struct bq *bq, uint32_t fault);
void bq_latches_second(struct bq *bq);
void bq_latches_release(struct bq *bq, enum bq_latch_id id);
bool bq_latches_are_calm(const struct bq *bq);
bool bq_load_detect_is_on(const struct bq *bq);
bool bq_load_detect_timed_out(const struct bq *bq);

/* permanent.c */
void bq_permanent_second(struct bq *bq);
void bq_permanent_force(struct bq *bq);
bool bq_permanent_is_calm(const struct bq *bq, const struct bq_summary *summary);

static inline uint32_t bq_enabled_faults(const struct bq *bq)
{
    return bq_fault_mask(bq, DM_ENABLED_PROTECTIONS);
}

/* Call once a second. True when the condition has held for delay_s since it was first seen. */
static inline bool bq_has_held(uint16_t *held_s, bool condition, int32_t delay_s)
{
    const bool done = condition && *held_s >= delay_s;
    *held_s = condition && !done ? (uint16_t)(*held_s + 1) : 0;
    return done;
}

/* The same for the counter of one flag. */
static inline bool bq_flag_has_held(struct bq_flags *flags, uint32_t flag, bool condition,
                                    int32_t delay_s)
{
    uint16_t *held_s = &flags->held_s[__builtin_ctzl(flag)];
    const bool done = bq_has_held(held_s, condition, delay_s);
    flags->counting = *held_s != 0 ? flags->counting | flag : flags->counting & ~flag;
    return done;
}

static inline void bq_set_bits(uint32_t *word, uint32_t bits, bool set)
{
    *word = set ? *word | bits : *word & ~bits;
}

#endif
