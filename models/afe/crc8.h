/* CRC-8 with the polynomial 0x07, from 0, most significant bit first. */
#ifndef MODELS_AFE_CRC8_H
#define MODELS_AFE_CRC8_H

#include <stddef.h>
#include <stdint.h>

extern const uint8_t afe_crc8_table[256];

static inline uint8_t afe_crc8_add(uint8_t crc, uint8_t byte)
{
    return afe_crc8_table[crc ^ byte];
}

static inline uint8_t afe_crc8(uint8_t crc, const uint8_t *bytes, size_t len)
{
    for (size_t i = 0; i < len; i++) {
        crc = afe_crc8_add(crc, bytes[i]);
    }
    return crc;
}

#endif
