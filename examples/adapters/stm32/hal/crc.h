/* The CRC unit. A length's, a format's or an inversion's name stands for its bits. */
#ifndef PACKSIM_STM32_CRC_H
#define PACKSIM_STM32_CRC_H

#include "core.h"

typedef struct {
    uint32_t value, initial, polynomial, bits; /* bits is 0 until HAL_CRC_Init */
    uint32_t inverted_bits;
    bool inverts_result;
} CRC_TypeDef;

extern CRC_TypeDef stm32_crc;
#define CRC (&stm32_crc)

enum {
    DEFAULT_POLYNOMIAL_ENABLE = 0,
    DEFAULT_POLYNOMIAL_DISABLE = 1,
    DEFAULT_INIT_VALUE_ENABLE = 0,
    DEFAULT_INIT_VALUE_DISABLE = 1,
    CRC_POLYLENGTH_7B = 7,
    CRC_POLYLENGTH_8B = 8,
    CRC_POLYLENGTH_16B = 16,
    CRC_POLYLENGTH_32B = 0, /* as on the chip, what a handle has unless it says otherwise */
    CRC_INPUTDATA_FORMAT_BYTES = 8,
    CRC_INPUTDATA_FORMAT_HALFWORDS = 16,
    CRC_INPUTDATA_FORMAT_WORDS = 32,
    CRC_INPUTDATA_INVERSION_NONE = 0,
    CRC_INPUTDATA_INVERSION_BYTE = 8,
    CRC_INPUTDATA_INVERSION_HALFWORD = 16,
    CRC_INPUTDATA_INVERSION_WORD = 32,
    CRC_OUTPUTDATA_INVERSION_DISABLE = 0,
    CRC_OUTPUTDATA_INVERSION_ENABLE = 1,
};

typedef struct {
    uint32_t DefaultPolynomialUse, DefaultInitValueUse, GeneratingPolynomial, CRCLength, InitValue,
        InputDataInversionMode, OutputDataInversionMode;
} CRC_InitTypeDef;

/* An F1 or F4 has only the Instance: its unit takes words, with the default polynomial. */
typedef struct {
    CRC_TypeDef *Instance;
    CRC_InitTypeDef Init;
    uint32_t InputDataFormat;
} CRC_HandleTypeDef;

/* It refuses a polynomial that is even, or wider than CRCLength. */
HAL_StatusTypeDef HAL_CRC_Init(CRC_HandleTypeDef *crc);
HAL_StatusTypeDef HAL_CRC_DeInit(CRC_HandleTypeDef *crc);
/* len is in units of InputDataFormat. */
uint32_t HAL_CRC_Calculate(CRC_HandleTypeDef *crc, const void *data, uint32_t len);
uint32_t HAL_CRC_Accumulate(CRC_HandleTypeDef *crc, const void *data, uint32_t len);
#define __HAL_CRC_DR_RESET(crc) ((void)((crc)->Instance->value = (crc)->Instance->initial))

void HAL_CRC_MspInit(CRC_HandleTypeDef *handle);
void HAL_CRC_MspDeInit(CRC_HandleTypeDef *handle);

#endif
