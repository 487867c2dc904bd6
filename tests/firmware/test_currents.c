/* Overcurrent and short circuit: trips, retries and locks. */
#include "tests/firmware/board.h"

static const struct {
    const char *lines;
    double trip_a;
    int delay_ms;
    int early_ms;
    int late_ms;
} limits[] = {
    {"", 60, 10000, 100, 350},       {"", -60, 10000, 100, 350},    {"", -150, 30, 7, 15},
    {enjie_1204, -300, 100, 7, 15},  {seplos_v3, -250, 300, 7, 15}, {kosun_48300, 350, 500, 7, 15},
    {kosun_48300, -350, 500, 7, 15},
};

START_TEST(each_limit_trips_in_its_window_and_opposite_current_ends_it)
{
    const double trip_a = limits[_i].trip_a;
    const int delay_ms = limits[_i].delay_ms;
    board_boot(limits[_i].lines);
    for (int phase = 0; phase < 20; phase++) {
        board.demand_a = trip_a * 0.998;
        assert_stays(PATH_BOTH, delay_ms + 400 + 10 * phase);
        board.demand_a = trip_a * 1.002;
        assert_becomes(trip_a > 0 ? PATH_DISCHARGE : PATH_CHARGE, delay_ms - limits[_i].early_ms,
                       delay_ms + limits[_i].late_ms);
        board.demand_a = trip_a > 0 ? -4 : 4;
        board_run_ms(400);
    }
}

START_TEST(seplos_needs_3_a_to_end_an_overcurrent_early)
{
    board_boot(seplos_v3);
    board.demand_a = -260;
    assert_becomes(PATH_CHARGE, 298, 325);
    board.demand_a = 2.8;
    board_run_ms(2000);
    board.demand_a = 0;
    assert_becomes(PATH_CHARGE, 0, 25);
    assert_becomes(PATH_BOTH, 57800, 58400);
}

START_TEST(a_rule_whose_lock_is_off_keeps_retrying)
{
    board_boot("");
    board.demand_a = -200;
    for (int i = 0; i < 7; i++) {
        assert_becomes(PATH_CHARGE, 18, 55);
        assert_becomes(PATH_BOTH, 59900, 60400);
    }
}

static void short_once(void)
{
    board.demand_a = -1200;
    assert_becomes(PATH_CHARGE, 0.2, 0.4);
    board.demand_a = 0;
}

static void short_and_retry(int times)
{
    for (int i = 0; i < times; i++) {
        short_once();
        assert_becomes(PATH_BOTH, 59900, 60500);
    }
}

START_TEST(the_third_short_locks_a_kosun_until_a_charger_comes)
{
    board_boot(kosun_48300);
    board.alert_broken = _i == 1;
    short_and_retry(2);
    short_once();
    assert_stays(PATH_CHARGE, 400000);
    assert_contains(board.log, "lock short_circuit on");
    board.demand_a = 1;
    board_run_ms(1000);
    board.demand_a = 0;
    assert_stays(PATH_BOTH, 1000);
    short_and_retry(2);
}

START_TEST(the_count_clears_after_five_quiet_minutes)
{
    board_boot(kosun_48300);
    short_and_retry(2);
    board_run_ms(301000);
    short_and_retry(2);
    board_run_ms(299000);
    short_once();
    assert_stays(PATH_CHARGE, 70000);
}

START_TEST(a_ten_minute_retry_still_counts_towards_a_lock_that_discharge_ends)
{
    board_boot(kosun_48300);
    board.demand_a = 330;
    for (int i = 0; i < 2; i++) {
        assert_becomes(PATH_DISCHARGE, 2900, 3350);
        assert_becomes(PATH_BOTH, 599900, 600100);
    }
    assert_becomes(PATH_DISCHARGE, 2900, 3350);
    assert_stays(PATH_DISCHARGE, 700000);
    board.demand_a = -1;
    board_run_ms(500);
    board.demand_a = 10;
    assert_stays(PATH_BOTH, 1000);
}

START_TEST(the_comparator_is_set_to_the_boards_limit)
{
    static const struct {
        const char *lines;
        double trip_a;
    } boards[] = {{"", 300}, {enjie_1204, 800}, {seplos_v3, 500}, {kosun_48300, 480}};
    board_boot(boards[_i].lines);
    board.demand_a = -0.98 * boards[_i].trip_a;
    assert_stays(PATH_BOTH, 15);
    board.demand_a = -1.02 * boards[_i].trip_a;
    assert_becomes(PATH_CHARGE, 0.29, 0.32);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_limit_trips_in_its_window_and_opposite_current_ends_it, 0,
                        COUNT_OF(limits));
    tcase_add_test(tests, seplos_needs_3_a_to_end_an_overcurrent_early);
    tcase_add_test(tests, a_rule_whose_lock_is_off_keeps_retrying);
    tcase_add_loop_test(tests, the_third_short_locks_a_kosun_until_a_charger_comes, 0, 2);
    tcase_add_test(tests, the_count_clears_after_five_quiet_minutes);
    tcase_add_test(tests, a_ten_minute_retry_still_counts_towards_a_lock_that_discharge_ends);
    tcase_add_loop_test(tests, the_comparator_is_set_to_the_boards_limit, 0, 4);
}
