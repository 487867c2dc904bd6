/* The staircase search, against a threshold that is known. */
#include "sim/verify/search.h"
#include "tests/support/test.h"

#define ALLOWED 5
#define FIRST   (-175)
#define LAST    250

/* Returns the number of staircases that it took. */
static int search_for(struct search *search, int threshold, size_t max_stairs)
{
    int n_staircases = 0;
    *search = search_begin(ALLOWED, FIRST, LAST);
    for (struct staircase next; (next = search_next(search, max_stairs)).count > 0;) {
        size_t n_quiet = 0;
        while (n_quiet < next.count && next.stairs[n_quiet] < threshold) {
            ck_assert(n_quiet == 0 || next.stairs[n_quiet] > next.stairs[n_quiet - 1]);
            n_quiet++;
        }
        ck_assert(next.stairs[0] >= FIRST && next.stairs[next.count - 1] <= LAST);
        search_learn(search, &next, n_quiet);
        ck_assert_int_lt(++n_staircases, 100);
    }
    return n_staircases;
}

START_TEST(every_threshold_is_bracketed_by_one_stair)
{
    const size_t max_stairs = _i == 0 ? STAIRCASE_MAX : (size_t)_i;
    for (int threshold = FIRST; threshold <= LAST + 1; threshold++) {
        struct search search;
        const int n_staircases = search_for(&search, threshold, max_stairs);
        ck_assert_int_eq(search.acts, threshold);
        ck_assert_int_eq(search.quiet, threshold - 1);
        ck_assert(max_stairs < STAIRCASE_MAX || n_staircases <= 5);
    }
}
END_TEST

START_TEST(a_threshold_within_tolerance_takes_one_trip)
{
    struct search search;
    ck_assert_int_eq(search_for(&search, _i, STAIRCASE_MAX), 1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_threshold_is_bracketed_by_one_stair, 0, 4);
    tcase_add_loop_test(tests, a_threshold_within_tolerance_takes_one_trip, 1 - ALLOWED,
                        ALLOWED + 1);
}
