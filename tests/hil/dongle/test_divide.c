/* The firmware's 64-bit division, against the host's. */
#include "hil/dongle/rp2040/chip/divide.h"
#include "models/random.h"
#include "tests/support/test.h"

/* Of any length, and often with long runs of equal bits, where the estimates go wrong. */
static uint64_t operand(struct rng *rng)
{
    const uint64_t shape = rng_next(rng);
    const uint64_t run = UINT64_MAX >> (shape >> 8 & 63) << (shape >> 16 & 63);
    const uint64_t bits = rng_next(rng);
    return ((shape & 1) == 0   ? bits
            : (shape & 2) == 0 ? bits | run
                               : bits & ~run) >>
           (shape >> 24 & 63);
}

START_TEST(quotients_agree_with_the_hosts)
{
    struct rng rng = rng_seeded(1, RNG_AFE);
    for (int i = 0; i < 2000000; i++) {
        const uint64_t divisor = operand(&rng);
        const uint64_t dividend = i % 4 == 0 ? divisor * operand(&rng) - i % 3 : operand(&rng);
        if (divisor != 0 && divide_64(dividend, divisor) != dividend / divisor) {
            ck_abort_msg("%ju / %ju", (uintmax_t)dividend, (uintmax_t)divisor);
        }
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, quotients_agree_with_the_hosts);
}
