/* Seeded random numbers. */
#include "models/random.h"
#include "tests/models/rig.h"

/* The published outputs of the reference SplitMix64 for the state 1234567. */
START_TEST(the_generator_is_splitmix64)
{
    struct rng rng = {1234567};
    ck_assert_uint_eq(rng_next(&rng), 6457827717110365317U);
    ck_assert_uint_eq(rng_next(&rng), 3203168211198807973U);
    ck_assert_uint_eq(rng_next(&rng), 9817491932198370423U);
}

START_TEST(neighbouring_seeds_and_streams_share_no_numbers)
{
    uint64_t drawn[8 * RNG_TESTS * 8];
    int n = 0;
    for (uint64_t seed = 0; seed < 8; seed++) {
        for (enum rng_stream stream = RNG_CELLS; stream <= RNG_TESTS; stream++) {
            struct rng rng = rng_seeded(seed, stream);
            for (int i = 0; i < 8; i++) {
                drawn[n++] = rng_next(&rng);
            }
        }
    }
    int n_equal = 0;
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < i; j++) {
            n_equal += drawn[i] == drawn[j];
        }
    }
    ck_assert_int_eq(n_equal, 0);
}

START_TEST(symmetric_numbers_fill_their_range_evenly)
{
    struct rng rng = rng_seeded(1, RNG_TESTS);
    int tenths[10] = {0};
    for (int i = 0; i < 100000; i++) {
        const double x = rng_symmetric(&rng);
        if (!(x >= -1 && x < 1)) {
            ck_abort_msg("%g is out of range", x);
        }
        tenths[(int)((x + 1) * 5)]++;
    }
    for (int i = 0; i < 10; i++) {
        assert_near(tenths[i], 10000, 4 * sqrt(100000 * 0.1 * 0.9));
    }
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_generator_is_splitmix64);
    tcase_add_test(tests, neighbouring_seeds_and_streams_share_no_numbers);
    tcase_add_test(tests, symmetric_numbers_fill_their_range_evenly);
}
