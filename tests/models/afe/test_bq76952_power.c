/* Resets, SLEEP, DEEPSLEEP, SHUTDOWN, and what the owner is told about time. */
#include "tests/models/afe/rig.h"

#define MAY_SLEEP                                                                                  \
    {                                                                                              \
        0x9234, 2, 0x2982                                                                          \
    }
#define MONTH (30 * 86400 * SECOND)

enum { EXIT_DEEPSLEEP = 0x0E, DEEPSLEEP = 0x0F, SHUTDOWN = 0x10, SCD_DELAY = 0x9287 };

static bool is_asleep(struct rig *rig)
{
    return rig_read(rig, BATTERY_STATUS + 1) >> 7;
}

static void assert_was_fully_reset(struct rig *rig)
{
    rig_wait(rig, 60 * MS);
    ck_assert_int_eq(rig_read_word(rig, BATTERY_STATUS), 0x018C);
    ck_assert_int_eq(rig_fetch(rig, 0x9343, 0, 2), 0x40);
}

START_TEST(reset_loses_the_settings_and_the_bus_for_under_60_ms)
{
    struct rig rig;
    rig_start(&rig, NO_SETTINGS);
    rig_command(&rig, RESET);
    assert_pins(&rig, 0);
    ck_assert(!rig_answers(&rig));
    assert_was_fully_reset(&rig);
}

START_TEST(a_short_reset_pulse_keeps_the_fets_and_the_settings)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({SCD_DELAY, 1, 21}));
    rig_pulse_reset(&rig, SECOND - 1);
    ck_assert(!rig_answers(&rig));
    ck_assert_int_eq(rig_time_to_change(&rig, 3 * SECOND), -1);
    assert_pins(&rig, CHG | DSG);
    ck_assert_int_eq(rig_fetch(&rig, SCD_DELAY, 0, 1), 21);
}

START_TEST(a_short_reset_pulse_can_be_assumed_to_lose_the_settings)
{
    struct rig rig;
    rig_start(&rig, NO_SETTINGS);
    rig_assume(&rig, reset_pin_keeps_settings, false);
    rig_pulse_reset(&rig, MS);
    assert_was_fully_reset(&rig);
}

START_TEST(a_long_reset_pulse_shuts_down)
{
    struct rig rig;
    rig_start(&rig, NO_SETTINGS);
    rig_pulse_reset(&rig, SECOND);
    assert_pins(&rig, 0);
    rig_pulse_reset(&rig, MS);
    rig_wait(&rig, SECOND);
    ck_assert(!rig_answers(&rig));
}

START_TEST(sleep_opens_the_charge_fet_and_slows_the_readings)
{
    struct rig rig;
    rig_start(&rig, SETTINGS(MAY_SLEEP, {0x9308, 1, _i ? 0x0F : 0x0D}));
    assert_pins(&rig, _i ? CHG | DSG : DSG);
    rig_cell(&rig, 1, 3400);
    rig_wait_seconds(&rig, 4);
    ck_assert(is_asleep(&rig));
    ck_assert_int_eq(rig_read_word(&rig, CELL_1), 3300);
    rig_wait_seconds(&rig, 1);
    ck_assert_int_eq(rig_read_word(&rig, CELL_1), 3400);
}

START_TEST(a_large_current_wakes_fast_and_a_small_one_slowly)
{
    struct rig rig;
    rig_start(&rig, SETTINGS(MAY_SLEEP));
    rig_current(&rig, _i ? -501 : -30);
    ck_assert_int_eq(rig_time_to_change(&rig, 10 * SECOND), _i ? 12 * MS : 5 * SECOND);
    assert_pins(&rig, CHG | DSG);
    rig_current(&rig, 0);
    assert_near(rig_time_to_change(&rig, 20 * SECOND), 10.5 * SECOND, 0.5 * SECOND);
}

START_TEST(sleep_disable_wakes_at_once_and_for_good)
{
    struct rig rig;
    rig_start(&rig, SETTINGS(MAY_SLEEP));
    rig_command(&rig, 0x9A);
    assert_pins(&rig, CHG | DSG);
    ck_assert_int_eq(rig_time_to_change(&rig, 100 * SECOND), -1);
    rig_command(&rig, 0x99);
    rig_wait_seconds(&rig, 1);
    ck_assert(is_asleep(&rig));
}

START_TEST(comparators_work_in_sleep_and_a_fault_wakes)
{
    struct rig rig;
    rig_start(&rig, SETTINGS(MAY_SLEEP));
    rig_wait(&rig, MONTH);
    rig_current(&rig, -50000);
    ck_assert_int_eq(rig_time_to_change(&rig, SECOND), 15 * US + 600);
    assert_pins(&rig, 0);
    ck_assert(!is_asleep(&rig));
}

START_TEST(nothing_is_due_while_nothing_can_change)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({0x9234, 2, _i ? 0x2982 : 0x2882}, {0x9262, 1, 0xF7}));
    rig_wait_seconds(&rig, 2);
    for (int hour = 0; hour < 3; hour++) {
        ck_assert_int_eq(rig.afe->due_ns, AFE_NEVER);
        rig_wait_seconds(&rig, 3600);
        rig_cell(&rig, 1, 3290 - hour);
    }
    rig_ntc(&rig, TS1, NTC_85_C);
    ck_assert_int_gt(rig_time_to_change(&rig, 8 * SECOND), 2 * SECOND);
    assert_pins(&rig, 0);
}

START_TEST(deepsleep_needs_two_commands_within_4_s)
{
    struct rig rig;
    rig_start(&rig, NO_SETTINGS);
    rig_command(&rig, DEEPSLEEP);
    rig_wait(&rig, 4 * SECOND);
    rig_command(&rig, DEEPSLEEP);
    assert_pins(&rig, CHG | DSG);
    rig_command(&rig, DEEPSLEEP);
    assert_pins(&rig, 0);
    rig_wait(&rig, 2 * SECOND);
    ck_assert_uint_eq(rig_frame(&rig, 0x14FFF0, 3, 4400 * US), 0xFFFFFF);
    ck_assert_uint_eq(rig_frame(&rig, 0x14FFF0, 3, 100 * US), 0xFFFFFF);
    ck_assert_int_eq(rig_read(&rig, CONTROL_STATUS), 0x04);
}

START_TEST(deepsleep_keeps_the_settings_and_has_three_ways_out)
{
    struct rig rig;
    rig_start(&rig, NO_SETTINGS);
    rig_command(&rig, DEEPSLEEP);
    rig_command(&rig, DEEPSLEEP);
    rig_cell(&rig, 1, 3400);
    ck_assert_int_eq(rig.afe->due_ns, AFE_NEVER);
    rig_wait(&rig, MONTH);
    ck_assert_int_eq(rig_read_word(&rig, CELL_1), 3300);
    if (_i == 0) {
        rig_command(&rig, EXIT_DEEPSLEEP);
    } else if (_i == 1) {
        rig_terminal(&rig, 56000);
    } else {
        rig_pulse_reset(&rig, MS);
    }
    assert_near(rig_time_to_change(&rig, SECOND), 285 * MS, 35 * MS);
    assert_pins(&rig, CHG | DSG);
    ck_assert_int_eq(rig_read_word(&rig, CELL_1), 3400);
}

START_TEST(shutdown_keeps_its_delays_and_ends_on_ts2_or_a_charger)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({0x9252, 1, 4}, {0x9253, 1, 8}));
    rig_command(&rig, SHUTDOWN);
    assert_near(rig_time_to_change(&rig, 2 * SECOND), SECOND, 2 * MS);
    ck_assert_int_eq(rig_read_word(&rig, BATTERY_STATUS) & 0x2000, 0x2000);
    rig_wait(&rig, SECOND);
    ck_assert_int_eq(rig.afe->due_ns, AFE_NEVER);
    rig_wait(&rig, MONTH);
    ck_assert(!rig_answers(&rig));
    if (_i == 0) {
        rig_ntc(&rig, TS2, 0);
    } else {
        rig_terminal(&rig, 56000);
    }
    assert_was_fully_reset(&rig);
}

START_TEST(a_second_shutdown_skips_the_delays_and_a_sealed_chip_needs_it)
{
    struct rig rig;
    rig_start(&rig, _i ? SETTINGS({0x9256, 1, 1}) : SETTINGS({0x9252, 1, 40}, {0x9253, 1, 40}));
    rig_command(&rig, SHUTDOWN);
    assert_pins(&rig, CHG | DSG);
    rig_command(&rig, SHUTDOWN);
    assert_pins(&rig, 0);
    ck_assert(!rig_answers(&rig));
}

START_TEST(a_soft_shutdown_ends_when_ld_rises_anew_or_on_the_reset_pin)
{
    struct rig rig;
    rig_start(&rig, NO_SETTINGS);
    rig_terminal(&rig, 52800);
    rig_ntc(&rig, TS2, NTC_25_C);
    rig_command(&rig, SHUTDOWN);
    rig_terminal(&rig, 0);
    rig_wait(&rig, SECOND);
    ck_assert(!rig_answers(&rig));
    if (_i == 0) {
        rig_terminal(&rig, 56000);
    } else {
        rig_pulse_reset(&rig, MS);
    }
    assert_was_fully_reset(&rig);
}

START_TEST(a_low_stack_a_low_cell_or_a_hot_die_shuts_down)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({0x923F, 2, 2000}));
    int32_t *const inputs[] = {&rig.in.stack_mv, &rig.in.cell_uv[3], &rig.in.die_millicelsius};
    static const int32_t values[] = {5900, 1990000, 86000};
    *inputs[_i] = values[_i];
    rig_sense(&rig);
    ck_assert_int_eq(rig_time_to_change(&rig, 10 * SECOND), (_i == 2 ? 6 : 2) * SECOND);
    ck_assert(!rig_answers(&rig));
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, reset_loses_the_settings_and_the_bus_for_under_60_ms);
    tcase_add_test(tests, a_short_reset_pulse_keeps_the_fets_and_the_settings);
    tcase_add_test(tests, a_short_reset_pulse_can_be_assumed_to_lose_the_settings);
    tcase_add_test(tests, a_long_reset_pulse_shuts_down);
    tcase_add_loop_test(tests, sleep_opens_the_charge_fet_and_slows_the_readings, 0, 2);
    tcase_add_loop_test(tests, a_large_current_wakes_fast_and_a_small_one_slowly, 0, 2);
    tcase_add_test(tests, sleep_disable_wakes_at_once_and_for_good);
    tcase_add_test(tests, comparators_work_in_sleep_and_a_fault_wakes);
    tcase_add_loop_test(tests, nothing_is_due_while_nothing_can_change, 0, 2);
    tcase_add_test(tests, deepsleep_needs_two_commands_within_4_s);
    tcase_add_loop_test(tests, deepsleep_keeps_the_settings_and_has_three_ways_out, 0, 3);
    tcase_add_loop_test(tests, shutdown_keeps_its_delays_and_ends_on_ts2_or_a_charger, 0, 2);
    tcase_add_loop_test(tests, a_second_shutdown_skips_the_delays_and_a_sealed_chip_needs_it, 0, 2);
    tcase_add_loop_test(tests, a_soft_shutdown_ends_when_ld_rises_anew_or_on_the_reset_pin, 0, 2);
    tcase_add_loop_test(tests, a_low_stack_a_low_cell_or_a_hot_die_shuts_down, 0, 3);
}
