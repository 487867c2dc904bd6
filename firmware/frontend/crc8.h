/* CRC-8 with polynomial 0x07, which both the BQ76952 and the SH367309 use. */
#ifndef FIRMWARE_FRONTEND_CRC8_H
#define FIRMWARE_FRONTEND_CRC8_H

#include <stddef.h>
#include <stdint.h>

extern const uint8_t crc8_of_byte[256];

static inline uint8_t crc8_add(uint8_t crc, uint8_t byte)
{
    return crc8_of_byte[crc ^ byte];
}

static inline uint8_t crc8_add_all(uint8_t crc, const uint8_t *bytes, size_t len)
{
    for (size_t i = 0; i < len; i++) {
        crc = crc8_add(crc, bytes[i]);
    }
    return crc;
}

#endif
