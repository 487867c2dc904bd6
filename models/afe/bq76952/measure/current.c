/* The coulomb counter: CC1, CC2, CC3 and the passed charge, as exact means of the shunt voltage. */
#include "models/afe/bq76952/measure/measure.h"

#define MAX_COUNTS       ((1 << 23) - 1)
#define DEADBAND_UNIT_NV 234
#define GAIN_BITS        20

void bq_current_configure(struct bq *bq)
{
    const int32_t n_samples = bq_u2(bq, DM_OFFSET_SAMPLES);
    bq->current.read_until_ns = 0;
    bq->current.gain_q20 = bq_f4(bq, DM_CC_GAIN, GAIN_BITS);
    bq->current.capacity_gain = bq_f4(bq, DM_CAPACITY_GAIN, 0);
    bq->current.offset_counts = n_samples != 0 ? bq_i2(bq, DM_BOARD_OFFSET) / n_samples : 0;
}

static void start_window(struct bq_window *window, int64_t now_ns, int64_t period_ns)
{
    window->result = window->period_ns != 0 ? window->result / window->period_ns * period_ns : 0;
    window->period_ns = period_ns;
    window->end_ns = now_ns + period_ns;
    window->sum = 0;
}

void bq_current_resume(struct bq *bq)
{
    const int64_t now_ns = bq->clock.now_ns;
    bq->current.read_until_ns = 0;
    start_window(&bq->current.cc2, now_ns, BQ_SLOT_NS);
    start_window(&bq->current.cc3, now_ns, BQ_SLOT_NS * afe_max(bq_u1(bq, DM_CC3_SAMPLES), 1));
}

static void start_cc1(struct bq *bq)
{
    bq->current.cc1_start_ns = bq->clock.now_ns;
    bq->current.cc1_sum = 0;
}

void bq_current_start(struct bq *bq)
{
    bq->current.summed_ns = bq->clock.now_ns;
    start_cc1(bq);
    bq_current_resume(bq);
}

/* The period is passed in so that CC2's, a constant, costs no division. */
static inline void run_window(struct bq_window *window, int64_t period_ns, int64_t from_ns,
                              int64_t to_ns, int64_t shunt_nv)
{
    const int64_t past_end_ns = to_ns - window->end_ns;
    if (past_end_ns < 0) {
        window->sum += shunt_nv * (to_ns - from_ns);
        return;
    }
    if (past_end_ns < period_ns) {
        window->result = window->sum + shunt_nv * (window->end_ns - from_ns);
    } else {
        window->result = shunt_nv * period_ns;
        window->end_ns += past_end_ns / period_ns * period_ns;
    }
    window->sum = shunt_nv * (to_ns - window->end_ns);
    window->end_ns += period_ns;
}

static inline void run_windows(struct bq *bq)
{
    struct bq_current *current = &bq->current;
    const int64_t now_ns = bq->clock.now_ns;
    if (!bq_is_asleep(bq)) {
        const int64_t shunt_nv = bq_shunt_nv(bq);
        run_window(&current->cc2, BQ_SLOT_NS, current->summed_ns, now_ns, shunt_nv);
        run_window(&current->cc3, current->cc3.period_ns, current->summed_ns, now_ns, shunt_nv);
    }
    current->summed_ns = now_ns;
}

void bq_current_run(struct bq *bq)
{
    bq->current.cc1_sum += bq_shunt_nv(bq) * (bq->clock.now_ns - bq->current.summed_ns);
    run_windows(bq);
}

void bq_current_sample(struct bq *bq)
{
    bq_current_resume(bq);
    bq->current.cc2.result = bq_shunt_nv(bq) * bq->current.cc2.period_ns;
    bq->current.cc3.result = bq_shunt_nv(bq) * bq->current.cc3.period_ns;
}

/* 256 counts are 7568.4 nV. */
int32_t bq_current_counts(const struct bq *bq, int32_t shunt_nv)
{
    const int64_t seen_nv = shunt_nv + (int64_t)shunt_nv * bq->errors.shunt_gain_ppm / 1000000;
    return afe_clamp(afe_divide(seen_nv * 2560, 75684), -MAX_COUNTS - 1, MAX_COUNTS);
}

int32_t bq_window_counts(const struct bq *bq, const struct bq_window *window)
{
    /* Noise averages away in the longer windows. */
    const int32_t noise_nv = window == &bq->current.cc2 ? bq->errors.shunt_noise_nv : 0;
    const int64_t mean_nv = window->result / window->period_ns +
                            afe_error(bq->errors.seed, ~(uint32_t)window->end_ns, noise_nv);
    return bq_current_counts(bq, afe_clamp(mean_nv, INT32_MIN, INT32_MAX));
}

/* Gains apply to 16-bit counts, so the result carries a further 8 fraction bits. */
static int64_t calibrated(const struct bq *bq, int32_t counts, int32_t gain)
{
    return (int64_t)(counts - bq->current.offset_counts) * gain;
}

static int64_t in_user_amps(const struct bq *bq, int64_t milliamps)
{
    static const int16_t tenths_of_ma[] = {1, 10, 100, 1000};
    return milliamps * 10 / tenths_of_ma[bq_u1(bq, DM_DA_CONFIG) & 3];
}

int32_t bq_current_ma(const struct bq *bq, int32_t counts)
{
    return (int32_t)afe_shift(calibrated(bq, counts, bq->current.gain_q20), GAIN_BITS + 8);
}

int32_t bq_current_user(const struct bq *bq, int32_t counts)
{
    const int64_t scaled = in_user_amps(bq, calibrated(bq, counts, bq->current.gain_q20));
    return afe_saturate16(afe_shift(scaled, GAIN_BITS + 8));
}

int32_t bq_current_reading(struct bq *bq)
{
    struct bq_current *current = &bq->current;
    if (bq->clock.now_ns >= current->read_until_ns) {
        if (bq_is_running(bq)) {
            bq_current_run(bq);
        }
        current->read_user = bq_current_user(bq, bq_window_counts(bq, &current->cc2));
        current->read_until_ns = current->cc2.end_ns;
    }
    return current->read_user;
}

int32_t bq_present_ma(const struct bq *bq)
{
    return bq_current_ma(bq, bq_current_counts(bq, bq->in.shunt_nv));
}

/* Capacity Gain turns one tick of 16-bit counts into 2^-32 mAh. */
static void pass_charge(struct bq *bq, int32_t mean_nv)
{
    struct bq_current *current = &bq->current;
    const uint64_t n_ticks = (uint64_t)((bq->clock.now_ns - current->cc1_start_ns) / BQ_TICK_NS);
    if (afe_abs(mean_nv) >= bq_u1(bq, DM_DEADBAND) * DEADBAND_UNIT_NV) {
        const int64_t step = calibrated(bq, bq_current_counts(bq, mean_nv), current->capacity_gain);
        current->charge += (uint64_t)afe_shift(in_user_amps(bq, step), 8) * n_ticks;
    }
    current->charge_ticks += (uint32_t)n_ticks;
    start_cc1(bq);
}

int32_t bq_current_tick(struct bq *bq)
{
    const int32_t mean_nv =
        (int32_t)(bq->current.cc1_sum / (bq->clock.now_ns - bq->current.cc1_start_ns));
    pass_charge(bq, mean_nv);
    return mean_nv;
}

void bq_current_skip(struct bq *bq)
{
    run_windows(bq);
    pass_charge(bq, bq_shunt_nv(bq));
}

void bq_current_reset_charge(struct bq *bq)
{
    bq->current.charge = UINT32_C(0x80000000); /* one half, so that the whole part is rounded */
    bq->current.charge_ticks = 0;
}
