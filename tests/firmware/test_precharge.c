/* Precharge at start. */
#include "tests/firmware/board.h"

START_TEST(a_timed_precharge_ends_whatever_the_load)
{
    board_power_on(page_with(""));
    board.precharged_part = 0;
    assert_becomes(PATH_CHARGE, 0, 1000);
    ck_assert(board.precharge_on);
    assert_becomes(PATH_BOTH, 1980, 2100);
    ck_assert(!board.precharge_on);
}

START_TEST(seplos_closes_early_once_the_terminal_has_levelled_off_above_80_percent)
{
    board_power_on(page_with(seplos_v3));
    board.precharged_part = 0.7;
    assert_becomes(PATH_CHARGE, 0, 1000);
    for (int percent = 80; percent <= 95; percent++) {
        board.precharged_part = percent / 100.0;
        assert_stays(PATH_CHARGE, 100);
    }
    assert_becomes(PATH_BOTH, 0, 1200);
}

static const struct {
    double part;
    const char *fault;
} loads[] = {{0.09, "fault precharge_short on"}, {0.19, "fault precharge_abnormal on"}};

START_TEST(seplos_gives_up_on_a_bad_load_until_a_charger_comes)
{
    board_power_on(page_with(seplos_v3));
    board.precharged_part = loads[_i].part;
    assert_becomes(PATH_CHARGE, 0, 1000);
    assert_stays(PATH_CHARGE, 600000);
    ck_assert_int_eq(board.n_precharges, 5);
    ck_assert_int_eq(board_count_log(loads[_i].fault), 5);
    ck_assert(!board.precharge_on);
    board.precharged_part = 1;
    board.demand_a = 5;
    board_run_ms(1000);
    board.demand_a = 0;
    assert_stays(PATH_BOTH, 2000);
}

START_TEST(seplos_starts_a_load_that_lets_the_terminal_past_20_percent)
{
    board_power_on(page_with(seplos_v3));
    board.precharged_part = 0.21;
    assert_becomes(PATH_CHARGE, 0, 1000);
    assert_becomes(PATH_BOTH, 2980, 3100);
}

START_TEST(a_running_load_is_not_taken_for_a_short_after_an_mcu_reset)
{
    board_boot(seplos_v3);
    board.demand_a = -100;
    board.precharged_part = 0.05;
    board_reset_mcu();
    assert_recovers(4000);
}

START_TEST(a_discharge_fault_stops_the_precharge_and_it_starts_afresh)
{
    board_power_on(page_with(""));
    assert_becomes(PATH_CHARGE, 0, 1000);
    board.cell_v[0] = 2.6;
    assert_stays(PATH_CHARGE, 1350);
    ck_assert(!board.precharge_on);
    assert_stays(PATH_CHARGE, 10000);
    ck_assert_int_eq(board.n_precharges, 1);
    board.cell_v[0] = 3.3;
    assert_becomes(PATH_BOTH, 2000, 3000);
    ck_assert_int_eq(board.n_precharges, 2);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_timed_precharge_ends_whatever_the_load);
    tcase_add_test(tests, seplos_closes_early_once_the_terminal_has_levelled_off_above_80_percent);
    tcase_add_loop_test(tests, seplos_gives_up_on_a_bad_load_until_a_charger_comes, 0,
                        COUNT_OF(loads));
    tcase_add_test(tests, seplos_starts_a_load_that_lets_the_terminal_past_20_percent);
    tcase_add_test(tests, a_running_load_is_not_taken_for_a_short_after_an_mcu_reset);
    tcase_add_test(tests, a_discharge_fault_stops_the_precharge_and_it_starts_afresh);
}
