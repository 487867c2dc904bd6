/* Small helpers for tables, masks and ranges. */
#ifndef FIRMWARE_CORE_BITS_H
#define FIRMWARE_CORE_BITS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))
#define BIT(n)        (UINT32_C(1) << (n))

static inline uint32_t with_bits(uint32_t word, uint32_t mask, bool on)
{
    return on ? word | mask : word & ~mask;
}

/* For a mask of several words. */
static inline bool bit_in(const uint32_t *words, size_t index)
{
    return (words[index / 32] & BIT(index % 32)) != 0;
}

static inline void set_bit_in(uint32_t *words, size_t index, bool on)
{
    words[index / 32] = with_bits(words[index / 32], BIT(index % 32), on);
}

static inline int32_t lesser(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static inline int32_t greater(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

static inline int32_t clamp(int32_t value, int32_t low, int32_t high)
{
    return lesser(greater(value, low), high);
}

static inline int32_t part_of(int32_t whole, int32_t permille)
{
    return (int32_t)((int64_t)whole * permille / 1000);
}

/* Rounded. part is not negative. */
static inline int32_t permille_of(int32_t part, int32_t whole)
{
    return (int32_t)(((int64_t)part * 1000 + whole / 2) / whole);
}

static inline int32_t distance(int32_t a, int32_t b)
{
    return a > b ? a - b : b - a;
}

#endif
