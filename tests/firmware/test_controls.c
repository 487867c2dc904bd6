/* What the host port can ask of the firmware, and what sleep and balancing ask of the AFE. */
#include "tests/firmware/board.h"

static struct settings *const settings = &board.bms.settings;
static struct state *const state = &board.bms.state;

START_TEST(a_change_that_the_afe_need_not_know_keeps_the_load)
{
    board_boot("");
    board.demand_a = -40;
    settings->protection[RULE_DISCHARGE_OVERCURRENT].trip = 70000;
    ck_assert(bms_settings_changed(&board.bms));
    assert_stays(PATH_BOTH, 3000);
    board.demand_a = -65;
    assert_stays(PATH_BOTH, 12000);
}

START_TEST(a_new_short_circuit_level_reaches_the_comparator_without_a_fault)
{
    board_boot("");
    settings->protection[RULE_SHORT_CIRCUIT].trip = 200000;
    ck_assert(bms_settings_changed(&board.bms));
    assert_recovers(1500);
    ck_assert_int_eq(board_count_log("fault"), 0);
    board.demand_a = -210;
    assert_becomes(PATH_CHARGE, 0.29, 0.32);
}

START_TEST(a_refused_change_that_is_put_back_leaves_no_trace)
{
    board_boot("");
    const struct settings before = *settings;
    settings->ntc.count = 5;
    ck_assert(!bms_settings_changed(&board.bms));
    *settings = before;
    settings->shunt_nohm = 2000000;
    ck_assert(!bms_settings_changed(&board.bms));
    *settings = before;
    ck_assert(bms_settings_changed(&board.bms));
    assert_stays(PATH_BOTH, 3000);
}

START_TEST(switching_a_rule_off_ends_its_alarm_and_protection)
{
    board_boot("");
    board.cell_v[0] = 3.7;
    assert_becomes(PATH_DISCHARGE, 900, 1350);
    settings->alarm[RULE_CELL_OVERVOLTAGE].enabled = 0;
    settings->protection[RULE_CELL_OVERVOLTAGE].enabled = 0;
    ck_assert(bms_settings_changed(&board.bms));
    assert_becomes(PATH_BOTH, 0, 150);
    ck_assert_uint_eq(state->flags[GROUP_ALARM], 0);
}

START_TEST(a_hold_on_discharge_keeps_the_precharge_off_too)
{
    board_boot("");
    state_set(state, GROUP_HOLD, HOLD_HOST_DISCHARGE, true);
    assert_becomes(PATH_CHARGE, 0, 20);
    assert_stays(PATH_CHARGE, 5000);
    ck_assert_int_eq(board.n_precharges, 1);
    state_set(state, GROUP_HOLD, HOLD_HOST_DISCHARGE, false);
    assert_becomes(PATH_BOTH, 0, 400);
    ck_assert_int_eq(board.n_precharges, 2);
}

START_TEST(a_shutdown_puts_the_afe_to_sleep_and_it_wakes_without_a_fault)
{
    board_boot("button.enabled=1\n");
    board.sleep_s = 3600;
    state->shutdown_requested = true;
    assert_becomes(0, 0, 120);
    board_run_ms(1000);
    ck_assert_int_eq(board.n_sleeps, 1);
    ck_assert_uint_eq(board.afe_pins_asleep, 0);
    assert_recovers(4000);
    ck_assert_int_eq(board_count_log("fault"), 0);
}

START_TEST(a_charger_refuses_a_shutdown_for_good)
{
    board_boot("button.enabled=1\n");
    board.demand_a = 5;
    board_run_ms(500);
    state->shutdown_requested = true;
    board_run_ms(500);
    board.demand_a = 0;
    assert_stays(PATH_BOTH, 3000);
}

START_TEST(traffic_keeps_awake_only_a_board_that_heeds_it)
{
    board_boot(test_format(
        "button.enabled=1\nsleep.enabled=1\nsleep.idle=20\nsleep.heeds_traffic=%d\n", _i));
    for (int i = 0; i < 3; i++) {
        state->traffic_ms = state->now_ms;
        board_run_ms(10000);
    }
    ck_assert_int_eq(board.n_sleeps, !_i);
}

START_TEST(balancing_goes_on_through_a_noisy_bus_and_a_reset_of_the_afe)
{
    board_boot("balance.enabled=1\n");
    board.bit_error_rate = 1e-3;
    board.cell_v[15] = 3.45;
    board_run_ms(3000);
    for (int i = 0; i < 60; i++) {
        board_run_ms(1000);
        ck_assert_uint_eq(board.bled_cells, BIT(15));
    }
    board_reset_afe();
    board_run_ms(8000);
    ck_assert_uint_eq(board.bled_cells, BIT(15));
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_change_that_the_afe_need_not_know_keeps_the_load);
    tcase_add_test(tests, a_new_short_circuit_level_reaches_the_comparator_without_a_fault);
    tcase_add_test(tests, a_refused_change_that_is_put_back_leaves_no_trace);
    tcase_add_test(tests, switching_a_rule_off_ends_its_alarm_and_protection);
    tcase_add_test(tests, a_hold_on_discharge_keeps_the_precharge_off_too);
    tcase_add_test(tests, a_shutdown_puts_the_afe_to_sleep_and_it_wakes_without_a_fault);
    tcase_add_test(tests, a_charger_refuses_a_shutdown_for_good);
    tcase_add_loop_test(tests, traffic_keeps_awake_only_a_board_that_heeds_it, 0, 2);
    tcase_add_test(tests, balancing_goes_on_through_a_noisy_bus_and_a_reset_of_the_afe);
}
