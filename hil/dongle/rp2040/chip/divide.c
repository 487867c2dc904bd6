/* The quotients behind arithmetic.S's 64-bit entry points. */
#include "hil/dongle/rp2040/chip/divide.h"

uint64_t unsigned_quotient(uint64_t dividend, uint64_t divisor);
int64_t signed_quotient(int64_t dividend, int64_t divisor);

__attribute__((noinline)) uint64_t unsigned_quotient(uint64_t dividend, uint64_t divisor)
{
    return divide_64(dividend, divisor);
}

static uint64_t magnitude(int64_t value)
{
    return value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
}

int64_t signed_quotient(int64_t dividend, int64_t divisor)
{
    const uint64_t quotient = unsigned_quotient(magnitude(dividend), magnitude(divisor));
    return (int64_t)((dividend ^ divisor) < 0 ? 0 - quotient : quotient);
}
