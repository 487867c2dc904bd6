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

static inline int32_t lesser(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static inline int32_t greater(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

static inline int32_t distance(int32_t a, int32_t b)
{
    return a > b ? a - b : b - a;
}

#endif
