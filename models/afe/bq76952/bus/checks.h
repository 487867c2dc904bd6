/* The CRC of both buses, and the checksum of the transfer buffer. */
#ifndef MODELS_AFE_BQ76952_BUS_CHECKS_H
#define MODELS_AFE_BQ76952_BUS_CHECKS_H

#include <stddef.h>
#include <stdint.h>

extern const uint8_t bq_crc_table[256];

/* CRC-8 with the polynomial 0x07, from 0, most significant bit first. */
static inline uint8_t bq_crc(const uint8_t *bytes, size_t len)
{
    uint8_t crc = 0;
    for (size_t i = 0; i < len; i++) {
        crc = bq_crc_table[crc ^ bytes[i]];
    }
    return crc;
}

uint8_t bq_checksum(uint16_t code, const uint8_t *data, size_t len);

#endif
