/* Scan timing, quantisation, calibration, errors, thermistors and passed charge. */
#include "tests/models/afe/rig.h"

#define TS1_READING 0x70
#define TS1_CONFIG  0x92FD
#define DASTATUS5   0x75
#define DASTATUS6   0x76

static const struct afe_config imperfect = {
    .n_cells = 16,
    .seed = 7,
    .cell_offset_uv = 5000,
    .cell_noise_uv = 2000,
    .shunt_gain_ppm = 10000,
    .shunt_noise_nv = 50000,
};

static double passed_charge(struct rig *rig)
{
    const int64_t whole = rig_fetch(rig, DASTATUS6, 0, 4);
    return (double)whole + (uint32_t)rig_buffer(rig, 4, 4) / 4294967296.0;
}

START_TEST(each_cell_is_converted_in_its_own_3_ms_slot)
{
    struct rig rig;
    rig_power_with(&rig, &(struct afe_config){.n_cells = 16});
    rig_wait(&rig, 29 * MS);
    ck_assert_int_eq(rig_read_word(&rig, CELL_1 + 2 * 8), 3300);
    ck_assert_int_eq(rig_read_word(&rig, CELL_1 + 2 * 9), 0);
    rig_cell(&rig, 1, 3400);
    rig_wait(&rig, 59 * MS - rig.now_ns); /* 16 cells, two housekeeping slots, TS1, then cell 1 */
    ck_assert_int_eq(rig_read_word(&rig, CELL_1), 3300);
    rig_wait(&rig, MS);
    ck_assert_int_eq(rig_read_word(&rig, CELL_1), 3400);
}

START_TEST(fastadc_and_loop_slow_set_the_pace)
{
    static const int rounds[][2] = {{0x2882, 165000}, {0x28C2, 82500}, {0x288E, 8 * 165000}};
    struct rig rig;
    rig_start(&rig, SETTINGS({0x9234, 2, rounds[_i][0]}, {0x92FC, 1, 0x2A}, {0x926D, 2, 0x0080}));
    const int64_t round_ns = rounds[_i][1] * US; /* 19 + 18 + 18 slots */
    rig_wait(&rig, rig.started_ns + 20 * round_ns + MS - rig.now_ns);
    rig_write_word(&rig, ALARM_STATUS, 0xFFFF);
    rig_wait(&rig, rig.started_ns + 21 * round_ns - 1 - rig.now_ns);
    ck_assert(!rig.afe->out.alert);
    rig_wait(&rig, 1);
    ck_assert(rig.afe->out.alert);
}

START_TEST(a_word_tears_when_it_changes_between_its_bytes)
{
    struct rig rig;
    rig_power(&rig);
    rig_cell(&rig, 1, 0x0D00);
    rig_wait(&rig, 100 * MS);
    rig_cell(&rig, 1, 0x0CFF);
    const int low = rig_read(&rig, CELL_1);
    rig_wait(&rig, 60 * MS);
    ck_assert_int_eq(rig_read(&rig, CELL_1 + 1) * 256 + low, 0x0C00);
}

START_TEST(a_short_pack_has_its_top_cell_on_input_16_and_noise_on_the_rest)
{
    struct rig rig;
    rig_power_with(&rig, &(struct afe_config){.n_cells = 4});
    rig_cell(&rig, 3, 3100);
    rig_cell(&rig, 4, 3200);
    int n_negative = 0;
    for (int i = 0; i < 100; i++) {
        rig_wait(&rig, 60 * MS);
        const int mv = (rig_read(&rig, CELL_1 + 2 * 3) ^ 0x80) - 0x80;
        assert_near(mv, 0, 1);
        n_negative += mv < 0;
    }
    ck_assert_int_gt(n_negative, 0);
    ck_assert_int_eq(rig_read_word(&rig, CELL_1 + 2 * 2), 3100);
    ck_assert_int_eq(rig_read_word(&rig, CELL_1 + 2 * 15), 3200);
}

START_TEST(cell_gain_offset_and_interconnect_apply)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({0x9180, 2, 12410}, {0x91B0, 2, 5}, {0x9317, 2, 2}));
    rig_current(&rig, 5000);
    rig_wait(&rig, 100 * MS);
    assert_near(rig_read_word(&rig, CELL_1), 3300.0 * 12410 / 12120 - 5, 0.6);
    ck_assert_int_eq(rig_read_word(&rig, CELL_1 + 2), 3300 - 5 - 10);
    assert_near(rig_fetch(&rig, 0x71, 0, 4) * 0.722e-3, 3300, 2);
    assert_near(rig_buffer(&rig, 4, 4) * 29.56e-6, 5, 0.002);
}

START_TEST(an_overrange_cell_flips)
{
    struct rig rig;
    rig_power(&rig);
    rig_cell(&rig, 1, 6100);
    rig_wait(&rig, 100 * MS);
    ck_assert_int_eq(rig_read_signed(&rig, CELL_1), -6060);
}

START_TEST(stack_and_terminal_read_in_user_volts)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({0x9303, 1, _i ? 0x02 : 0x06}));
    rig_terminal(&rig, 12000);
    rig_wait(&rig, 189 * MS);
    ck_assert_int_eq(rig_read_word(&rig, STACK), _i ? 32767 : 5280);
    assert_near(rig_read_word(&rig, 0x36), _i ? 12000 : 1200, _i ? 3 : 0);
    assert_near(rig_read_word(&rig, 0x38), _i ? 12000 : 1200, _i ? 3 : 0);
}

START_TEST(the_default_gain_reads_low_and_saturates_at_32_amps)
{
    struct rig rig;
    rig_power(&rig);
    rig_current(&rig, -10000);
    rig_wait(&rig, 6 * MS);
    assert_near(rig_read_signed(&rig, CC2), -10000 * 7.4768 / 7.5684, 0.6);
    rig_current(&rig, 40000);
    rig_wait(&rig, 6 * MS);
    ck_assert_int_eq(rig_read_signed(&rig, CC2), 32767);
}

START_TEST(current_reads_in_user_amps_less_the_board_offset)
{
    static const double ma_per_unit[] = {0.1, 1, 10, 100};
    struct rig rig;
    rig_start(&rig, SETTINGS({0x9303, 1, 4 + _i}, {0x91C8, 2, 64 * 256}));
    rig_current(&rig, -1000);
    rig_wait(&rig, 6 * MS);
    assert_near(rig_read_signed(&rig, CC2), -1007.5684 / ma_per_unit[_i], 0.7);
}

START_TEST(cc1_cc2_and_cc3_are_means_over_their_periods)
{
    struct rig rig;
    rig_start(&rig, NO_SETTINGS);
    rig_wait(&rig, 2 * MS); /* 1002 ms from the start, where a CC2 period begins */
    rig_current(&rig, 30000);
    rig_wait(&rig, MS);
    rig_current(&rig, 0);
    rig_wait(&rig, 2 * MS);
    ck_assert_int_eq(rig_read_signed(&rig, CC2), 1000);
    rig_wait(&rig, 250 * MS);
    assert_near(rig_fetch(&rig, DASTATUS5, 20, 2), 3000.0 / 240, 0.5);
    ck_assert_int_eq(rig_buffer(&rig, 22, 2), 3000 / 250);
}

START_TEST(passed_charge_starts_at_one_half_and_counts_through_long_gaps)
{
    struct rig rig;
    rig_start(&rig, NO_SETTINGS);
    rig_current(&rig, -8000);
    rig_command(&rig, 0x82);
    assert_near(passed_charge(&rig), 0.5, 0);
    rig_wait_seconds(&rig, 10 * 3600);
    assert_near(passed_charge(&rig), 0.5 - 8000, 0.02); /* 80 Ah in 10 mAh */
    ck_assert_int_eq(rig_buffer(&rig, 8, 4), 10 * 3600);
}

START_TEST(the_deadband_drops_small_currents)
{
    struct rig rig;
    rig_start(&rig, NO_SETTINGS);
    rig_current(&rig, 2 + _i); /* either side of 9 x 234 nV */
    rig_wait_seconds(&rig, 3600);
    assert_near(passed_charge(&rig), _i ? 0.8 : 0.5, 0.002);
}

START_TEST(the_default_curve_is_a_103at)
{
    static const uint32_t points[][2] = {
        {677700, 2532}, {272800, 2735}, {100000, 2981},           {41600, 3233},
        {30200, 3332},  {14510, 3582},  {AFE_OPEN_CIRCUIT, 2132}, {0, 5051},
    };
    struct rig rig;
    rig_start(&rig, NO_SETTINGS);
    for (int i = 0; i < COUNT_OF(points); i++) {
        rig_ntc(&rig, TS1, points[i][0]);
        rig_wait(&rig, 500 * MS);
        ck_assert_int_eq(rig_read_word(&rig, TS1_READING), points[i][1]);
    }
}

START_TEST(each_pin_mode_reads_in_its_own_way)
{
    static const struct {
        uint8_t config;
        uint32_t deciohm;
        double reading;
        double tolerance;
    } modes[] = {
        {0x3B, AFE_OPEN_CIRCUIT, 19661, 0},
        {0x3B, 100000, 10526.0 / 28526 * 0.6 * 32768, 0.5},
        {0x33, 100000, 10526.0 / 28526 * 1800, 0.6},
        {0xB3, 100000, 0, 0},
        {0x57, 2000000, 2982, 20}, /* the 180K curve is for a 200 kOhm NTC */
        {0x27, 100000, 0, 0},
        {0x00, 100000, 0, 0},
    };
    struct rig rig;
    rig_power(&rig);
    rig_ntc(&rig, TS1, modes[_i].deciohm);
    rig_configure(&rig, SETTINGS({TS1_CONFIG, 1, modes[_i].config}));
    assert_near(rig_read_signed(&rig, TS1_READING), modes[_i].reading, modes[_i].tolerance);
}

START_TEST(each_thermistor_name_reaches_its_register_unless_spi_takes_the_pin)
{
    static const int registers[] = {0x70, 0x72, 0x74, 0x6C, 0x6E, 0x78, 0x7A, 0x6A, 0x76};
    const int position = (registers[_i] - 0x6A) / 2;
    struct rig rig;
    rig_start(&rig, SETTINGS({0x92FA + position, 1, 0x0B}, {0x91CB + position, 1, -3}));
    rig_ntc(&rig, _i, NTC_50_C);
    rig_wait(&rig, 500 * MS);
    ck_assert_int_eq(rig_read_word(&rig, registers[_i]), _i < 7 ? 3233 - 3 : 0);
}

START_TEST(dastatus5_gives_the_extremes)
{
    static const int expected[] = {3400, 3200, 5280, 3107, 3582, 3233, 2981, 3107};
    struct rig rig;
    rig_start(&rig, SETTINGS({0x92FE, 1, 0x07}, {0x92FF, 1, 0x0F}));
    rig_ntc(&rig, TS2, NTC_50_C);
    rig_ntc(&rig, TS3, NTC_85_C);
    rig_cell(&rig, 5, 3400);
    rig_cell(&rig, 16, 3200);
    rig_wait(&rig, 500 * MS);
    rig_command(&rig, DASTATUS5);
    for (int i = 0; i < COUNT_OF(expected); i++) {
        ck_assert_int_eq(rig_buffer(&rig, 4 + 2 * i, 2), expected[i]);
    }
    assert_near(rig_read_word(&rig, 0x68), 2981.5, 0.5);
}

START_TEST(errors_stay_within_their_limits_and_follow_the_seed)
{
    struct rig a;
    struct rig b;
    struct afe_config other = imperfect;
    other.seed++;
    rig_power_with(&a, &imperfect);
    rig_power_with(&b, &other);
    rig_wait(&a, 100 * MS);
    rig_wait(&b, 100 * MS);
    int n_different = 0;
    for (int cell = 0; cell < 16; cell++) {
        const int mv = rig_read_word(&a, CELL_1 + 2 * cell);
        assert_near(mv, 3300, 7);
        n_different += mv != rig_read_word(&b, CELL_1 + 2 * cell);
    }
    ck_assert_int_ge(n_different, 8);
}

START_TEST(readings_do_not_depend_on_how_often_the_chip_is_called)
{
    struct rig rigs[2];
    for (int i = 0; i < 2; i++) {
        rig_power_with(&rigs[i], &imperfect);
        rig_wait(&rigs[i], 10 * MS);
        rig_configure(&rigs[i], SETTINGS({0x9234, 2, _i ? 0x2982 : 0x2882}));
        rig_current(&rigs[i], _i ? 10 : 5000);
    }
    for (int round = 0; round < 4; round++) {
        const int64_t gap_ns = (3 + 41 * round) * SECOND + 123 * MS;
        rig_wait(&rigs[0], gap_ns);
        for (int64_t t = 0; t < gap_ns; t += MS) {
            rigs[1].now_ns += MS;
            rig_sense(&rigs[1]);
        }
        for (int address = BATTERY_STATUS; address <= CC2; address += 2) {
            ck_assert_int_eq(rig_read_word(&rigs[0], address), rig_read_word(&rigs[1], address));
        }
        assert_near(passed_charge(&rigs[0]), passed_charge(&rigs[1]), 0);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_cell_is_converted_in_its_own_3_ms_slot);
    tcase_add_loop_test(tests, fastadc_and_loop_slow_set_the_pace, 0, 3);
    tcase_add_test(tests, a_word_tears_when_it_changes_between_its_bytes);
    tcase_add_test(tests, a_short_pack_has_its_top_cell_on_input_16_and_noise_on_the_rest);
    tcase_add_test(tests, cell_gain_offset_and_interconnect_apply);
    tcase_add_test(tests, an_overrange_cell_flips);
    tcase_add_loop_test(tests, stack_and_terminal_read_in_user_volts, 0, 2);
    tcase_add_test(tests, the_default_gain_reads_low_and_saturates_at_32_amps);
    tcase_add_loop_test(tests, current_reads_in_user_amps_less_the_board_offset, 0, 4);
    tcase_add_test(tests, cc1_cc2_and_cc3_are_means_over_their_periods);
    tcase_add_test(tests, passed_charge_starts_at_one_half_and_counts_through_long_gaps);
    tcase_add_loop_test(tests, the_deadband_drops_small_currents, 0, 2);
    tcase_add_test(tests, the_default_curve_is_a_103at);
    tcase_add_loop_test(tests, each_pin_mode_reads_in_its_own_way, 0, 7);
    tcase_add_loop_test(tests, each_thermistor_name_reaches_its_register_unless_spi_takes_the_pin,
                        0, AFE_MAX_THERMISTORS);
    tcase_add_test(tests, dastatus5_gives_the_extremes);
    tcase_add_test(tests, errors_stay_within_their_limits_and_follow_the_seed);
    tcase_add_loop_test(tests, readings_do_not_depend_on_how_often_the_chip_is_called, 0, 2);
}
