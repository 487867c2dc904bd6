#include "internal.h"

#define CRC_32_POLYNOMIAL 0x04C11DB7U

CRC_TypeDef stm32_crc = {UINT32_MAX, UINT32_MAX, CRC_32_POLYNOMIAL, 0, 0, false};

static uint32_t low_bits(uint32_t value, uint32_t bits)
{
    return (uint32_t)(value & (((uint64_t)1 << bits) - 1));
}

/* Like ST's, it leaves the running value as it is, so a new InitValue counts from the next reset.
 */
__weak HAL_StatusTypeDef HAL_CRC_Init(CRC_HandleTypeDef *crc)
{
    const CRC_InitTypeDef *init = &crc->Init;
    CRC_TypeDef unit = {stm32_crc.value, UINT32_MAX, CRC_32_POLYNOMIAL, 32, 0, false};
    if (!stm32_has(STM32_FIXED_CRC)) {
        if (init->DefaultPolynomialUse != DEFAULT_POLYNOMIAL_ENABLE) {
            unit.polynomial = init->GeneratingPolynomial;
            unit.bits = init->CRCLength != CRC_POLYLENGTH_32B ? init->CRCLength : 32;
        }
        if (init->DefaultInitValueUse != DEFAULT_INIT_VALUE_ENABLE) {
            unit.initial = init->InitValue;
        }
        unit.inverted_bits = init->InputDataInversionMode;
        unit.inverts_result = init->OutputDataInversionMode != CRC_OUTPUTDATA_INVERSION_DISABLE;
    }
    if (crc->Instance != CRC || unit.bits > 32 || unit.polynomial % 2 == 0 ||
        low_bits(unit.polynomial, unit.bits) != unit.polynomial) {
        return HAL_ERROR;
    }
    if (stm32_crc.bits == 0) {
        HAL_CRC_MspInit(crc);
    }
    stm32_crc = unit;
    return HAL_OK;
}

__weak HAL_StatusTypeDef HAL_CRC_DeInit(CRC_HandleTypeDef *crc)
{
    stm32_crc.value = stm32_crc.initial;
    stm32_crc.bits = 0;
    HAL_CRC_MspDeInit(crc);
    return HAL_OK;
}

/* One store to the data register, whose highest bit goes first. An inversion turns each of its
 * groups of bits round. */
static void feed_crc(CRC_TypeDef *unit, uint32_t data, uint32_t bits)
{
    const uint32_t group = unit->inverted_bits < bits ? unit->inverted_bits : bits;
    for (uint32_t bit = bits; bit-- > 0;) {
        const uint32_t from = group > 0 ? bit ^ (group - 1) : bit;
        const bool differs = ((unit->value >> (unit->bits - 1) ^ data >> from) & 1) != 0;
        unit->value = unit->value << 1 ^ (differs ? unit->polynomial : 0);
    }
}

static uint32_t crc_result(const CRC_TypeDef *unit)
{
    uint32_t mirrored = 0;
    for (uint32_t bit = 0; bit < unit->bits; bit++) {
        mirrored = mirrored << 1 | (unit->value >> bit & 1);
    }
    return unit->inverts_result ? mirrored : low_bits(unit->value, unit->bits);
}

/* Narrow items are packed into as few stores as will hold them, the first item highest. */
__weak uint32_t HAL_CRC_Accumulate(CRC_HandleTypeDef *crc, const void *data, uint32_t len)
{
    const size_t width = stm32_has(STM32_FIXED_CRC) ? 4 : crc->InputDataFormat / 8;
    if (stm32_crc.bits == 0 || (width != 1 && width != 2 && width != 4)) {
        stm32_fail("the CRC unit is used before HAL_CRC_Init, or without an InputDataFormat");
    }
    const uint8_t *bytes = (const uint8_t *)data;
    const size_t end = len * width;
    for (size_t at = 0; at < end;) {
        const uint32_t n_bytes = end - at >= 4 ? 4 : end - at >= 2 ? 2 : 1;
        uint32_t store = 0;
        for (uint32_t i = 0; i < n_bytes; i++) {
            store = store << 8 | bytes[at++ ^ (width - 1)];
        }
        feed_crc(CRC, store, 8 * n_bytes);
    }
    packsim_delay_us(1);
    return crc_result(CRC);
}

__weak uint32_t HAL_CRC_Calculate(CRC_HandleTypeDef *crc, const void *data, uint32_t len)
{
    stm32_crc.value = stm32_crc.initial;
    return HAL_CRC_Accumulate(crc, data, len);
}

STM32_CALLBACK(HAL_CRC_MspInit, CRC_HandleTypeDef *)
STM32_CALLBACK(HAL_CRC_MspDeInit, CRC_HandleTypeDef *)
