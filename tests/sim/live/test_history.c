/* A signal's past: thinned on its way in, bounded in memory, and with no spike lost. */
#include <math.h>

#include "models/random.h"
#include "sim/live/history/csv.h"
#include "sim/live/history/sampler.h"
#include "tests/support/test.h"

#define HOUR_NS (3600 * NS_PER_S)

static void feed(struct sampler *sampler, struct history *history, int64_t time_ns, double value)
{
    struct corner corners[2];
    const int count = sampler_feed(sampler, (struct corner){time_ns, value}, corners);
    for (int i = 0; i < count; i++) {
        history_add(history, corners[i].time_ns, (float)corners[i].value);
    }
    history_extend(history, time_ns, (float)value);
}

static double wave(int64_t time_ns)
{
    return 3.3 + 0.1 * sin(to_seconds(time_ns)) + (time_ns > 5 * NS_PER_S ? 0.2 : 0);
}

START_TEST(lines_between_corners_stay_within_the_tolerance_of_every_sample)
{
    struct sampler sampler = {.tolerance = 1e-3};
    struct history history = {.limit = 10000};
    for (int64_t time_ns = 0; time_ns <= 10 * NS_PER_S; time_ns += NS_PER_MS) {
        feed(&sampler, &history, time_ns, wave(time_ns));
    }
    for (int64_t time_ns = 0; time_ns <= 10 * NS_PER_S; time_ns += NS_PER_MS) {
        ck_assert_double_eq_tol(history_value(&history, time_ns), wave(time_ns), 1.001e-3);
    }
    /* A chord of this sine strays by 1 mV after 0.28 s at the least. */
    ck_assert_uint_lt(history.count, 45);
    history_free(&history);
}

START_TEST(a_step_keeps_both_of_its_sides)
{
    struct sampler sampler = {.tolerance = 1e-3};
    struct history history = {.limit = 100};
    feed(&sampler, &history, 0, 1);
    feed(&sampler, &history, 1000, 1);
    feed(&sampler, &history, 1000, 5);
    feed(&sampler, &history, 2000, 5);
    ck_assert_double_eq(history_value(&history, 999), 1);
    ck_assert_double_eq(history_value(&history, 1000), 5);
    ck_assert(isnan(history_value(&history, 2001)));
    history_free(&history);
}

/* Ten hours of noise, 700 times what fits, after a 300 us triangle of 2000 A. */
START_TEST(an_old_spike_keeps_its_height_and_its_shape_in_bounded_memory)
{
    struct history history = {.limit = 512};
    struct rng rng = rng_seeded(1, RNG_ADC);
    const int64_t spike_ns = 60 * NS_PER_S;
    for (int64_t time_ns = 0; time_ns <= 10 * HOUR_NS; time_ns += 100 * NS_PER_MS) {
        history_add(&history, time_ns, (float)rng_symmetric(&rng));
        if (time_ns == spike_ns) {
            history_add(&history, time_ns + 300 * NS_PER_US, -2000);
            history_add(&history, time_ns + 300 * NS_PER_US, 0);
        }
    }
    ck_assert_uint_le(history.n_allocated, 512);
    struct column columns[600];
    history_columns(&history, 0, 10 * HOUR_NS, columns, 600);
    for (int i = 0; i < 600; i++) {
        ck_assert(i == 1 ? columns[i].min == -2000 : columns[i].min >= -1);
    }
    ck_assert_double_eq_tol(history_value(&history, spike_ns + 150 * NS_PER_US), -1000, 1);
    history_free(&history);
}

START_TEST(no_extreme_is_lost_however_hard_the_history_is_thinned)
{
    struct history history = {.limit = HISTORY_MIN_POINTS, .held = _i % 2 == 1};
    struct rng rng = rng_seeded(_i, RNG_ADC);
    float values[5000];
    for (int i = 0; i < COUNT_OF(values); i++) {
        values[i] = (float)pow(rng_symmetric(&rng), 9);
        history_add(&history, 10 * i + 5, values[i]);
    }
    struct column columns[50];
    history_columns(&history, 0, 10 * COUNT_OF(values), columns, 50);
    for (int i = 0; i < COUNT_OF(values); i++) {
        const struct column *column = &columns[i / 100];
        const float ends[] = {
            history_point(&history, history_after(&history, 10 * i + 5) - 1)->value,
            history_point(&history, history_after(&history, 10 * i + 4))->value};
        const bool is_on_line = !history.held && values[i] >= fminf(ends[0], ends[1]) &&
                                values[i] <= fmaxf(ends[0], ends[1]);
        ck_assert(is_on_line || (values[i] >= fminf(column->min, column->merged_min) &&
                                 values[i] <= fmaxf(column->max, column->merged_max)));
    }
    history_free(&history);
}

START_TEST(a_table_has_units_both_sides_of_a_step_and_blanks_for_the_unknown)
{
    struct history current = {.limit = 100};
    struct history soc = {.limit = 100, .held = true};
    history_add(&current, 0, 0);
    history_add(&current, 2 * NS_PER_S, -10);
    history_add(&current, 2 * NS_PER_S, 4);
    history_extend(&current, 4 * NS_PER_S, 4);
    history_add(&soc, 0, NAN);
    history_add(&soc, 1500 * NS_PER_MS, 0.5F);
    history_extend(&soc, 4 * NS_PER_S, 0.5F);
    const struct csv_column columns[] = {
        {&(struct channel){{"pack.current"}, .measure = MEASURE_CURRENT}, &current},
        {&(struct channel){{"bms.soc"}, .measure = MEASURE_PERCENT}, &soc}};
    struct error err;
    ck_assert(history_write_csv(test_path("t.csv"), columns, 2, NS_PER_S, 3 * NS_PER_S, &err));
    ck_assert_str_eq(test_read(test_path("t.csv")), "time (s),pack.current (A),bms.soc (%)\n"
                                                    "1.000000000,-5,\n"
                                                    "1.500000000,-7.5,50\n"
                                                    "2.000000000,-10,50\n"
                                                    "2.000000000,4,50\n"
                                                    "3.000000000,4,50\n");
    history_free(&current);
    history_free(&soc);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, lines_between_corners_stay_within_the_tolerance_of_every_sample);
    tcase_add_test(tests, a_step_keeps_both_of_its_sides);
    tcase_add_test(tests, an_old_spike_keeps_its_height_and_its_shape_in_bounded_memory);
    tcase_add_loop_test(tests, no_extreme_is_lost_however_hard_the_history_is_thinned, 0, 6);
    tcase_add_test(tests, a_table_has_units_both_sides_of_a_step_and_blanks_for_the_unknown);
}
