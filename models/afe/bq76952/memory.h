/* Data memory: the host's copy, and the settings in force. */
#ifndef MODELS_AFE_BQ76952_MEMORY_H
#define MODELS_AFE_BQ76952_MEMORY_H

#include "models/afe/bq76952/state.h"

/* Factory trims, which stand in for a stored gain of 0. */
#define BQ_CELL_TRIM    12120
#define BQ_DIVIDER_TRIM 33750
#define BQ_ADC_TRIM     4040

/* Expects zeroed memory. */
void bq_memory_load_defaults(struct bq *bq);
void bq_memory_apply(struct bq *bq);
/* Fills a whole transfer buffer. */
void bq_memory_read(const struct bq *bq, unsigned address, uint8_t *bytes);
void bq_memory_write(struct bq *bq, unsigned address, const uint8_t *bytes, size_t len);

/* An IEEE-754 single times 2^fraction_bits, saturated. */
int32_t bq_f4(const struct bq *bq, unsigned address, int fraction_bits);

static inline int32_t bq_u1(const struct bq *bq, unsigned address)
{
    return bq->settings[address - DM_START];
}

static inline int32_t bq_i1(const struct bq *bq, unsigned address)
{
    return (bq_u1(bq, address) ^ 0x80) - 0x80;
}

static inline int32_t bq_u2(const struct bq *bq, unsigned address)
{
    return afe_get16(&bq->settings[address - DM_START]);
}

static inline int32_t bq_i2(const struct bq *bq, unsigned address)
{
    return (int16_t)bq_u2(bq, address);
}

static inline uint32_t bq_u4(const struct bq *bq, unsigned address)
{
    return afe_get32(&bq->settings[address - DM_START]);
}

static inline bool bq_option(const struct bq *bq, unsigned address, int32_t bit)
{
    return (bq_u2(bq, address) & bit) != 0;
}

/* Three bytes laid out like Safety A, B and C. */
static inline uint32_t bq_fault_mask(const struct bq *bq, unsigned address)
{
    return bq_u4(bq, address) & 0xFFFFFFU;
}

static inline int32_t bq_decikelvin(int32_t celsius)
{
    return celsius * 10 + 2732;
}

static inline uint16_t bq_marked_cells(const struct bq *bq)
{
    const int32_t mode = bq_u2(bq, DM_VCELL_MODE);
    return (uint16_t)(mode != 0 ? mode : 0xFFFF);
}

/* SPI takes CFETOFF for chip select and HDQ for MOSI. */
static inline int32_t bq_pin_config(const struct bq *bq, unsigned pin)
{
    const bool taken = (pin == PIN_CFETOFF || pin == PIN_HDQ) && bq_uses_spi(bq);
    return taken ? PIN_UNUSED : bq_u1(bq, DM_PIN_CONFIG + pin);
}

static inline bool bq_pin_is(const struct bq *bq, unsigned pin, enum bq_pin_function function)
{
    return (bq_pin_config(bq, pin) & 3) == (int32_t)function;
}

#endif
