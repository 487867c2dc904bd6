/* Host access to data memory, and putting it into force. */
#include "models/afe/bq76952/memory.h"

/* The byte of factory trim behind an address that holds part of a gain of 0, or else the byte. */
static uint8_t trimmed(const struct bq *bq, unsigned address)
{
    const unsigned word = address & ~1U;
    if (word > DM_ADC_GAIN || afe_get16(&bq->stored[word - DM_START]) != 0) {
        return bq->stored[address - DM_START];
    }
    const unsigned trim = word < DM_PACK_GAIN  ? BQ_CELL_TRIM
                          : word < DM_ADC_GAIN ? BQ_DIVIDER_TRIM
                                               : BQ_ADC_TRIM;
    return (uint8_t)(trim >> (8 * (address & 1)));
}

void bq_memory_apply(struct bq *bq)
{
    for (unsigned i = 0; i < BQ_MEMORY_SIZE; i++) {
        bq->settings[i] = trimmed(bq, DM_START + i);
    }
}

void bq_memory_read(const struct bq *bq, unsigned address, uint8_t *bytes)
{
    for (unsigned i = 0; i < BQ_BUFFER_SIZE; i++) {
        bytes[i] = bq->power.mode == MODE_CONFIG ? bq->stored[address + i - DM_START]
                                                 : trimmed(bq, address + i);
    }
}

void bq_memory_write(struct bq *bq, unsigned address, const uint8_t *bytes, size_t len)
{
    for (unsigned i = 0; i < len && address + i < DM_END && !bq->in.drops_settings; i++) {
        bq->stored[address + i - DM_START] = bytes[i];
    }
}

int32_t bq_f4(const struct bq *bq, unsigned address, int fraction_bits)
{
    const uint32_t bits = bq_u4(bq, address);
    const int64_t mantissa = (bits & 0x7FFFFF) | 0x800000;
    const int shift = (int)(bits >> 23 & 0xFF) - 127 - 23 + fraction_bits;
    const int64_t magnitude = shift >= 0 ? mantissa << afe_min(shift, 8)
                                         : afe_shift(mantissa, (unsigned)afe_min(-shift, 32));
    return afe_clamp(bits >> 31 ? -magnitude : magnitude, -INT32_MAX, INT32_MAX);
}
