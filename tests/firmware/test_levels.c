/* Voltage and temperature rules, modes, and the body diodes. */
#include "tests/firmware/board.h"

#define ALL_CELLS NULL

static const struct level {
    const char *lines;
    const char *rule;
    double *input;
    double margin; /* towards the trip */
    double trip;
    double release;
    int delay_ms;
    uint32_t left; /* the paths that still conduct */
} levels[] = {
    {"", "cell_overvoltage", &board.cell_v[15], 0.005, 3.65, 3.4, 1000, PATH_DISCHARGE},
    {"", "cell_undervoltage", &board.cell_v[0], -0.005, 2.7, 3.1, 1000, PATH_CHARGE},
    {"", "pack_overvoltage", ALL_CELLS, 0.003, 57.6 / 16, 54.0 / 16, 1000, PATH_DISCHARGE},
    {enjie_1204, "pack_overvoltage", ALL_CELLS, 0.003, 14.2 / 4, 13.2 / 4, 1000, PATH_DISCHARGE},
    {"protection.cell_undervoltage.enabled=0\n", "pack_undervoltage", ALL_CELLS, -0.003, 43.2 / 16,
     48.0 / 16, 1000, PATH_CHARGE},
    {kosun_48300, "charge_overtemperature", &board.ntc_c[2], 0.3, 55, 50, 3000, PATH_DISCHARGE},
    {kosun_48300, "charge_undertemperature", &board.ntc_c[3], -0.3, -1, 5, 3000, PATH_DISCHARGE},
    {"", "charge_undertemperature", &board.ntc_c[1], -0.3, -10, 0, 1000, PATH_DISCHARGE},
    {"protection.charge_overtemperature.enabled=0\n", "discharge_overtemperature", &board.ntc_c[0],
     0.3, 55, 50, 1000, PATH_CHARGE},
    {"protection.charge_undertemperature.enabled=0\n", "discharge_undertemperature",
     &board.ntc_c[0], -0.3, -15, 0, 1000, PATH_CHARGE},
    {"", "ambient_overtemperature", &board.ntc_c[NTC_AMBIENT], 0.3, 70, 55, 1000, 0},
    {"", "ambient_undertemperature", &board.ntc_c[NTC_AMBIENT], -0.3, -10, 0, 1000, 0},
    {"", "fet_overtemperature", &board.ntc_c[NTC_FET], 0.3, 100, 85, 1000, 0},
};

static void apply(const struct level *level, double value)
{
    if (level->input == ALL_CELLS) {
        board_set_cells(value);
    } else {
        *level->input = value;
    }
}

START_TEST(each_rule_trips_in_its_window_and_releases_past_its_hysteresis)
{
    const struct level *level = &levels[_i];
    const int n_phases = 40;
    board_boot(level->lines);
    for (int phase = 0; phase < n_phases; phase++) {
        apply(level, level->trip - level->margin);
        assert_stays(PATH_BOTH, level->delay_ms + 500 + 10 * phase);
        apply(level, level->trip + level->margin);
        assert_becomes(level->left, level->delay_ms - 100, level->delay_ms + 350);
        apply(level, level->release + level->margin);
        assert_stays(level->left, 1500);
        apply(level, level->release - level->margin);
        board_run_ms(1000);
    }
    ck_assert_int_eq(board_count_log(test_format("protection %s on", level->rule)), n_phases);
    ck_assert_int_eq(board_count_log("protection"), 2 * n_phases);
}

START_TEST(no_fet_closes_at_boot_into_a_limit)
{
    const struct level *level = &levels[_i];
    board_power_on(page_with(level->lines));
    apply(level, level->trip + level->margin);
    board_run_ms(8000);
    ck_assert_int_eq(board.n_closings[PATH_CHARGE], level->left == PATH_CHARGE);
    ck_assert_int_eq(board.n_closings[PATH_DISCHARGE], level->left == PATH_DISCHARGE);
    ck_assert_int_eq(board.n_precharges, level->left == PATH_DISCHARGE);
}

START_TEST(a_cell_difference_stops_both_directions)
{
    board_boot(kosun_48300);
    board.cell_v[4] = 3.6;
    board.cell_v[9] = 2.81;
    assert_stays(PATH_BOTH, 3000);
    board.cell_v[9] = 2.79;
    board_run_ms(1350);
    board.cell_v[9] = 3.09;
    assert_stays(0, 3000);
    board.cell_v[9] = 3.11;
    assert_recovers(1000);
}

START_TEST(excursions_shorter_than_the_delay_do_not_add_up)
{
    board_boot("");
    for (int i = 0; i < 10; i++) {
        board.cell_v[2] = 3.7;
        assert_stays(PATH_BOTH, 800);
        board.cell_v[2] = 3.6;
        assert_stays(PATH_BOTH, 310);
    }
}

START_TEST(an_alarm_reports_and_opens_nothing)
{
    board_boot("");
    board.cell_v[6] = 3.51;
    assert_stays(PATH_BOTH, 900);
    ck_assert_int_eq(board_count_log("alarm"), 0);
    assert_stays(PATH_BOTH, 450);
    ck_assert_int_eq(board_count_log("alarm cell_overvoltage on"), 1);
    board.cell_v[6] = 3.41;
    assert_stays(PATH_BOTH, 3000);
    ck_assert_int_eq(board_count_log("alarm"), 1);
    board.cell_v[6] = 3.39;
    assert_stays(PATH_BOTH, 1000);
    ck_assert_int_eq(board_count_log("alarm cell_overvoltage off"), 1);
}

START_TEST(a_delay_runs_across_the_wrap_of_the_clock)
{
    board_power_on(page_with(""));
    board.uptime_ms = UINT32_MAX - 5500;
    board_reset_mcu();
    board_run_ms(5000);
    board.cell_v[0] = 3.7;
    assert_becomes(PATH_DISCHARGE, 900, 1350);
}

START_TEST(a_timer_stays_expired_for_longer_than_the_clock_counts)
{
    struct timer timer = {0};
    ck_assert(!timer_held(&timer, true, 0, 1000));
    for (uint32_t eighth = 1; eighth <= 16; eighth++) {
        ck_assert(timer_held(&timer, true, eighth << 29, 1000));
    }
}

START_TEST(modes_have_hysteresis)
{
    static const struct {
        double current_a;
        enum mode mode;
    } steps[] = {{0.55, MODE_STANDBY},    {0.7, MODE_CHARGE},    {0.55, MODE_CHARGE},
                 {0.45, MODE_STANDBY},    {-0.45, MODE_STANDBY}, {-0.6, MODE_DISCHARGE},
                 {-0.45, MODE_DISCHARGE}, {-0.3, MODE_STANDBY}};
    board_boot("mode.charge.enter=0.6\nmode.charge.leave=0.5\n"
               "mode.discharge.enter=0.5\nmode.discharge.leave=0.4\n");
    for (int i = 0; i < COUNT_OF(steps); i++) {
        board.demand_a = steps[i].current_a;
        board_run_ms(300);
        ck_assert_int_eq(board.bms.state.mode, steps[i].mode);
    }
}

static void overcharge_a_cell(const char *lines)
{
    board_boot(lines);
    board.cell_v[2] = 3.7;
    assert_becomes(PATH_DISCHARGE, 900, 1350);
}

START_TEST(a_body_diode_is_spared_only_while_its_current_lasts)
{
    overcharge_a_cell("");
    for (int next_a = 0; next_a <= 20; next_a += 20) {
        board.demand_a = -9.5;
        assert_becomes(PATH_BOTH, 0, 100);
        assert_stays(PATH_BOTH, 5000);
        board.demand_a = next_a;
        assert_becomes(PATH_DISCHARGE, 0, 25);
        assert_stays(PATH_DISCHARGE, 5000);
    }
}

START_TEST(discharge_releases_overvoltage_without_chatter)
{
    overcharge_a_cell("");
    board.demand_a = -10.5;
    assert_becomes(PATH_BOTH, 0, 100);
    assert_stays(PATH_BOTH, 10000);
    ck_assert_int_eq(board_count_log("protection cell_overvoltage off"), 1);
    ck_assert_int_eq(board_count_log("protection cell_overvoltage on"), 1);
    board.demand_a = 5;
    assert_becomes(PATH_DISCHARGE, 900, 1350);
}

START_TEST(charge_releases_undervoltage)
{
    board_boot("");
    board.cell_v[2] = 2.6;
    assert_becomes(PATH_CHARGE, 900, 1350);
    board.cell_v[2] = 2.8;
    board.demand_a = 2.8;
    board_run_ms(2000);
    board.demand_a = 0;
    assert_becomes(PATH_CHARGE, 0, 25);
    board.demand_a = 3.2;
    board_run_ms(500);
    board.demand_a = 0;
    assert_stays(PATH_BOTH, 5000);
}

START_TEST(the_1204_also_needs_the_voltage_inside_the_trip)
{
    overcharge_a_cell(enjie_1204);
    board.demand_a = -4;
    board_run_ms(3000);
    ck_assert_int_eq(board_count_log("protection cell_overvoltage off"), 0);
    board.cell_v[2] = 3.6;
    board_run_ms(500);
    board.demand_a = 0;
    assert_stays(PATH_BOTH, 3000);
}

START_TEST(a_sensor_offset_is_not_taken_for_opposite_current)
{
    board_boot("");
    board.offset_a = _i == 0 ? -20 : 20;
    board.demand_a = _i == 0 ? 8 : -8;
    board.cell_v[2] = _i == 0 ? 3.7 : 2.6;
    const uint32_t left = _i == 0 ? PATH_DISCHARGE : PATH_CHARGE;
    assert_becomes(left, 900, 1350);
    assert_stays(left, 20000);
}

START_TEST(nothing_is_spared_when_both_directions_are_stopped)
{
    overcharge_a_cell("");
    board.demand_a = -5;
    assert_becomes(PATH_BOTH, 0, 100);
    board.ntc_c[NTC_FET] = 105;
    assert_becomes(0, 900, 1350);
    assert_stays(0, 3000);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_rule_trips_in_its_window_and_releases_past_its_hysteresis, 0,
                        COUNT_OF(levels));
    tcase_add_loop_test(tests, no_fet_closes_at_boot_into_a_limit, 0, COUNT_OF(levels));
    tcase_add_test(tests, a_cell_difference_stops_both_directions);
    tcase_add_test(tests, excursions_shorter_than_the_delay_do_not_add_up);
    tcase_add_test(tests, an_alarm_reports_and_opens_nothing);
    tcase_add_test(tests, a_delay_runs_across_the_wrap_of_the_clock);
    tcase_add_test(tests, a_timer_stays_expired_for_longer_than_the_clock_counts);
    tcase_add_test(tests, modes_have_hysteresis);
    tcase_add_test(tests, a_body_diode_is_spared_only_while_its_current_lasts);
    tcase_add_test(tests, discharge_releases_overvoltage_without_chatter);
    tcase_add_test(tests, charge_releases_undervoltage);
    tcase_add_test(tests, the_1204_also_needs_the_voltage_inside_the_trip);
    tcase_add_loop_test(tests, a_sensor_offset_is_not_taken_for_opposite_current, 0, 2);
    tcase_add_test(tests, nothing_is_spared_when_both_directions_are_stopped);
}
