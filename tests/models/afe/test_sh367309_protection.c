/* The SH367309's protections, their options, and balancing. */
#include "tests/models/afe/sh_host.h"

enum quantity { CELL_MV, CURRENT_MA, DECIOHM };

static void apply(struct rig *rig, enum quantity quantity, int32_t value)
{
    if (quantity == CELL_MV) {
        rig_cell(rig, 16, value);
    } else if (quantity == CURRENT_MA) {
        rig_current(rig, value);
    } else {
        rig_ntc(rig, TS3, value);
    }
}

/* A temperature limit is 10 kOhm * n / (512 - n). Those for charge are moved out of the way where
 * they would trip first. A current fault is held by the terminals, and the others by a level. */
static const struct {
    const char *eeprom;
    enum quantity quantity;
    int32_t safe, trips, holds, clears;
    int trip_us, clear_ms;
    unsigned opens;
    int status, flags;
} faults[] = {
    {"", CELL_MV, 3650, 3651, 3400, 3399, 1000000, 200, CHG, 0x0100, 0x0100},
    {"", CELL_MV, 2500, 2499, 2800, 2801, 1000000, 200, DSG, 0x0200, 0x0200},
    {"", CURRENT_MA, -100000, -100001, 0, 0, 1000000, 500, DSG, 0x0400, 0x0400},
    {"0C FF", CURRENT_MA, -160000, -160001, 0, 0, 100000, 500, DSG, 0x0800, 0x0400},
    {"", CURRENT_MA, 100000, 100001, 0, 0, 1000000, 500, CHG, 0x1000, 0x1000},
    {"0C FF 0D FF", CURRENT_MA, -290000, -290001, 0, 0, 320, 500, DSG, 0x2000, 0x2000},
    {"", DECIOHM, 273700, 273750, 179800, 179750, 2000000, 2000, CHG, 0x01, 0x01},
    {"", DECIOHM, 41450, 41400, 58000, 58050, 2000000, 2000, CHG, 0x02, 0x02},
    {"13 FF", DECIOHM, 675700, 675800, 422500, 422400, 2000000, 2000, DSG, 0x04, 0x04},
    {"11 01", DECIOHM, 30300, 30250, 41400, 41450, 2000000, 2000, DSG, 0x08, 0x08},
    {"00 70", CURRENT_MA, -100000, -100001, 0, 0, 1000000, 500, CHG | DSG, 0x0400, 0x0400},
    {"00 70", CURRENT_MA, 100000, 100001, 0, 0, 1000000, 500, CHG | DSG, 0x1000, 0x1000},
};

START_TEST(a_fault_trips_and_clears_at_its_level_and_time)
{
    struct rig rig;
    const enum quantity quantity = faults[_i].quantity;
    sh_power_programmed(&rig, faults[_i].eeprom);
    apply(&rig, quantity, faults[_i].safe);
    ck_assert_int_eq(rig_time_to_change(&rig, 3 * SECOND), -1);
    apply(&rig, quantity, faults[_i].trips);
    ck_assert_int_eq(rig_time_to_change(&rig, 3 * SECOND), faults[_i].trip_us * US);
    assert_pins(&rig, HEALTHY & ~faults[_i].opens);
    ck_assert_int_eq(sh_read_word(&rig, BSTATUS1), faults[_i].status);
    if (quantity == CURRENT_MA) {
        rig_terminal(&rig, faults[_i].trips > 0 ? 58000 : 0);
    }
    apply(&rig, quantity, faults[_i].holds);
    ck_assert_int_eq(rig_time_to_change(&rig, 20 * SECOND), -1);
    rig.in.terminal_mv = 0;
    rig.in.unloaded = true;
    apply(&rig, quantity, faults[_i].clears);
    ck_assert_int_eq(rig_time_to_change(&rig, 3 * SECOND), faults[_i].clear_ms * MS);
    ck_assert_int_eq(sh_read_word(&rig, BSTATUS1), 0);
    ck_assert_int_eq(sh_read_word(&rig, BFLAG1) & 0xFF0F, faults[_i].flags);
}

START_TEST(a_break_in_the_condition_restarts_the_delay)
{
    struct rig rig;
    sh_power(&rig);
    rig_current(&rig, -300000);
    rig_wait(&rig, 319 * US);
    rig_current(&rig, 0);
    rig_current(&rig, -300000);
    ck_assert_int_eq(rig_time_to_change(&rig, SECOND), 320 * US);
}

START_TEST(a_short_circuit_without_delay_trips_at_once_and_ocra_retries)
{
    struct rig rig;
    sh_power_programmed(&rig, "0E 80 01 02 10 04");
    rig_current(&rig, -300000);
    assert_pins(&rig, CHG | PF_HIGH);
    rig_terminal(&rig, 0);
    rig_current(&rig, 0);
    ck_assert_int_eq(rig_time_to_change(&rig, 60 * SECOND), 16 * SECOND);
}

START_TEST(enmos_closes_chg_during_discharge)
{
    struct rig rig;
    sh_power_programmed(&rig, _i == 0 ? "" : "00 10");
    rig_cell(&rig, 1, 3700);
    rig_wait(&rig, SECOND);
    rig_current(&rig, -1000);
    ck_assert_int_eq(rig_time_to_change(&rig, SECOND), _i == 0 ? 200064 * US : -1);
    ck_assert_int_eq(sh_read(&rig, BSTATUS3) & 0xC0, 0x40);
    rig_current(&rig, 0);
    ck_assert_int_eq(rig_time_to_change(&rig, SECOND), _i == 0 ? 10 * MS : -1);
}

START_TEST(uv_op_opens_chg_until_a_charger_comes_and_euvr_waits_for_the_load)
{
    struct rig rig;
    sh_power_programmed(&rig, "01 21");
    rig_terminal(&rig, 0);
    rig_cell(&rig, 1, 2400);
    rig_wait(&rig, SECOND);
    rig_cell(&rig, 1, 3000);
    rig_wait(&rig, SECOND);
    assert_pins(&rig, PF_HIGH);
    rig_terminal(&rig, 58000);
    ck_assert_int_eq(rig_time_to_change(&rig, SECOND), 100 * MS);
    assert_pins(&rig, CHG | PF_HIGH);
    ck_assert_int_eq(rig_time_to_change(&rig, SECOND), 100 * MS);
}

START_TEST(a_deep_cell_is_precharged_and_a_dead_one_never_charged)
{
    struct rig rig;
    sh_power_programmed(&rig, "00 D0 01 80");
    rig_cell(&rig, 1, 1900);
    rig_wait(&rig, 2 * SECOND);
    assert_pins(&rig, PCHG | PF_HIGH);
    rig_cell(&rig, 1, 2100);
    ck_assert_int_eq(rig_time_to_change(&rig, SECOND), 200 * MS);
    rig_cell(&rig, 1, 1400);
    rig_wait(&rig, SECOND);
    rig_cell(&rig, 1, 3300);
    rig_wait(&rig, 10 * SECOND);
    assert_pins(&rig, DSG | PF_HIGH);
    ck_assert_int_eq(sh_read(&rig, BSTATUS3), 0x09);
}

START_TEST(ctl_and_conf_force_fets_off)
{
    struct rig rig;
    static const unsigned left[] = {CHG | DSG, DSG, CHG, 0};
    sh_power_programmed(&rig, test_format("01 %02X", _i << 2));
    sh_pin(&rig, SH367309_CTL, true);
    assert_pins(&rig, left[_i] | PF_HIGH);
    sh_pin(&rig, SH367309_CTL, false);
    sh_write(&rig, CONF, 0x70 & ~(_i << 4));
    assert_pins(&rig, left[_i] | PF_HIGH);
}

START_TEST(an_open_wire_fails_for_good_after_eight_minutes)
{
    struct rig rig;
    sh_power_programmed(&rig, _i == 0 ? "" : "01 10");
    rig.in.open_wires[0] = 1 << 3;
    rig_sense(&rig);
    ck_assert_int_eq(rig_time_to_change(&rig, 600 * SECOND), _i == 0 ? 488 * SECOND : -1);
    rig.in.open_wires[0] = 0;
    rig_cell(&rig, 1, 3000);
    rig_wait(&rig, 60 * SECOND);
    assert_pins(&rig, _i == 0 ? 0 : HEALTHY);
    ck_assert_int_eq(sh_read_word(&rig, CELL1), _i == 0 ? 21120 : 19200);
}

START_TEST(a_cell_above_pfv_fails_for_good)
{
    struct rig rig;
    sh_power(&rig);
    rig_wait(&rig, 500 * SECOND);
    rig_cell(&rig, 1, 3901);
    rig_wait(&rig, SECOND);
    ck_assert_int_eq(rig_time_to_change(&rig, 60 * SECOND), 7 * SECOND);
    ck_assert_int_eq(sh_read(&rig, BSTATUS1), 0x41);
}

START_TEST(the_watchdog_opens_everything_until_its_flag_is_cleared)
{
    struct rig rig;
    sh_power(&rig);
    sh_write(&rig, 0x72, _i);
    wire_i2c(&rig, "34 40 7C 62");
    rig_wait(&rig, 3 * SECOND);
    sh_send(&rig, 0x42, 1);
    ck_assert_int_eq(rig_time_to_change(&rig, 60 * SECOND), 32 * SECOND >> _i);
    ck_assert_int_eq(sh_read_word(&rig, 0x42), 0x0080);
    assert_pins(&rig, PF_HIGH);
    assert_warned(&rig, WATCHDOG, 1);
    sh_write(&rig, BFLAG1, 0x7F);
    assert_pins(&rig, HEALTHY);
}

START_TEST(odd_and_even_cells_take_turns_for_a_minute)
{
    struct rig rig;
    sh_power(&rig);
    wire_i2c(&rig, "34 42 05 20");
    rig_wait(&rig, MS);
    sh_write(&rig, 0x41, 0x80);
    for (int slot = 0; slot < 620; slot++) {
        const bool measuring = slot % 5 == 0 || slot > 600;
        ck_assert_uint_eq(rig.afe->out.bleed[0], measuring ? 0 : slot % 10 < 5 ? 0x0005 : 0x8000);
        rig_wait(&rig, 100 * MS);
    }
}

START_TEST(balancing_delays_readings_and_voltage_faults)
{
    struct rig rig;
    sh_power(&rig);
    sh_send(&rig, 0x42, 1);
    rig_wait(&rig, 100 * MS);
    rig_cell(&rig, 1, 3700);
    rig_wait(&rig, 499 * MS);
    ck_assert_int_eq(sh_read_word(&rig, CELL1), 21120);
    ck_assert_int_eq(rig_time_to_change(&rig, 2 * SECOND), 901 * MS);
}

START_TEST(without_the_host_high_cells_are_bled_until_it_is_too_hot)
{
    struct rig rig;
    sh_power_programmed(&rig, "00 40");
    rig_cell(&rig, 1, 3400);
    rig_cell(&rig, 3, 3401);
    rig_wait(&rig, 200 * MS);
    ck_assert_uint_eq(rig.afe->out.bleed[0], 0x04);
    rig_ntc(&rig, TS1, NTC_85_C);
    rig_wait(&rig, 2 * SECOND);
    ck_assert_uint_eq(rig.afe->out.bleed[0], 0);
}

START_TEST(a_bleed_switch_reveals_a_floating_tap)
{
    struct rig rig;
    sh_power(&rig);
    rig.in.open_wires[0] = 1;
    rig_sense(&rig);
    sh_write(&rig, 0x42, 1 << _i);
    rig_wait(&rig, 1200 * MS);
    ck_assert_int_eq(sh_read_word(&rig, CELL1 + 2 * _i), 0);
    ck_assert_int_eq(sh_read_word(&rig, CELL1 + 2 * !_i), INT16_MAX);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_fault_trips_and_clears_at_its_level_and_time, 0, COUNT_OF(faults));
    tcase_add_test(tests, a_break_in_the_condition_restarts_the_delay);
    tcase_add_test(tests, a_short_circuit_without_delay_trips_at_once_and_ocra_retries);
    tcase_add_loop_test(tests, enmos_closes_chg_during_discharge, 0, 2);
    tcase_add_test(tests, uv_op_opens_chg_until_a_charger_comes_and_euvr_waits_for_the_load);
    tcase_add_test(tests, a_deep_cell_is_precharged_and_a_dead_one_never_charged);
    tcase_add_loop_test(tests, ctl_and_conf_force_fets_off, 0, 4);
    tcase_add_loop_test(tests, an_open_wire_fails_for_good_after_eight_minutes, 0, 2);
    tcase_add_test(tests, a_cell_above_pfv_fails_for_good);
    tcase_add_loop_test(tests, the_watchdog_opens_everything_until_its_flag_is_cleared, 0, 4);
    tcase_add_test(tests, odd_and_even_cells_take_turns_for_a_minute);
    tcase_add_test(tests, balancing_delays_readings_and_voltage_faults);
    tcase_add_test(tests, without_the_host_high_cells_are_bled_until_it_is_too_hot);
    tcase_add_loop_test(tests, a_bleed_switch_reveals_a_floating_tap, 0, 2);
}
