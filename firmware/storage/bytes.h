/* Integers as bytes, high byte first. Each put returns the place after what it wrote. */
#ifndef FIRMWARE_STORAGE_BYTES_H
#define FIRMWARE_STORAGE_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

uint8_t *put8(uint8_t *at, uint32_t value);
uint8_t *put16(uint8_t *at, uint32_t value);
uint8_t *put32(uint8_t *at, uint32_t value);
uint8_t *put_zeros(uint8_t *at, size_t len);
/* Cut or padded to len. */
uint8_t *put_text(uint8_t *at, const char *text, size_t len, char pad);
/* 16 bits of value / unit, rounded and saturated. */
uint8_t *put_unsigned(uint8_t *at, int32_t value, int32_t unit);
uint8_t *put_signed(uint8_t *at, int32_t value, int32_t unit);

uint16_t get16(const uint8_t *at);
uint32_t get32(const uint8_t *at);

/* Halves go away from zero. unit is positive. */
int32_t divide_rounded(int32_t value, int32_t unit);

/* Bit 0 is the lowest of the first byte. */
bool bit_get(const uint8_t *bytes, size_t bit);
void bit_put(uint8_t *bytes, size_t bit, bool on);

/* zlib's. Start with 0, and pass each result on to continue. */
uint32_t crc32_add(uint32_t crc, const void *bytes, size_t len);

#endif
