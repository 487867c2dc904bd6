#include "sim/hostport/wire/coding.h"

#include <math.h>

static const struct {
    size_t size;
    double min;
    double max;
} types[] = {
    [CODING_U8] = {1, 0, UINT8_MAX},
    [CODING_U16] = {2, 0, UINT16_MAX},
    [CODING_S16] = {2, INT16_MIN, INT16_MAX},
    [CODING_S32] = {4, INT32_MIN, INT32_MAX},
    [CODING_ANY_BIT] = {1, 0, 1},
    [CODING_NO_BIT] = {1, 0, 1},
};

size_t coding_size(struct coding coding)
{
    return types[coding.type].size;
}

double coding_read(struct coding coding, const uint8_t *bytes)
{
    if (coding.mask != 0) {
        return ((*bytes & coding.mask) != 0) == (coding.type == CODING_ANY_BIT);
    }
    double raw = 0;
    for (size_t i = 0; i < coding_size(coding); i++) {
        raw = 256 * raw + bytes[i];
    }
    raw += raw > types[coding.type].max ? 2 * types[coding.type].min : 0;
    /* Adding 0 turns a negative zero into a plain one. */
    return (raw - coding.bias) * coding.step + 0.0;
}

bool coding_fits(struct coding coding, double value)
{
    const double exact = value / coding.step + coding.bias;
    const double raw = round(exact);
    return fabs(exact - raw) < 1e-6 && raw >= types[coding.type].min &&
           raw <= types[coding.type].max;
}

void coding_write(struct coding coding, uint8_t *bytes, double value)
{
    if (coding.mask != 0) {
        const bool set = (value != 0) == (coding.type == CODING_ANY_BIT);
        *bytes = (uint8_t)(set ? *bytes | coding.mask : *bytes & ~coding.mask);
        return;
    }
    uint64_t raw = (uint64_t)llround(value / coding.step + coding.bias);
    for (size_t i = coding_size(coding); i-- > 0; raw >>= 8) {
        bytes[i] = (uint8_t)raw;
    }
}
