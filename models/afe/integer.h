/* Integer arithmetic that the emulators share. Right shifts of negative values are arithmetic. */
#ifndef MODELS_AFE_INTEGER_H
#define MODELS_AFE_INTEGER_H

#include <stddef.h>
#include <stdint.h>

#define AFE_COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define AFE_US INT64_C(1000)
#define AFE_MS INT64_C(1000000)
#define AFE_S  INT64_C(1000000000)

static inline int32_t afe_clamp(int64_t value, int32_t low, int32_t high)
{
    return (int32_t)(value < low ? low : value > high ? high : value);
}

static inline int32_t afe_saturate16(int64_t value)
{
    return afe_clamp(value, INT16_MIN, INT16_MAX);
}

static inline int32_t afe_abs(int32_t value)
{
    return value < 0 ? -value : value;
}

static inline int32_t afe_min(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static inline int32_t afe_max(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

/* Both round to the nearest. The divisor is positive, and so is the number of bits. */
static inline int64_t afe_divide(int64_t value, int64_t divisor)
{
    return (value + (value < 0 ? -divisor : divisor) / 2) / divisor;
}

static inline int64_t afe_shift(int64_t value, unsigned bits)
{
    return (value + (INT64_C(1) << (bits - 1))) >> bits;
}

/* Uniform within +-limit. A hash and not a sequence, so the order of asking does not matter. */
static inline int32_t afe_error(uint32_t seed, uint32_t key, int32_t limit)
{
    uint32_t mixed = (key * 0x9E3779B1U) ^ seed;
    mixed = (mixed ^ (mixed >> 16)) * 0x85EBCA6BU;
    mixed = (mixed ^ (mixed >> 13)) * 0xC2B2AE35U;
    return (int32_t)(((int64_t)(int32_t)mixed * limit) >> 31);
}

/* Stores the low bytes of value, little endian. */
static inline void afe_put(uint8_t *bytes, size_t size, int64_t value)
{
    for (size_t i = 0; i < size; i++) {
        bytes[i] = (uint8_t)((uint64_t)value >> (8 * i));
    }
}

static inline uint16_t afe_get16(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

static inline uint32_t afe_get32(const uint8_t *bytes)
{
    return afe_get16(bytes) | (uint32_t)afe_get16(bytes + 2) << 16;
}

#endif
