/* Comparators, the once-a-second protections, latches, permanent fails and open wires. */
#include "tests/models/afe/rig.h"

enum { ENABLED_A = 0x9261, ENABLED_B, ENABLED_C, ENABLED_PF = 0x92C0 };
enum { CUV = 0x04, COV = 0x08, OCC = 0x10, OCD1 = 0x20, OCD2 = 0x40, SCD = 0x80 };
enum { COVL = 0x10, OCDL = 0x20, SCDL = 0x40 };

#define STEP_NS (3300 * US)
/* 100 A for 300 us, and the comparator's own 0.6 us. */
#define SHORT_CIRCUIT                                                                              \
    {0x9286, 1, 5},                                                                                \
    {                                                                                              \
        0x9287, 1, 21                                                                              \
    }
#define SCD_NS (300 * US + 600)

static const struct comparator {
    int64_t delay_ns;
    int fault;
    int32_t inside; /* uV of cell 7, or nV on the shunt */
    int32_t outside;
    uint32_t left_on;
} comparators[] = {
    {76 * STEP_NS, CUV, 2530001, 2530000, CHG},   {76 * STEP_NS, COV, 4351599, 4351600, DSG},
    {6 * STEP_NS, OCC, 4000000, 4000001, DSG},    {3 * STEP_NS, OCD1, -8000000, -8000001, CHG},
    {9 * STEP_NS, OCD2, -6000000, -6000001, CHG}, {SCD_NS, SCD, -100000000, -100000001, 0},
};

static void apply(struct rig *rig, const struct comparator *comparator, int32_t value)
{
    *(comparator->fault <= COV ? &rig->in.cell_uv[6] : &rig->in.shunt_nv) = value;
    rig_sense(rig);
}

static void short_briefly(struct rig *rig)
{
    rig_current(rig, -500000);
    rig_wait(rig, 20 * MS);
    rig_current(rig, 0);
}

/* The condition is first seen at the next second, and must then hold for delay_s. */
static void assert_changes_after(struct rig *rig, int address, int delay_s, int from, int to)
{
    rig_wait_seconds(rig, delay_s);
    ck_assert_int_eq(rig_read(rig, address), from);
    rig_wait_seconds(rig, 1);
    ck_assert_int_eq(rig_read(rig, address), to);
}

START_TEST(a_comparator_trips_just_past_its_threshold_on_its_exact_deadline)
{
    const struct comparator *comparator = &comparators[_i];
    struct rig rig;
    rig_start(&rig, SETTINGS({ENABLED_A, 1, comparator->fault}, SHORT_CIRCUIT));
    apply(&rig, comparator, comparator->inside);
    ck_assert_int_eq(rig_time_to_change(&rig, 3 * SECOND), -1);
    apply(&rig, comparator, comparator->outside);
    ck_assert_int_eq(rig_time_to_change(&rig, SECOND), comparator->delay_ns);
    assert_pins(&rig, comparator->left_on);
    ck_assert_int_eq(rig_read_word(&rig, ALERT_A), comparator->fault << 8);
    ck_assert_int_eq(rig_read_word(&rig, BATTERY_STATUS) & 0x0800, 0x0800);
}

START_TEST(a_break_in_the_condition_restarts_the_delay)
{
    const struct comparator *comparator = &comparators[_i];
    struct rig rig;
    rig_start(&rig, SETTINGS({ENABLED_A, 1, comparator->fault}, SHORT_CIRCUIT));
    apply(&rig, comparator, comparator->outside);
    rig_wait(&rig, comparator->delay_ns - 1);
    apply(&rig, comparator, comparator->inside);
    rig_wait(&rig, 1);
    apply(&rig, comparator, comparator->outside);
    ck_assert_int_eq(rig_time_to_change(&rig, SECOND), comparator->delay_ns);
}

START_TEST(only_cov_and_scd_are_enabled_at_first)
{
    struct rig rig;
    rig_start(&rig, NO_SETTINGS);
    rig_cell(&rig, 1, 2000);
    rig_cell(&rig, 2, 4400);
    rig_current(&rig, 9000);
    rig_wait(&rig, 100 * MS);
    ck_assert_int_eq(rig_read_word(&rig, ALERT_A), COV);
    rig_wait(&rig, SECOND);
    ck_assert_int_eq(rig_read_word(&rig, ALERT_A), COV << 8);
    ck_assert_int_eq(rig_fetch(&rig, 0x81, 2, 2), 4400);
}

START_TEST(unused_inputs_trip_cuv_unless_vcell_mode_leaves_them_out)
{
    struct rig rig;
    rig_power_with(&rig, &(struct afe_config){.n_cells = 15});
    rig_configure(&rig, SETTINGS({ENABLED_A, 1, CUV}, {0x9304, 2, _i ? 0xBFFF : 0}));
    ck_assert_int_eq(rig_read(&rig, STATUS_A), _i ? 0 : CUV);
}

START_TEST(a_wrong_mask_delays_turn_off_to_the_next_tick)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({0x9269, 1, 0xA4}, SHORT_CIRCUIT));
    rig_wait(&rig, 10 * MS);
    rig_current(&rig, -500000);
    rig_wait(&rig, MS);
    ck_assert_int_eq(rig_read(&rig, STATUS_A), SCD);
    rig_wait(&rig, rig.started_ns + 1250 * MS - 1 - rig.now_ns);
    assert_pins(&rig, DSG);
    rig_wait(&rig, 1);
    assert_pins(&rig, 0);
}

START_TEST(cell_faults_recover_only_past_their_hysteresis)
{
    static const int cases[][4] = {{COV, 4400, 4251, 4250}, {CUV, 2500, 2631, 2632}};
    struct rig rig;
    rig_start(&rig, SETTINGS({ENABLED_A, 1, COV | CUV}));
    rig_cell(&rig, 3, cases[_i][1]);
    rig_wait_seconds(&rig, 1);
    rig_cell(&rig, 3, cases[_i][2]);
    rig_wait_seconds(&rig, 100);
    rig_cell(&rig, 3, cases[_i][3]);
    assert_changes_after(&rig, STATUS_A, 3, cases[_i][0], 0);
    assert_pins(&rig, CHG | DSG);
}

START_TEST(ocd_recovers_on_charging_and_not_on_load_removal)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({ENABLED_A, 1, OCD1}));
    short_briefly(&rig);
    rig_wait_seconds(&rig, 100);
    rig_current(&rig, 200);
    assert_changes_after(&rig, STATUS_A, 3, OCD1, 0);
}

START_TEST(occ_recovers_when_the_charger_leaves)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({ENABLED_A, 1, OCC}));
    rig_terminal(&rig, 56000);
    rig_current(&rig, 5000);
    rig_wait(&rig, 30 * MS);
    rig_current(&rig, 0);
    rig_wait_seconds(&rig, 100);
    rig_terminal(&rig, 50700);
    assert_changes_after(&rig, STATUS_A, 3, OCC, 0);
}

START_TEST(scd_recovers_after_its_own_time)
{
    struct rig rig;
    rig_start(&rig, NO_SETTINGS);
    short_briefly(&rig);
    assert_changes_after(&rig, STATUS_A, 5, SCD, 0);
}

START_TEST(a_temperature_fault_trips_and_recovers_on_whole_seconds)
{
    static const struct {
        int fault;
        int pin; /* -1 is the die */
        int32_t bad;
        uint32_t left_on;
    } cases[] = {
        {0x10, TS1, NTC_85_C, DSG},
        {0x20, TS1, NTC_85_C, CHG},
        {0x01, TS1, NTC_MINUS_20_C, DSG},
        {0x02, TS1, NTC_MINUS_20_C, CHG},
        {0x80, TS3, NTC_85_C, 0},
        {0x40, -1, 85000, 0},
        {0x04, -1, -20000, 0},
    };
    struct rig rig;
    rig_power(&rig);
    rig_ntc(&rig, TS3, NTC_25_C);
    rig_configure(&rig, SETTINGS({ENABLED_B, 1, cases[_i].fault}, {0x92FF, 1, 0x0F}));
    const struct afe_inputs healthy = rig.in;
    if (cases[_i].pin < 0) {
        rig.in.die_millicelsius = cases[_i].bad;
    } else {
        rig.in.thermistor_deciohm[cases[_i].pin] = cases[_i].bad;
    }
    rig_sense(&rig);
    assert_changes_after(&rig, ALERT_B, 2, cases[_i].fault, 0);
    assert_pins(&rig, cases[_i].left_on);
    rig.in = healthy;
    rig_sense(&rig);
    assert_changes_after(&rig, STATUS_B, 3, cases[_i].fault, 0);
    assert_pins(&rig, CHG | DSG);
}

START_TEST(a_temperature_fault_holds_inside_its_hysteresis)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({ENABLED_B, 1, 0x10}));
    rig_ntc(&rig, TS1, NTC_85_C);
    rig_wait_seconds(&rig, 3);
    rig_ntc(&rig, TS1, NTC_50_C); /* reads 50.1 C */
    ck_assert_int_eq(rig_time_to_change(&rig, 100 * SECOND), -1);
    assert_pins(&rig, DSG);
}

START_TEST(ocd3_watches_cc1_in_user_amps)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({ENABLED_A, 1, 0}, {ENABLED_C, 1, 0x80}));
    rig_current(&rig, -39990);
    rig_wait_seconds(&rig, 10);
    rig_current(&rig, -40000);
    assert_changes_after(&rig, STATUS_C, 2, 0, 0x80);
    assert_pins(&rig, CHG);
}

START_TEST(the_host_watchdog_opens_the_fets_until_the_host_is_back)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({ENABLED_C, 1, 0x02}, {0x92B2, 2, 10}));
    rig_read(&rig, CELL_1);
    assert_near(rig_time_to_change(&rig, 20 * SECOND), 10.5 * SECOND, 0.5 * SECOND);
    assert_pins(&rig, 0);
    ck_assert_int_eq(rig_read(&rig, STATUS_C), 0x02);
    rig_wait_seconds(&rig, 1);
    assert_pins(&rig, CHG | DSG);
}

START_TEST(scdl_latches_at_its_limit_and_counts_down_once_released)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({ENABLED_C, 1, SCDL}, {0x9295, 1, 2}));
    short_briefly(&rig);
    rig_wait_seconds(&rig, 7);
    ck_assert_int_eq(rig_read_word(&rig, ALERT_C), SCDL);
    short_briefly(&rig);
    ck_assert_int_eq(rig_time_to_change(&rig, 100 * SECOND), -1);
    ck_assert_int_eq(rig_read_word(&rig, ALERT_C), SCDL << 8);
    rig_command(&rig, 0x9C);
    assert_changes_after(&rig, STATUS_C, 10, SCDL, 0);
    assert_pins(&rig, CHG | DSG);
    assert_changes_after(&rig, ALERT_C, 9, SCDL, 0);
}

START_TEST(ocdl_releases_on_command_on_load_removal_or_on_charge)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({ENABLED_A, 1, OCD1}, {ENABLED_C, 1, OCDL}, {0x92B4, 1, 60},
                             {0x925F, 2, 0x0202}));
    short_briefly(&rig);
    rig_wait_seconds(&rig, 20);
    ck_assert_int_eq(rig_read(&rig, CONTROL_STATUS), 1);
    if (_i == 0) {
        rig_command(&rig, 0x9B);
    } else if (_i == 1) {
        rig_terminal(&rig, 4100);
    } else {
        rig_current(&rig, 200);
        rig_wait_seconds(&rig, 15);
    }
    ck_assert_int_eq(rig_read(&rig, STATUS_C), OCDL);
    rig_wait_seconds(&rig, 1);
    ck_assert_int_eq(rig_read_word(&rig, ALERT_C), 0);
}

START_TEST(covl_clears_after_its_recovery_time)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({ENABLED_C, 1, COVL}));
    rig_cell(&rig, 1, 4400);
    rig_wait(&rig, 300 * MS);
    rig_cell(&rig, 1, 3300);
    assert_changes_after(&rig, STATUS_C, 15, COVL, 0);
}

START_TEST(a_permanent_fail_holds_until_reset)
{
    static const struct {
        uint32_t fail;
        int delay_s;
        int32_t cell_mv;
        int32_t ma;
        uint32_t deciohm;
    } cases[] = {
        {0x0001, 5, 2200, 0, NTC_25_C},      {0x0002, 5, 4500, 0, NTC_25_C},
        {0x0004, 5, 3300, 100000, NTC_25_C}, {0x0008, 5, 3300, -200000, NTC_25_C},
        {0x0010, 5, 3300, 0, NTC_85_C},      {0x0080, 2, 1500, 0, NTC_25_C},
        {0x0800, 5, 3800, 0, NTC_25_C},      {0x1000, 5, 3700, 1000, NTC_25_C},
    };
    const int group = cases[_i].fail > 0xFF;
    const int bit = (int)(cases[_i].fail >> (8 * group));
    struct rig rig;
    rig_start(&rig,
              SETTINGS({ENABLED_A, 1, 0}, {ENABLED_PF, 2, cases[_i].fail}, {0x92D7, 2, -20000}));
    rig_wait_seconds(&rig, 100);
    const struct afe_inputs healthy = rig.in;
    rig_cell(&rig, 1, cases[_i].cell_mv);
    rig_current(&rig, cases[_i].ma);
    rig_ntc(&rig, TS1, cases[_i].deciohm);
    assert_changes_after(&rig, 0x0A + 2 * group, cases[_i].delay_s, bit, 0);
    rig.in = healthy;
    rig_sense(&rig);
    rig_configure(&rig, NO_SETTINGS);
    ck_assert_int_eq(rig_read(&rig, 0x0B + 2 * group), bit);
    assert_pins(&rig, 0);
    rig_command(&rig, RESET);
    rig_wait(&rig, 60 * MS);
    ck_assert_int_eq(rig_read(&rig, 0x0B + 2 * group), 0);
}

START_TEST(current_through_an_open_fet_is_a_permanent_fail)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({ENABLED_PF, 2, 0x0300}));
    rig_current(&rig, _i ? -1000 : 1000);
    rig_wait_seconds(&rig, 20);
    rig_command(&rig, 0x95);
    assert_changes_after(&rig, 0x0D, 5, 0, _i ? 2 : 1);
}

START_TEST(a_stack_that_disagrees_with_its_cells_is_a_permanent_fail)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({ENABLED_PF + 3, 1, 1}));
    rig.in.stack_mv -= 10000;
    rig_sense(&rig);
    assert_changes_after(&rig, 0x11, 5, 0, 1);
}

START_TEST(the_host_can_force_a_permanent_fail_only_with_pf_en)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({ENABLED_PF + 2, 1, 0x80}, {0x9343, 2, _i ? 0x50 : 0x10}));
    rig_command(&rig, 0x2857);
    rig_command(&rig, 0x29A3);
    ck_assert_int_eq(rig_read(&rig, 0x0F), _i ? 0x80 : 0);
}

START_TEST(an_open_wire_sinks_with_each_check_and_recovers_when_mended)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({ENABLED_A, 1, COV | CUV}));
    rig.in.open_wires[0] = 1U << 4;
    rig_sense(&rig);
    rig_wait_seconds(&rig, 4);
    ck_assert_int_eq(rig_read(&rig, BATTERY_STATUS) & 0x20, 0x20);
    ck_assert_int_eq(rig_read_signed(&rig, CELL_1 + 2 * 4), 3300);
    rig_wait_seconds(&rig, 1);
    rig_sense(&rig);
    ck_assert_int_eq(rig_read_signed(&rig, CELL_1 + 2 * 4), 3300 - 750);
    ck_assert_int_eq(rig_read_signed(&rig, CELL_1 + 2 * 5), 3300 + 750);
    rig_wait_seconds(&rig, 60);
    ck_assert_int_eq(rig_read_signed(&rig, CELL_1 + 2 * 4), -200);
    ck_assert_int_eq(rig_read(&rig, STATUS_A), COV | CUV);
    rig.in.open_wires[0] = 0;
    rig_sense(&rig);
    rig_wait_seconds(&rig, 4);
    ck_assert_int_eq(rig_read_signed(&rig, CELL_1 + 2 * 5), 3300);
    assert_pins(&rig, CHG | DSG);
}

START_TEST(open_wires_at_the_top_of_a_short_pack_reach_input_16)
{
    struct rig rig;
    rig_power_with(&rig, &(struct afe_config){.n_cells = 8});
    rig_configure(&rig, SETTINGS({0x9304, 2, 0x807F}));
    rig.in.open_wires[0] = 1U << (6 + _i);
    rig_sense(&rig);
    rig_wait_seconds(&rig, 5);
    ck_assert_int_eq(rig_read_signed(&rig, CELL_1 + 2 * 15), _i ? 2550 : 4050);
    ck_assert_int_eq(rig_read_signed(&rig, CELL_1 + 2 * 6), _i ? 3300 : 2550);
}

START_TEST(an_open_wire_goes_unseen_without_the_check)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({0x9314, 1, 0}));
    rig.in.open_wires[0] = 1;
    rig_sense(&rig);
    rig_wait_seconds(&rig, 60);
    ck_assert_int_eq(rig_read_signed(&rig, CELL_1), 3300);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_comparator_trips_just_past_its_threshold_on_its_exact_deadline, 0,
                        COUNT_OF(comparators));
    tcase_add_loop_test(tests, a_break_in_the_condition_restarts_the_delay, 0,
                        COUNT_OF(comparators));
    tcase_add_test(tests, only_cov_and_scd_are_enabled_at_first);
    tcase_add_loop_test(tests, unused_inputs_trip_cuv_unless_vcell_mode_leaves_them_out, 0, 2);
    tcase_add_test(tests, a_wrong_mask_delays_turn_off_to_the_next_tick);
    tcase_add_loop_test(tests, cell_faults_recover_only_past_their_hysteresis, 0, 2);
    tcase_add_test(tests, ocd_recovers_on_charging_and_not_on_load_removal);
    tcase_add_test(tests, occ_recovers_when_the_charger_leaves);
    tcase_add_test(tests, scd_recovers_after_its_own_time);
    tcase_add_loop_test(tests, a_temperature_fault_trips_and_recovers_on_whole_seconds, 0, 7);
    tcase_add_test(tests, a_temperature_fault_holds_inside_its_hysteresis);
    tcase_add_test(tests, ocd3_watches_cc1_in_user_amps);
    tcase_add_test(tests, the_host_watchdog_opens_the_fets_until_the_host_is_back);
    tcase_add_test(tests, scdl_latches_at_its_limit_and_counts_down_once_released);
    tcase_add_loop_test(tests, ocdl_releases_on_command_on_load_removal_or_on_charge, 0, 3);
    tcase_add_test(tests, covl_clears_after_its_recovery_time);
    tcase_add_loop_test(tests, a_permanent_fail_holds_until_reset, 0, 8);
    tcase_add_loop_test(tests, current_through_an_open_fet_is_a_permanent_fail, 0, 2);
    tcase_add_test(tests, a_stack_that_disagrees_with_its_cells_is_a_permanent_fail);
    tcase_add_loop_test(tests, the_host_can_force_a_permanent_fail_only_with_pf_en, 0, 2);
    tcase_add_test(tests, an_open_wire_sinks_with_each_check_and_recovers_when_mended);
    tcase_add_loop_test(tests, open_wires_at_the_top_of_a_short_pack_reach_input_16, 0, 2);
    tcase_add_test(tests, an_open_wire_goes_unseen_without_the_check);
}
