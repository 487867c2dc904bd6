/* Decodes a command, and computes PEC15. */
#include "models/afe/ltc681x/protocol.h"

#include "models/afe/integer.h"

#define HIGH_CODES 0x710U
#define MODE_BITS  (3U << LTC_MD_SHIFT)

struct plain {
    uint8_t op;
    uint8_t group;
    bool only_6813;
};

static const struct plain low_codes[] = {
    [0x01] = {OP_WRITE, GROUP_CFGA, false},
    [0x02] = {OP_READ, GROUP_CFGA, false},
    [0x04] = {OP_READ, GROUP_CVA, false},
    [0x06] = {OP_READ, GROUP_CVA + 1, false},
    [0x08] = {OP_READ, GROUP_CVA + 2, false},
    [0x09] = {OP_READ, GROUP_CVA + 4, true},
    [0x0A] = {OP_READ, GROUP_CVA + 3, false},
    [0x0B] = {OP_READ, GROUP_CVA + 5, true},
    [0x0C] = {OP_READ, GROUP_AUXA, false},
    [0x0D] = {OP_READ, GROUP_AUXC, true},
    [0x0E] = {OP_READ, GROUP_AUXB, false},
    [0x0F] = {OP_READ, GROUP_AUXD, true},
    [0x10] = {OP_READ, GROUP_STATA, false},
    [0x12] = {OP_READ, GROUP_STATB, false},
    [0x14] = {OP_WRITE, GROUP_SCTRL, false},
    [0x16] = {OP_READ, GROUP_SCTRL, false},
    [0x18] = {OP_CLRSCTRL, 0, false},
    [0x19] = {OP_STSCTRL, 0, false},
    [0x1C] = {OP_WRITE, GROUP_PSB, true},
    [0x1E] = {OP_READ, GROUP_PSB, true},
    [0x20] = {OP_WRITE, GROUP_PWM, false},
    [0x22] = {OP_READ, GROUP_PWM, false},
    [0x24] = {OP_WRITE, GROUP_CFGB, true},
    [0x26] = {OP_READ, GROUP_CFGB, true},
    [0x28] = {OP_MUTE, 0, true},
    [0x29] = {OP_UNMUTE, 0, true},
};

static const struct plain high_codes[] = {
    [0x711 - HIGH_CODES] = {OP_CLRCELL, 0, false},
    [0x712 - HIGH_CODES] = {OP_CLRAUX, 0, false},
    [0x713 - HIGH_CODES] = {OP_CLRSTAT, 0, false},
    [0x714 - HIGH_CODES] = {OP_PLADC, 0, false},
    [0x715 - HIGH_CODES] = {OP_DIAGN, 0, false},
    [0x721 - HIGH_CODES] = {OP_WRITE, GROUP_COMM, false},
    [0x722 - HIGH_CODES] = {OP_READ, GROUP_COMM, false},
    [0x723 - HIGH_CODES] = {OP_STCOMM, 0, false},
};

static const struct conversion {
    uint16_t code;
    uint8_t options;
    uint8_t last_channel;
    uint8_t op;
} conversions[] = {
    {0x260, LTC_DCP | LTC_CHANNEL, 6, OP_ADCV},
    {0x228, LTC_PUP | LTC_DCP | LTC_CHANNEL, 6, OP_ADOW},
    {0x460, LTC_CHANNEL, 6, OP_ADAX},
    {0x468, LTC_CHANNEL, 4, OP_ADSTAT},
    {0x46F, LTC_DCP, 0, OP_ADCVAX},
    {0x467, LTC_DCP, 0, OP_ADCVSC},
    {0x201, LTC_DCP, 0, OP_ADOL},
    {0x400, LTC_CHANNEL, 6, OP_ADAXD},
    {0x408, LTC_CHANNEL, 4, OP_ADSTATD},
    {0x410, LTC_PUP | LTC_CHANNEL, 6, OP_AXOW},
    {0x227, 0, 0, OP_CVST},
    {0x247, 0, 0, OP_CVST},
    {0x427, 0, 0, OP_AXST},
    {0x447, 0, 0, OP_AXST},
    {0x42F, 0, 0, OP_STATST},
    {0x44F, 0, 0, OP_STATST},
};

static struct ltc_command decode_conversion(uint16_t code, bool is_6813)
{
    const unsigned bare = code & ~MODE_BITS;
    for (const struct conversion *row = conversions; row < conversions + AFE_COUNT(conversions);
         row++) {
        const uint8_t channel = bare & row->options & LTC_CHANNEL;
        if ((bare & ~(unsigned)row->options) == row->code && channel <= row->last_channel &&
            (is_6813 || row->op != OP_AXOW)) {
            return (struct ltc_command){code, row->op, channel};
        }
    }
    return (struct ltc_command){code, OP_UNKNOWN, 0};
}

struct ltc_command ltc_decode(const uint8_t *bytes, bool is_6813)
{
    const uint16_t code = (uint16_t)(bytes[0] << 8 | bytes[1]);
    const struct plain *row = code < AFE_COUNT(low_codes) ? &low_codes[code]
                              : code - HIGH_CODES < AFE_COUNT(high_codes)
                                  ? &high_codes[code - HIGH_CODES]
                                  : NULL;
    if (row == NULL || row->op == OP_UNKNOWN || (row->only_6813 && !is_6813)) {
        return decode_conversion(code, is_6813);
    }
    return (struct ltc_command){code, row->op, row->group};
}

/* The register is kept one bit to the left, as it is sent; so is the polynomial, 0x4599. */
#define PEC_START  0x0020U
#define PEC_BIT(r) ((((r) << 1) ^ ((r) >> 15) * 0x8B32U) & 0xFFFFU)
#define PEC_1(n)   PEC_BIT(PEC_BIT(PEC_BIT(PEC_BIT((n) << 12))))
#define PEC_4(n)   PEC_1(n), PEC_1((n) + 1), PEC_1((n) + 2), PEC_1((n) + 3)

void ltc_pec(const uint8_t *bytes, size_t len, uint8_t *pec)
{
    static const uint16_t by_nibble[16] = {PEC_4(0U), PEC_4(4U), PEC_4(8U), PEC_4(12U)};
    uint16_t remainder = PEC_START;
    for (size_t i = 0; i < len; i++) {
        remainder ^= (uint16_t)(bytes[i] << 8);
        remainder = (uint16_t)(remainder << 4 ^ by_nibble[remainder >> 12]);
        remainder = (uint16_t)(remainder << 4 ^ by_nibble[remainder >> 12]);
    }
    pec[0] = (uint8_t)(remainder >> 8);
    pec[1] = (uint8_t)remainder;
}

bool ltc_pec_follows(const uint8_t *bytes, size_t len)
{
    uint8_t pec[2];
    ltc_pec(bytes, len, pec);
    return bytes[len] == pec[0] && bytes[len + 1] == pec[1];
}
