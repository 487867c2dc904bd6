/* The driver against the emulated chip, on a good bus and a bad one. */
#include <stdlib.h>

#include "tests/firmware/board.h"

#define WRITE(address) (0x80 | (address))

static const struct state *const state = &board.bms.state;
static int n_events;
static int chosen_event;

START_TEST(each_cell_lands_at_its_own_index_for_any_count)
{
    board_boot(test_format("cells=%d\nprotection.pack_undervoltage.enabled=0\n", _i));
    for (int i = 0; i < _i; i++) {
        board.cell_v[i] = 3.2 + 0.01 * i;
    }
    assert_stays(PATH_BOTH, 3000);
    for (int i = 0; i < _i; i++) {
        ck_assert_int_le(abs(state->cell_mv[i] - (3200 + 10 * i)), 1);
    }
    ck_assert_int_le(abs(state->terminal_mv - (3195 + 5 * _i) * _i), 20);
}

START_TEST(temperatures_follow_the_b_value)
{
    static const int ntcs[] = {0, 1, 2, 3, NTC_AMBIENT, NTC_FET};
    board_boot(_i == 0 ? "" : kosun_48300);
    for (int base_c = -40; base_c <= 110; base_c += 10) {
        for (int i = 0; i < COUNT_OF(ntcs); i++) {
            board.ntc_c[ntcs[i]] = base_c + 2 * i;
        }
        board_run_ms(600);
        for (int i = 0; i < COUNT_OF(ntcs); i++) {
            ck_assert_double_eq_tol(state->ntc_decic[ntcs[i]] / 10.0, base_c + 2 * i, 0.25);
        }
    }
}

START_TEST(current_is_true_up_to_the_highest_limit)
{
    static const double currents_a[] = {1, -1, 33, -33, 330, -330, 790, -790};
    board_boot(enjie_1204);
    for (int i = 0; i < COUNT_OF(currents_a); i++) {
        board.offset_a = currents_a[i];
        board_run_ms(30);
        ck_assert_double_eq_tol(state->value[CHARGE_NOW_MA] / 1000.0, currents_a[i], 0.1);
    }
}

/* Between the two bytes of cell 1, carries it across 3328 mV, which is 0x0D00. */
static bool tear_cell(uint8_t command)
{
    static uint8_t previous;
    if (previous == 0x14 && command == 0x15 && ++n_events % 4 < chosen_event) {
        board.cell_v[0] = board.cell_v[0] > 3.328 ? 3.325 : 3.331;
        board_stall_ms(70);
    }
    previous = command;
    return false;
}

START_TEST(a_torn_cell_reading_is_never_believed)
{
    board_boot("");
    board.cell_v[0] = 3.331;
    board_run_ms(500);
    chosen_event = _i;
    board.on_frame = tear_cell;
    for (int i = 0; i < 500; i++) {
        board_run_ms(10);
        ck_assert_int_le(abs(state->cell_mv[0] - 3328), 4);
    }
    ck_assert_int_ge(n_events, 10);
}

START_TEST(a_current_that_flickers_around_zero_is_never_torn)
{
    board_boot("");
    for (int i = 0; i < 500; i++) {
        board.offset_a = i % 3 == 0 ? 0.1 : -0.1;
        board_run_ms(5);
        ck_assert_int_le(abs(state->value[CHARGE_NOW_MA]), 140);
    }
}

START_TEST(bit_errors_change_nothing)
{
    board_power_on(page_with(""));
    board.bit_error_rate = 0.003;
    board.demand_a = -20;
    assert_recovers(4000);
    for (int i = 0; i < 600; i++) {
        assert_stays(PATH_BOTH, 100);
        ck_assert_int_le(abs(state->value[PACK_MV] - 52800), 16);
        ck_assert_int_le(abs(state->value[DISCHARGE_MEAN_MA] - 20000), 50);
    }
    board.cell_v[7] = 2.6;
    assert_becomes(PATH_CHARGE, 900, 1350);
}

START_TEST(a_hopeless_bus_is_a_fault_that_mends)
{
    board_boot("");
    board.bit_error_rate = 0.1;
    assert_becomes(0, 0, 1000);
    assert_stays(0, 20000);
    board.bit_error_rate = 0;
    assert_recovers(1500);
}

/* Only a chip that is fully set up reads this current and cuts this short in time. */
static void assert_configured(void)
{
    board.demand_a = -50;
    assert_stays(PATH_BOTH, 300);
    ck_assert_int_le(abs(state->value[DISCHARGE_MEAN_MA] - 50000), 50);
    board.demand_a = -310;
    assert_becomes(PATH_CHARGE, 0.29, 0.32);
    board.demand_a = 0;
    assert_stays(PATH_CHARGE, 3000);
}

START_TEST(a_reset_of_the_chip_alone_is_noticed_and_repaired)
{
    board_boot("");
    board_run_ms(10 * _i);
    board_reset_afe();
    assert_recovers(1500);
    ck_assert_int_eq(board_count_log("fault afe on"), 1);
    ck_assert_int_eq(board_count_log("protection") + board_count_log("fault"), 2);
    assert_configured();
}

static bool spoil_one_write(uint8_t command)
{
    return command >= WRITE(0) && n_events++ == chosen_event;
}

static bool reset_at_one_write(uint8_t command)
{
    if (command >= WRITE(0) && n_events++ == chosen_event) {
        board_reset_afe();
    }
    return false;
}

START_TEST(set_up_survives_a_lost_write_or_a_reset_at_every_step)
{
    for (chosen_event = 0; chosen_event == 0 || chosen_event < n_events; chosen_event++) {
        board_power_on(page_with("precharge.time=0\n"));
        n_events = 0;
        board.on_frame = _i == 0 ? spoil_one_write : reset_at_one_write;
        board_run_ms(200);
        board.on_frame = NULL;
        board_run_ms(1800);
        assert_configured();
    }
    ck_assert_int_gt(chosen_event, 100);
}

static bool spoil_alarm_clearing(uint8_t command)
{
    return command == WRITE(0x63) && n_events++ < 30;
}

START_TEST(a_lost_alarm_clearing_is_retried_and_the_short_counts_once)
{
    board_boot("protection.short_circuit.lock_after=2\n");
    board.on_frame = spoil_alarm_clearing;
    assert_configured();
    ck_assert_int_gt(n_events, 30);
    assert_becomes(PATH_BOTH, 56000, 58000);
    assert_stays(PATH_BOTH, 2000);
}

/* The simulator's speed follows this count. */
START_TEST(a_quiet_second_takes_at_most_1400_hal_calls)
{
    board_boot("button.enabled=1\nswitch.enabled=1\n");
    board.n_calls = 0;
    board_run_ms(10000);
    ck_assert_int_le(board.n_calls / 10, 1400);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_cell_lands_at_its_own_index_for_any_count, 3, 17);
    tcase_add_loop_test(tests, temperatures_follow_the_b_value, 0, 2);
    tcase_add_test(tests, current_is_true_up_to_the_highest_limit);
    tcase_add_loop_test(tests, a_torn_cell_reading_is_never_believed, 1, 4);
    tcase_add_test(tests, a_current_that_flickers_around_zero_is_never_torn);
    tcase_add_test(tests, bit_errors_change_nothing);
    tcase_add_test(tests, a_hopeless_bus_is_a_fault_that_mends);
    tcase_add_loop_test(tests, a_reset_of_the_chip_alone_is_noticed_and_repaired, 0, 20);
    tcase_add_loop_test(tests, set_up_survives_a_lost_write_or_a_reset_at_every_step, 0, 2);
    tcase_add_test(tests, a_lost_alarm_clearing_is_retried_and_the_short_counts_once);
    tcase_add_test(tests, a_quiet_second_takes_at_most_1400_hal_calls);
}
