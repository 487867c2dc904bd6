/* The CRC unit, set up for well-known CRCs. */
#include "cube.h"

const struct wire wires[] = {{WIRE_END, 0, 0}};

#define OWN(polynomial, length, initial, reflects)                                                 \
    {                                                                                              \
        DEFAULT_POLYNOMIAL_DISABLE, DEFAULT_INIT_VALUE_DISABLE, polynomial, length, initial,       \
            (reflects) ? CRC_INPUTDATA_INVERSION_BYTE : CRC_INPUTDATA_INVERSION_NONE, reflects     \
    }

int main(void)
{
    static const CRC_InitTypeDef kinds[] = {
        {0},
        OWN(0x04C11DB7, CRC_POLYLENGTH_32B, 0xFFFFFFFF, true),
        OWN(0x8005, CRC_POLYLENGTH_16B, 0xFFFF, true),
        OWN(0x07, CRC_POLYLENGTH_8B, 0, false),
        OWN(0x09, CRC_POLYLENGTH_7B, 0, false),
        OWN(0x107, CRC_POLYLENGTH_8B, 0, false),
    };
    static const uint32_t word = 0x12345678;
    CRC_HandleTypeDef crc = {CRC, {0}, CRC_INPUTDATA_FORMAT_WORDS};
    __HAL_RCC_CRC_CLK_ENABLE();
    HAL_Init();
    HAL_CRC_Init(&crc);
    say("%X", HAL_CRC_Calculate(&crc, &word, 1));
    crc.InputDataFormat = CRC_INPUTDATA_FORMAT_HALFWORDS;
    if (stm32_part.family == STM32_FAMILY_F1_SMALL) {
        say("%X", HAL_CRC_Calculate(&crc, &word, 1));
        rest();
    }
    say("%X", HAL_CRC_Calculate(&crc, (const uint16_t[]){0x1234, 0x5678}, 2));
    crc.InputDataFormat = CRC_INPUTDATA_FORMAT_BYTES;
    for (size_t i = 0; i < sizeof kinds / sizeof kinds[0]; i++) {
        crc.Init = kinds[i];
        if (HAL_CRC_Init(&crc) == HAL_OK) {
            HAL_CRC_Calculate(&crc, "1234567", 7);
            say("%X", HAL_CRC_Accumulate(&crc, "89", 2));
        }
    }
    rest();
}

STM32_FIRMWARE(main);
