/* 64-bit division out of 32-bit ones (Knuth's algorithm D, with 16-bit digits). */
#ifndef HIL_DONGLE_RP2040_CHIP_DIVIDE_H
#define HIL_DONGLE_RP2040_CHIP_DIVIDE_H

#include <stdint.h>

/* One digit of (*top, next) / divisor, whose highest bit is set. *top becomes the remainder. */
static inline uint32_t divide_digit(uint32_t *top, uint32_t next, uint32_t divisor)
{
    const uint32_t high = divisor >> 16;
    const uint32_t low = divisor & 0xFFFF;
    uint32_t digit = *top / high;
    for (uint32_t rest = *top - digit * high;
         rest <= 0xFFFF && (digit > 0xFFFF || digit * low > (rest << 16 | next)); rest += high) {
        digit--;
    }
    *top = (*top << 16 | next) - digit * divisor;
    return digit;
}

static inline uint32_t leading_zeros(uint32_t value)
{
    uint32_t n = 0;
#pragma GCC unroll 5
    for (uint32_t step = 16; step != 0; step /= 2) {
        if (value >> (32 - step) == 0) {
            value <<= step;
            n += step;
        }
    }
    return n;
}

/* (high, low) / divisor, where high < divisor. */
static inline uint32_t divide_long(uint32_t high, uint32_t low, uint32_t divisor)
{
    if (high == 0) {
        return low / divisor;
    }
    const uint32_t shift = leading_zeros(divisor);
    uint32_t top = high << shift | low >> 1 >> (31 - shift);
    const uint32_t first = divide_digit(&top, low << shift >> 16, divisor << shift);
    return first << 16 | divide_digit(&top, low << shift & 0xFFFF, divisor << shift);
}

static inline uint64_t divide_64(uint64_t dividend, uint64_t divisor)
{
    const uint32_t high = (uint32_t)(dividend >> 32);
    if (divisor >> 32 == 0) {
        const uint32_t small = (uint32_t)divisor;
        const uint32_t upper = high >= small ? high / small : 0;
        return (uint64_t)upper << 32 | divide_long(high - upper * small, (uint32_t)dividend, small);
    }
    /* The divisor's top 32 bits give a quotient that is right or one too large. */
    const uint32_t shift = leading_zeros((uint32_t)(divisor >> 32));
    const uint32_t estimate =
        divide_long(high >> 1, (uint32_t)(dividend >> 1), (uint32_t)(divisor << shift >> 32)) >>
        (31 - shift);
    const uint64_t below = estimate - (estimate != 0);
    return below + (dividend - below * divisor >= divisor);
}

#endif
