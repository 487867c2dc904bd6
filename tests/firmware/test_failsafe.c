/* A dead AFE, an open sense wire and a failed NTC: both FETs off in time, and back when mended. */
#include "tests/firmware/board.h"

START_TEST(a_silent_afe_opens_both_fets_within_a_second)
{
    board_boot("");
    board.bus_silent = true;
    assert_becomes(0, 100, 1000);
    assert_stays(0, 10000);
    ck_assert_int_eq(board_count_log("fault afe on"), 1);
    board.bus_silent = false;
    assert_recovers(1500);
}

START_TEST(the_current_that_a_silent_afe_last_read_is_not_reported)
{
    struct snapshot now;
    board_boot("");
    board.demand_a = -20;
    board_run_ms(1000);
    snapshot_take(&board.bms, &now);
    ck_assert_int_le(distance(now.current_ma, -20000), 200);
    board.bus_silent = true;
    assert_becomes(0, 100, 1000);
    snapshot_take(&board.bms, &now);
    ck_assert_int_eq(now.current_ma, 0);
}

START_TEST(nothing_closes_before_the_afe_has_measured)
{
    board_power_on(page_with(""));
    board.bus_silent = true;
    assert_stays(0, 10000);
    ck_assert_int_eq(board.n_precharges, 0);
    board.bus_silent = false;
    assert_recovers(3500);
}

START_TEST(a_protection_outlasts_an_afe_fault)
{
    board_boot("");
    board.cell_v[0] = 3.7;
    assert_becomes(PATH_DISCHARGE, 900, 1350);
    board.cell_v[0] = 3.5;
    board_reset_afe();
    assert_becomes(PATH_DISCHARGE, 0, 1500);
    assert_stays(PATH_DISCHARGE, 5000);
}

START_TEST(any_open_sense_wire_is_found)
{
    board_boot(_i < 16 ? "" : enjie_1204);
    /* Inside the overvoltage hysteresis, where a trip on the way would never release. */
    board.cell_v[(_i + 1) % 4] = 3.5;
    board.open_wires = BIT(_i % 16);
    board_run_ms(6000);
    assert_contains(board.log, "fault cell_sense on");
    assert_stays(0, 30000);
    board.open_wires = 0;
    assert_recovers(2000);
}

START_TEST(any_failed_ntc_is_a_fault_and_neither_heat_nor_cold)
{
    static const int ntcs[] = {0, 1, 2, 3, NTC_AMBIENT, NTC_FET};
    board_boot("");
    board.ntc_c[ntcs[_i / 2]] = _i % 2 == 0 ? OPEN_NTC_C : SHORTED_NTC_C;
    assert_becomes(0, 100, 2000);
    assert_stays(0, 5000);
    ck_assert_int_eq(board.bms.state.failed_ntcs, BIT(ntcs[_i / 2]));
    board.ntc_c[ntcs[_i / 2]] = 25;
    assert_recovers(2000);
    ck_assert_int_eq(board_count_log("fault ntc on"), 1);
    ck_assert_int_eq(board_count_log("protection"), 0);
}

START_TEST(nothing_closes_at_boot_with_a_failed_ntc)
{
    board_power_on(page_with(""));
    board.ntc_c[3] = OPEN_NTC_C;
    assert_stays(0, 10000);
    ck_assert_int_eq(board.n_precharges, 0);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_silent_afe_opens_both_fets_within_a_second);
    tcase_add_test(tests, the_current_that_a_silent_afe_last_read_is_not_reported);
    tcase_add_test(tests, nothing_closes_before_the_afe_has_measured);
    tcase_add_test(tests, a_protection_outlasts_an_afe_fault);
    tcase_add_loop_test(tests, any_open_sense_wire_is_found, 0, 16 + 4);
    tcase_add_loop_test(tests, any_failed_ntc_is_a_fault_and_neither_heat_nor_cold, 0, 12);
    tcase_add_test(tests, nothing_closes_at_boot_with_a_failed_ntc);
}
