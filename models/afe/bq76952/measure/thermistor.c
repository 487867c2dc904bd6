/* The analog pins: a resistance under a pull-up, read as a temperature, counts or a voltage. */
#include "models/afe/bq76952/measure/measure.h"

#define RATIO_BITS  24
#define PAD_DECIOHM 5260
/* The 32-bit counts of an open pin: 0.6 x 2^23 as a ratio, and 1.8 V / 0.241 uV as ADCIN. */
#define RATIO_FULL_COUNTS 5033165
#define ADCIN_FULL_COUNTS (INT64_C(1800) * 65536 * 256 / BQ_ADC_TRIM)

enum curve { CURVE_18K, CURVE_180K, CURVE_CUSTOM, CURVE_RAW };

static enum curve curve_of(const struct bq *bq, unsigned pin)
{
    return (enum curve)(bq_pin_config(bq, pin) >> 4 & 3);
}

static bool is_adcin(const struct bq *bq, unsigned pin)
{
    return (bq_pin_config(bq, pin) >> 2 & 3) == USE_ADCIN;
}

enum bq_pin_use bq_pin_use(const struct bq *bq, unsigned pin)
{
    const bool is_temperature = bq_pin_is(bq, pin, PIN_ANALOG) && curve_of(bq, pin) != CURVE_RAW;
    return is_temperature ? (enum bq_pin_use)(bq_pin_config(bq, pin) >> 2 & 3) : USE_REPORT;
}

/* R / (R + pull-up). Without a pull-up nothing lifts the pin. */
static int64_t ratio_of(const struct bq *bq, unsigned pin, uint32_t deciohm, int64_t pad_deciohm)
{
    static const int32_t pull_ups_deciohm[] = {180000, 1800000, 0, 0};
    const int64_t pull_up_deciohm = pull_ups_deciohm[bq_pin_config(bq, pin) >> 6];
    if (pull_up_deciohm == 0) {
        return 0;
    }
    if (deciohm == AFE_OPEN_CIRCUIT) {
        return INT64_C(1) << RATIO_BITS;
    }
    const int64_t lower_deciohm = deciohm + pad_deciohm;
    return (lower_deciohm << RATIO_BITS) / (lower_deciohm + pull_up_deciohm);
}

/* Horner's rule over n stored coefficients, highest power first. The result has 16 fraction bits.
 */
static int64_t polynomial(const struct bq *bq, unsigned address, unsigned n, int64_t x,
                          unsigned x_bits)
{
    int64_t sum = 0;
    for (unsigned i = 0; i < n; i++) {
        sum = (sum * x >> x_bits) + (int64_t)bq_i2(bq, address + 2 * i) * 65536;
    }
    return sum;
}

/* T = B(16384 x / A(x)), where A has the coefficients a1..a5 and B has b1..b4. */
static int64_t decikelvin_of(const struct bq *bq, enum curve curve, int64_t ratio)
{
    static const uint16_t coefficients[] = {DM_CURVE_18K, DM_CURVE_180K, DM_CURVE_CUSTOM};
    const int64_t a = polynomial(bq, coefficients[curve], 5, ratio, RATIO_BITS);
    const int64_t y = a != 0 ? (ratio * 16384 << (32 - RATIO_BITS)) / a : 0;
    const int32_t bounded_y = afe_clamp(y, -16 * 65536, 16 * 65536);
    return afe_shift(polynomial(bq, coefficients[curve] + 10U, 4, bounded_y, 16), 16);
}

int32_t bq_pin_counts(const struct bq *bq, unsigned pin, uint32_t deciohm)
{
    if (!bq_pin_is(bq, pin, PIN_ANALOG)) {
        return 0;
    }
    const int64_t full_counts = is_adcin(bq, pin) ? ADCIN_FULL_COUNTS : RATIO_FULL_COUNTS;
    return (int32_t)afe_shift(ratio_of(bq, pin, deciohm, PAD_DECIOHM) * full_counts, RATIO_BITS);
}

int32_t bq_pin_reading(const struct bq *bq, unsigned pin, uint32_t deciohm)
{
    if (!bq_pin_is(bq, pin, PIN_ANALOG)) {
        return 0;
    }
    if (is_adcin(bq, pin) || curve_of(bq, pin) == CURVE_RAW) {
        const int64_t counts = afe_shift(bq_pin_counts(bq, pin, deciohm), 8);
        return (int32_t)(is_adcin(bq, pin) ? afe_shift(counts * bq_i2(bq, DM_ADC_GAIN), 16)
                                           : counts);
    }
    /* A factory value takes the pad's resistance out of temperatures. */
    const int64_t decikelvin = decikelvin_of(bq, curve_of(bq, pin), ratio_of(bq, pin, deciohm, 0));
    return afe_saturate16(decikelvin + bq_i1(bq, DM_PIN_OFFSET + pin));
}
