/* How long conversions take. A driver must not be blamed for a time that is only guessed, so where
 * the sources round a time or give none, this is the least that it can be. */
#include "models/afe/ltc681x/state.h"

#define DIAGN_US      400
#define COLD_DIAGN_US 1000 /* after the reference has come up */

enum row { ALL_CELLS, ONE_STEP, ALL_AUX, GPIO_PAIR, ONE_INPUT, ALL_STATUS, ROWS };

/* In microseconds, for the modes 422 Hz, 1 kHz, 27 kHz, 14 kHz, 7 kHz, 3 kHz, 26 Hz and 2 kHz. */
static const uint32_t twelve_cells[] = {12807, 7222, 1113, 1288, 2335, 3033, 201317, 4430};
static const uint32_t one_pair[] = {2150, 1219, 201, 230, 405, 501, 33568, 754};
static const uint32_t status_6811[] = {8450, 4750, 748, 865, 1563, 2028, 134218, 2959};
static const uint32_t cells_and_gpios[] = {17096, 9648, 1503, 1736, 3133, 4064, 268442, 5925};
static const uint32_t cells_and_sum[] = {14966, 8450, 1322, 1526, 2748, 3562, 234893, 5192};
static const uint32_t eighteen_cells[] = {12816, 7230, 1121, 1296, 2343, 3041, 201325, 4437};
static const uint32_t three_cells[] = {2152, 1221, 203, 232, 407, 523, 33570, 756};
static const uint32_t ten_inputs[] = {21316, 12007, 1825, 2116, 3862, 5025, 335498, 7353};
static const uint32_t two_gpios[] = {4250, 2350, 380, 439, 788, 950, 67050, 1450};
static const uint32_t one_input[] = {2050, 1150, 200, 229, 403, 520, 33500, 753};
static const uint32_t status_6813[] = {8450, 4750, 742, 858, 1550, 1950, 133500, 2950};

static const uint32_t *const rows[2][ROWS] = {
    {twelve_cells, one_pair, twelve_cells, one_pair, one_pair, status_6811},
    {eighteen_cells, three_cells, ten_inputs, two_gpios, one_input, status_6813},
};

static uint32_t duration_us(const struct ltc *ltc, struct ltc_command command, unsigned mode)
{
    const uint32_t *const *times = rows[ltc->is_6813];
    const unsigned channel = command.operand;
    switch (command.op) {
    case OP_ADCV:
    case OP_ADOW:
    case OP_CVST:
        return times[channel == 0 ? ALL_CELLS : ONE_STEP][mode];
    case OP_ADOL:
        return times[ONE_STEP][mode];
    case OP_ADSTAT:
    case OP_ADSTATD:
    case OP_STATST:
        return times[channel == 0 ? ALL_STATUS : ONE_INPUT][mode];
    case OP_ADCVAX:
        return cells_and_gpios[mode];
    case OP_ADCVSC:
        return cells_and_sum[mode];
    case OP_DIAGN:
        return DIAGN_US;
    default:
        return times[channel == 0 ? ALL_AUX : channel <= 4 ? GPIO_PAIR : ONE_INPUT][mode];
    }
}

/* For chips that differ in their settings, this is the latest start with the longest duration. */
int64_t ltc_done_ns(const struct ltc *ltc, const struct ltc_chip *chips, unsigned n,
                    struct ltc_command command, int64_t now_ns)
{
    unsigned in_any = 0;
    unsigned in_all = UINT8_MAX;
    int64_t begin_ns = now_ns;
    for (const struct ltc_chip *chip = chips; n > 0; chip++, n--) {
        in_any |= chip->config[0][0];
        in_all &= chip->config[0][0];
        if (chip->reference_ns > begin_ns) {
            begin_ns = chip->reference_ns;
        }
    }
    const unsigned mode = ltc_mode(chips, command) & ~1U;
    const uint32_t plain_us = (in_all & LTC_ADCOPT) == 0 ? duration_us(ltc, command, mode) : 0;
    const uint32_t other_us = (in_any & LTC_ADCOPT) != 0 ? duration_us(ltc, command, mode + 1) : 0;
    uint32_t us = plain_us > other_us ? plain_us : other_us;
    if ((in_all & LTC_REFON) == 0) {
        begin_ns = now_ns + ltc->assume.reference_ns;
        us = command.op == OP_DIAGN ? COLD_DIAGN_US : us;
    }
    return begin_ns + (uint32_t)(us * 1000U);
}

/* 100 uA flows for two thirds of the time of one step. */
int32_t ltc_open_wire_step_uv(const struct ltc *ltc, unsigned mode)
{
    const int32_t filter_nf = ltc->in.filter_nf != 0 ? ltc->in.filter_nf : ltc->assume.filter_nf;
    const uint32_t uv = one_pair[mode] * 2 / 3 * 100000 / (uint32_t)afe_max(filter_nf, 1);
    return afe_clamp(uv, 0, AFE_LIMIT_UV);
}
