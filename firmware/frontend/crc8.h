/* CRC-8 with polynomial 0x07, which both the BQ76952 and the SH367309 use. */
#ifndef FIRMWARE_FRONTEND_CRC8_H
#define FIRMWARE_FRONTEND_CRC8_H

#include <stddef.h>
#include <stdint.h>

/* As x^8 = x^2 + x + 1, a step is that product, folded once. */
static inline uint8_t crc8_add(uint8_t crc, uint8_t byte)
{
    const uint32_t sum = (uint32_t)crc ^ byte;
    const uint32_t product = sum ^ (sum << 1) ^ (sum << 2);
    const uint32_t carry = product >> 8;
    return (uint8_t)(product ^ carry ^ (carry << 1) ^ (carry << 2));
}

static inline uint8_t crc8_add_all(uint8_t crc, const uint8_t *bytes, size_t len)
{
    for (size_t i = 0; i < len; i++) {
        crc = crc8_add(crc, bytes[i]);
    }
    return crc;
}

#endif
