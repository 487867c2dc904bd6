/* FET drivers, the DCHG and DDSG pins, alarms and balancing. */
#include "tests/models/afe/rig.h"

enum { FET_OPTIONS = 0x9308, BALANCE_CONFIG = 0x9335, CB_ACTIVE_CELLS = 0x83 };
enum { DSG_OFF = 0x93, CHG_OFF, ALL_FETS_OFF, ALL_FETS_ON, FET_CONTROL };

#define assert_bleeds(rig, cells) ck_assert_uint_eq((rig)->afe->out.bleed[0], cells)

START_TEST(fets_stay_off_after_reset_but_can_be_tested)
{
    static const int toggles[][2] = {{0x1F, CHG}, {0x20, DSG}, {0x1E, PCHG}, {0x1C, PDSG}};
    struct rig rig;
    rig_power(&rig);
    assert_pins(&rig, 0);
    rig_command(&rig, toggles[_i][0]);
    rig_wait(&rig, 500 * MS);
    assert_pins(&rig, toggles[_i][1]);
}

START_TEST(the_host_turns_fets_off_at_once_and_on_at_the_tick)
{
    static const int blocks[][2] = {{DSG_OFF, CHG}, {CHG_OFF, DSG}, {ALL_FETS_OFF, 0}};
    struct rig rig;
    rig_start(&rig, NO_SETTINGS);
    rig_command(&rig, blocks[_i][0]);
    assert_pins(&rig, blocks[_i][1]);
    rig_command(&rig, ALL_FETS_ON);
    rig_time_to_change(&rig, SECOND);
    ck_assert_int_eq(rig.now_ns - rig.started_ns, 1250 * MS);
    assert_pins(&rig, CHG | DSG);
}

START_TEST(fet_control_is_not_laid_out_like_fet_status)
{
    struct rig rig;
    rig_start(&rig, NO_SETTINGS);
    rig_store(&rig, FET_CONTROL, 1, 0x01);
    assert_pins(&rig, CHG);
    ck_assert_int_eq(rig_read(&rig, FET_STATUS), 0x01);
}

START_TEST(fet_options_decide_who_is_in_control)
{
    static const int options[][3] = {{0x09, CHG | DSG, CHG | DSG}, {0x05, 0, 0}, {0x2D, 0, CHG}};
    struct rig rig;
    rig_start(&rig, SETTINGS({FET_OPTIONS, 1, options[_i][0]}));
    assert_pins(&rig, options[_i][1]);
    rig_store(&rig, FET_CONTROL, 1, 0x03);
    rig_wait_seconds(&rig, 1);
    assert_pins(&rig, options[_i][2]);
}

START_TEST(dchg_and_ddsg_follow_their_pin_config)
{
    static const int configs[][3] = {
        {0xAA, DCHG | DDSG, DDSG}, {0x2A, 0, DCHG}, {0xA2, 0, 0}, {0x00, 0, 0}, {0x29, 0, 0}};
    struct rig rig;
    rig_start(&rig, SETTINGS({0x9301, 1, configs[_i][0]}, {0x9302, 1, configs[_i][0]}));
    assert_pins(&rig, CHG | DSG | configs[_i][1]);
    rig_command(&rig, CHG_OFF);
    assert_pins(&rig, DSG | configs[_i][2]);
}

START_TEST(a_general_output_follows_its_subcommands)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({0x9302, 1, 0x29}));
    rig_command(&rig, 0x2818);
    assert_pins(&rig, CHG | DSG | DDSG);
    rig_command(&rig, 0x2808);
    assert_pins(&rig, CHG | DSG);
}

START_TEST(a_body_diode_is_spared_for_as_long_as_its_current_lasts)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({FET_OPTIONS, 1, _i ? 0x0D : 0x0C}));
    rig_cell(&rig, 1, 4400);
    rig_current(&rig, -50);
    rig_wait_seconds(&rig, 2);
    assert_pins(&rig, DSG);
    rig_current(&rig, -51);
    rig_wait(&rig, 250 * MS);
    assert_pins(&rig, _i ? CHG | DSG : DSG);
    rig_current(&rig, 0);
    assert_pins(&rig, DSG);
}

START_TEST(precharge_stands_in_for_charge_until_the_stop_voltage)
{
    static const int steps[][2] = {{2500, CHG}, {2499, PCHG}, {2799, PCHG}, {2800, CHG}};
    struct rig rig;
    rig_start(&rig, SETTINGS({0x930A, 2, 2500}, {0x930C, 2, 2800}));
    for (int i = 0; i < COUNT_OF(steps); i++) {
        rig_cell(&rig, 9, steps[i][0]);
        rig_wait_seconds(&rig, 2);
        assert_pins(&rig, DSG | steps[i][1]);
    }
}

START_TEST(the_precharge_timeout_counts_only_while_charging)
{
    struct rig rig;
    rig_start(&rig,
              SETTINGS({0x930A, 2, 2500}, {0x930C, 2, 2800}, {0x9263, 1, 0x04}, {0x92BC, 2, 10}));
    rig_cell(&rig, 9, 2400);
    rig_wait_seconds(&rig, 60);
    rig_current(&rig, 300);
    ck_assert_int_eq(rig_read_word(&rig, ALERT_C), 0x0008);
    assert_near(rig_time_to_change(&rig, 20 * SECOND), 10 * SECOND, MS);
    ck_assert_int_eq(rig_read(&rig, STATUS_C), 0x04);
    rig_command(&rig, 0x8A);
    rig_wait(&rig, 250 * MS);
    assert_pins(&rig, PCHG | DSG);
}

START_TEST(predischarge_ends_on_its_timeout_or_when_the_load_is_charged)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({FET_OPTIONS, 1, 0x3D}, {0x930E, 1, _i ? 0 : 5}));
    rig_command(&rig, ALL_FETS_ON);
    rig_time_to_change(&rig, SECOND);
    assert_pins(&rig, CHG | PDSG);
    if (_i) {
        rig_terminal(&rig, 52800 - 510);
        ck_assert_int_eq(rig_time_to_change(&rig, 10 * SECOND), -1);
        rig_terminal(&rig, 52800 - 490);
    }
    ck_assert_int_eq(rig_time_to_change(&rig, SECOND), _i ? 250 * MS : 50 * MS);
    assert_pins(&rig, CHG | DSG);
}

START_TEST(a_fault_raises_alert_at_once_and_only_on_its_edge)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({0x92FC, 1, 0x2A}));
    ck_assert(!rig.afe->out.alert);
    rig_current(&rig, -50000);
    rig_wait(&rig, 16 * US);
    ck_assert(rig.afe->out.alert);
    ck_assert_int_eq(rig_read(&rig, FET_STATUS), 0x40);
    ck_assert_int_eq(rig_read_word(&rig, ALARM_STATUS), 0x4000);
    rig_write_word(&rig, ALARM_STATUS, 0x4000);
    rig_wait_seconds(&rig, 2);
    ck_assert(!rig.afe->out.alert);
    ck_assert_int_eq(rig_read_word(&rig, ALARM_RAW), 0x46E3);
}

START_TEST(alert_needs_its_pin_function_and_an_enabled_alarm)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({0x92FC, 1, _i ? 0x2A : 0}, {0x926D, 2, _i ? 0x8000 : 0x4000}));
    rig_current(&rig, -50000);
    rig_wait_seconds(&rig, 1);
    ck_assert_int_eq(rig_read_word(&rig, ALARM_STATUS), _i ? 0 : 0x4000);
    ck_assert(!rig.afe->out.alert);
}

/* Both words are from a real chip, configured, with its FETs off and no cells. */
START_TEST(status_words_match_a_logged_chip)
{
    struct rig rig;
    rig_power(&rig);
    rig.in.stack_mv = 0;
    rig_sense(&rig);
    rig_command(&rig, SET_CFGUPDATE);
    rig_command(&rig, EXIT_CFGUPDATE);
    rig_wait(&rig, 500 * MS);
    ck_assert_int_eq(rig_read_word(&rig, BATTERY_STATUS), 0x0184);
    ck_assert_int_eq(rig_read_word(&rig, ALARM_RAW), 0x06F3);
}

START_TEST(adscan_latches_again_after_every_scan)
{
    struct rig rig;
    rig_start(&rig, NO_SETTINGS);
    rig_write_word(&rig, ALARM_ENABLE, 0x0002);
    int n_scans = 0;
    while (rig.now_ns < rig.started_ns + SECOND + 10 * (165 * MS)) {
        if (rig_read(&rig, ALARM_STATUS) != 0) {
            rig_write(&rig, ALARM_STATUS, 0x02);
            n_scans++;
        }
        rig_wait(&rig, MS);
    }
    ck_assert_int_eq(n_scans, 30);
}

START_TEST(host_balancing_maps_inputs_to_cells_and_ends_by_itself)
{
    struct rig rig;
    rig_power_with(&rig, &(struct afe_config){.n_cells = 8});
    rig_configure(&rig, SETTINGS({0x9304, 2, 0x807F}));
    rig_store(&rig, CB_ACTIVE_CELLS, 2, 0x8103);
    assert_bleeds(&rig, 0);
    rig_wait_seconds(&rig, 20);
    assert_bleeds(&rig, 0x83);
    ck_assert_int_eq(rig_fetch(&rig, CB_ACTIVE_CELLS, 0, 2) & 0xFFFF, 0x8103);
    ck_assert_int_eq(rig_fetch(&rig, 0x85, 0, 2), 19);
    rig_wait_seconds(&rig, 1);
    assert_bleeds(&rig, 0);
    ck_assert_int_eq(rig_fetch(&rig, 0x87, 28, 4), 20);
}

START_TEST(a_level_picks_the_highest_cells_that_are_not_neighbours)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({0x933A, 1, 2}));
    rig_cell(&rig, 2, 3450);
    rig_cell(&rig, 3, 3500);
    rig_cell(&rig, 6, 3420);
    rig_cell(&rig, 9, 3410);
    rig_wait_seconds(&rig, 1);
    rig_store(&rig, 0x84, 2, 3400);
    rig_wait_seconds(&rig, 1);
    assert_bleeds(&rig, 0x24);
}

START_TEST(automatic_balancing_starts_at_min_delta_and_ends_at_stop_delta)
{
    static const int steps[][3] = {
        {3340, 1000, 0}, {3341, 0, 0}, {3341, 1000, 0x10}, {3321, 1000, 0x10}, {3320, 1000, 0}};
    struct rig rig;
    rig_start(&rig, SETTINGS({BALANCE_CONFIG, 1, 0x01}, {0x933B, 2, 3200}));
    for (int i = 0; i < COUNT_OF(steps); i++) {
        rig_cell(&rig, 5, steps[i][0]);
        rig_current(&rig, steps[i][1]);
        rig_wait_seconds(&rig, 25);
        assert_bleeds(&rig, steps[i][2]);
    }
}

START_TEST(balancing_stops_on_an_alert_on_heat_and_on_request)
{
    struct rig rig;
    rig_start(&rig, NO_SETTINGS);
    rig_store(&rig, CB_ACTIVE_CELLS, 2, 1);
    rig_wait_seconds(&rig, 1);
    assert_bleeds(&rig, 1);
    if (_i == 0) {
        rig_cell(&rig, 8, 4400);
    } else if (_i == 1) {
        rig_ntc(&rig, TS1, NTC_85_C);
        rig_wait_seconds(&rig, 1);
    } else if (_i == 2) {
        rig_store(&rig, CB_ACTIVE_CELLS, 2, 0);
    } else {
        rig_command(&rig, SET_CFGUPDATE);
    }
    assert_bleeds(&rig, 0);
}

START_TEST(cov_beside_a_bled_cell_is_seen_only_once_a_second)
{
    struct rig rig;
    rig_start(&rig, NO_SETTINGS);
    rig_store(&rig, CB_ACTIVE_CELLS, 2, 1);
    rig_wait_seconds(&rig, 1);
    rig_cell(&rig, 2, 4400);
    ck_assert_int_eq(rig_time_to_change(&rig, 2 * SECOND), SECOND + 76 * (3300 * US));
    rig_store(&rig, CB_ACTIVE_CELLS, 2, 2);
    rig_wait_seconds(&rig, 2);
    assert_bleeds(&rig, 2); /* a COV fault, unlike its alert, allows it */
}

START_TEST(the_gate_drivers_need_the_charge_pump)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({0x9309, 1, _i}));
    ck_assert_uint_eq(rig.afe->out.pins & (CHG | DSG), _i == 1 ? CHG | DSG : 0);
}

START_TEST(failed_data_memory_keeps_its_default)
{
    struct rig rig;
    rig_power(&rig);
    rig.in.failures = AFE_FAILURE(SETTINGS);
    rig_sense(&rig);
    rig_command(&rig, SET_CFGUPDATE);
    rig_store(&rig, 0x9309, 1, 0);
    ck_assert_int_eq(rig_fetch(&rig, 0x9309, 0, 1), 1);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_gate_drivers_need_the_charge_pump, 0, 2);
    tcase_add_test(tests, failed_data_memory_keeps_its_default);
    tcase_add_loop_test(tests, fets_stay_off_after_reset_but_can_be_tested, 0, 4);
    tcase_add_loop_test(tests, the_host_turns_fets_off_at_once_and_on_at_the_tick, 0, 3);
    tcase_add_test(tests, fet_control_is_not_laid_out_like_fet_status);
    tcase_add_loop_test(tests, fet_options_decide_who_is_in_control, 0, 3);
    tcase_add_loop_test(tests, dchg_and_ddsg_follow_their_pin_config, 0, 5);
    tcase_add_test(tests, a_general_output_follows_its_subcommands);
    tcase_add_loop_test(tests, a_body_diode_is_spared_for_as_long_as_its_current_lasts, 0, 2);
    tcase_add_test(tests, precharge_stands_in_for_charge_until_the_stop_voltage);
    tcase_add_test(tests, the_precharge_timeout_counts_only_while_charging);
    tcase_add_loop_test(tests, predischarge_ends_on_its_timeout_or_when_the_load_is_charged, 0, 2);
    tcase_add_test(tests, a_fault_raises_alert_at_once_and_only_on_its_edge);
    tcase_add_loop_test(tests, alert_needs_its_pin_function_and_an_enabled_alarm, 0, 2);
    tcase_add_test(tests, status_words_match_a_logged_chip);
    tcase_add_test(tests, adscan_latches_again_after_every_scan);
    tcase_add_test(tests, host_balancing_maps_inputs_to_cells_and_ends_by_itself);
    tcase_add_test(tests, a_level_picks_the_highest_cells_that_are_not_neighbours);
    tcase_add_test(tests, automatic_balancing_starts_at_min_delta_and_ends_at_stop_delta);
    tcase_add_loop_test(tests, balancing_stops_on_an_alert_on_heat_and_on_request, 0, 4);
    tcase_add_test(tests, cov_beside_a_bled_cell_is_seen_only_once_a_second);
}
