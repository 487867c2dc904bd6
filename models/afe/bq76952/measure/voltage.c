/* Cell, stack, PACK and LD voltages: quantisation and calibration. */
#include "models/afe/bq76952/measure/measure.h"

/* 32-bit counts in a microvolt, times 2^24. At the trim gain 2^24 counts are 12120 mV. */
#define COUNTS_PER_UV_Q24 ((INT64_C(1) << 48) / (BQ_CELL_TRIM * 1000))
#define MAX_COUNTS        (INT16_MAX * 256)

static int32_t counts_of(const struct bq *bq, unsigned input, int64_t cell_uv)
{
    const int64_t seen_uv = cell_uv + bq->errors.cell_offset_uv[input];
    return afe_clamp(afe_shift(seen_uv * COUNTS_PER_UV_Q24, 24), INT16_MIN * 256, MAX_COUNTS);
}

static int32_t calibrated_mv(const struct bq *bq, unsigned input, int32_t counts, int32_t shunt_nv)
{
    const int32_t milliohm = bq_i2(bq, DM_INTERCONNECT + 2 * input);
    int64_t mv = afe_shift(afe_shift(counts, 8) * bq_i2(bq, DM_CELL_GAIN + 2 * input), 16);
    if (milliohm != 0) {
        const int64_t ma = bq_current_ma(bq, bq_current_counts(bq, shunt_nv));
        mv -= afe_divide(ma * milliohm, 1000);
    }
    return afe_saturate16(mv - bq_i2(bq, DM_VCELL_OFFSET));
}

int32_t bq_cell_counts(const struct bq *bq, unsigned input)
{
    const int64_t noise_uv =
        afe_error(bq->errors.seed, bq->scan.stamp[input], bq->errors.cell_noise_uv[input]);
    const int32_t counts = counts_of(bq, input, bq->scan.sample[input] + noise_uv);
    return counts == MAX_COUNTS && bq->assume.overrange_cell_flips ? INT16_MIN * 256 : counts;
}

int32_t bq_cell_reading(const struct bq *bq, unsigned input)
{
    if (bq->scan.stamp[input] == 0 && bq->scan.sample[input] == 0) {
        return 0; /* not converted since the reset */
    }
    return calibrated_mv(bq, input, bq_cell_counts(bq, input), bq->scan.shunt_nv[input]);
}

int32_t bq_cell_mv(const struct bq *bq, unsigned input, int32_t cell_uv, int32_t shunt_nv)
{
    return calibrated_mv(bq, input, counts_of(bq, input, cell_uv), shunt_nv);
}

/* A divider's gain gives 10 mV units. */
int32_t bq_divider_counts(int32_t true_mv)
{
    return afe_saturate16(afe_divide((int64_t)true_mv * 65536, BQ_DIVIDER_TRIM * 10));
}

static int32_t mv_per_user_volt(const struct bq *bq)
{
    return bq_option(bq, DM_DA_CONFIG, DA_CENTIVOLTS) ? 10 : 1;
}

int32_t bq_divider_mv(const struct bq *bq, unsigned channel, int32_t true_mv)
{
    static const uint16_t gains[] = {DM_STACK_GAIN, DM_PACK_GAIN, DM_LD_GAIN};
    const int64_t gain = bq_u2(bq, gains[channel - CH_STACK]);
    return (int32_t)afe_shift(bq_divider_counts(true_mv) * gain * 10, 16) -
           bq_i2(bq, DM_VDIV_OFFSET) * mv_per_user_volt(bq);
}

int32_t bq_user_volts(const struct bq *bq, int32_t mv)
{
    return afe_saturate16(mv_per_user_volt(bq) == 1 ? mv : afe_divide(mv, 10));
}
