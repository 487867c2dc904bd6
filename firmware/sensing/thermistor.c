/* T = T25 B / (B + T25 ln(R / R25)), with logarithms in 16.16 fixed point. */
#include "firmware/sensing/thermistor.h"

#include "firmware/sensing/readable.h"

#define ONE           65536
#define T25_CENTIK    29815
#define ZERO_C_CENTIK 27315
#define T25_LN2_MILLI 206662 /* 298.15 K * ln 2 */

/* Each squaring of the mantissa gives one more bit. value > 0. */
static int32_t log2_fixed(uint32_t value)
{
    int32_t result = 31;
    for (; value < UINT32_C(1) << 31; value <<= 1) {
        result--;
    }
    uint32_t mantissa = value >> 16; /* 1.15 */
    for (int bit = 0; bit < 16; bit++) {
        mantissa = mantissa * mantissa >> 15;
        const uint32_t carry = mantissa >> 16;
        mantissa >>= carry;
        result = 2 * result + (int32_t)carry;
    }
    return result;
}

bool thermistor_decic(uint32_t ohm, int32_t r25_ohm, int32_t beta_k, int32_t *decic)
{
    if (ohm == 0) {
        return false;
    }
    const int64_t octaves = log2_fixed(ohm) - log2_fixed((uint32_t)r25_ohm);
    const int64_t beta = (int64_t)beta_k * ONE;
    const int64_t divisor = beta + octaves * T25_LN2_MILLI / 1000;
    if (divisor < beta / 2) {
        return false;
    }
    const int32_t centic = (int32_t)(T25_CENTIK * beta / divisor) - ZERO_C_CENTIK;
    *decic = (centic + (centic < 0 ? -5 : 5)) / 10;
    return *decic >= COLDEST_DECIC && *decic <= HOTTEST_DECIC;
}
