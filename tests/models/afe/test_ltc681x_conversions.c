/* A chain's conversions, their times, and its diagnostics. */
#include "tests/models/afe/ltc_host.h"

static const struct afe_chip *const parts[] = {&ltc6811_chip, &ltc6813_chip};

static void power_with_reference(struct rig *rig, const struct afe_chip *chip, int n_cells,
                                 bool adcopt)
{
    ltc_power(rig, chip, n_cells);
    ltc_write(rig, WRCFGA, adcopt ? "FD 00 00 00 00 00" : "FC 00 00 00 00 00");
    rig_wait(rig, 3500 * US);
}

/* Keeps the ports from going idle. */
static void wait_awake(struct rig *rig, int64_t duration_ns)
{
    const int64_t end_ns = rig->now_ns + duration_ns;
    while (end_ns - rig->now_ns > 4 * MS) {
        ltc_frame(rig, "FF");
        rig_wait(rig, MS);
    }
    rig_wait(rig, end_ns - rig->now_ns);
}

/* ADOL has no published time, so it takes that of one channel; "1.6 ms" may be 1550 us. */
static const struct {
    int part;
    int code;
    bool adcopt;
    int read;
    int us;
} times[] = {
    {0, 0x2E0, 0, RDCVA, 1113},    {0, 0x2E0, 1, RDCVA, 1288},   {0, 0x360, 0, RDCVA, 2335},
    {0, 0x360, 1, RDCVA, 3033},    {0, 0x3E0, 1, RDCVA, 4430},   {0, 0x260, 1, RDCVA, 7222},
    {0, 0x260, 0, RDCVA, 12807},   {0, 0x3E0, 0, RDCVA, 201317}, {0, 0x361, 0, RDCVA, 405},
    {0, 0x368, 0, RDCVA, 2335},    {0, 0x560, 0, RDAUXA, 2335},  {0, 0x568, 0, RDSTATA, 1563},
    {0, 0x56F, 0, RDAUXA, 3133},   {0, 0x567, 0, RDSTATA, 2748}, {0, 0x301, 0, 0x08, 405},
    {1, 0x360, 0, RDCVA, 2343},    {1, 0x361, 0, RDCVA, 407},    {1, 0x560, 0, RDAUXA, 3862},
    {1, 0x561, 0, RDAUXC, 788},    {1, 0x569, 0, RDSTATA, 403},  {1, 0x568, 0, RDSTATA, 1550},
    {1, 0x5E0, 0, RDAUXD, 335498},
};

START_TEST(results_appear_exactly_on_time)
{
    struct rig rig;
    const int row = _i / 2;
    const bool early = _i % 2;
    power_with_reference(&rig, parts[times[row].part], 12, times[row].adcopt);
    ltc_command(&rig, times[row].code, 0);
    wait_awake(&rig, times[row].us * US - early);
    ck_assert_int_eq(ltc_word(&rig, times[row].read, 1, 0) == 0xFFFF, early);
    assert_warned(&rig, READ_TOO_EARLY, early);
}

START_TEST(a_conversion_waits_for_the_reference)
{
    struct rig rig;
    const bool early = _i % 2;
    ltc_power(&rig, &ltc6811_chip, 12);
    if (_i >= 2) {
        ltc_write(&rig, WRCFGA, "FC 00 00 00 00 00");
    }
    ltc_command(&rig, ADCV, 0);
    wait_awake(&rig, (_i >= 2 ? 5803 : 5835) * US - early);
    ck_assert_int_eq(ltc_cell(&rig, 1, 1), early ? 0xFFFF : 33000);
}

START_TEST(a_poll_is_low_until_the_conversion_is_done)
{
    struct rig rig;
    power_with_reference(&rig, &ltc6811_chip, 24, false);
    if (_i == 1) {
        ltc_command(&rig, 0x361, 0);
    }
    /* 405 us are 50 bytes and 5 bits, of which PLADC itself takes four bytes. */
    const uint8_t *miso = ltc_command(&rig, _i == 1 ? PLADC : 0x361, 60);
    ck_assert_str_eq(wire_format(miso + 49 - 4 * _i, 3), "00 07 FF");
    ck_assert_int_eq(ltc_cell(&rig, 2, 7), 33000);
    ck_assert_int_eq(ltc_cell(&rig, 2, 8), 0xFFFF);
}

START_TEST(a_new_conversion_or_a_clear_discards_an_unfinished_one)
{
    struct rig rig;
    power_with_reference(&rig, &ltc6811_chip, 12, false);
    ltc_command(&rig, ADCV, 0);
    ltc_run(&rig, _i == 0 ? ADAX : 0x711);
    ck_assert_int_eq(ltc_cell(&rig, 1, 1), 0xFFFF);
    assert_warned(&rig, COMMAND_OVERRUN, 1);
}

static const struct {
    int part;
    int n_cells;
    uint8_t on_chip[17];
} packs[] = {
    {0, 4, {4}},
    {0, 16, {8, 8}},
    {0, 25, {9, 8, 8}},
    {1, 16, {16}},
    {0, 192, {12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12}},
    {1, 192, {18, 18, 18, 18, 18, 17, 17, 17, 17, 17, 17}},
};

START_TEST(every_cell_is_on_its_documented_input)
{
    struct rig rig;
    ltc_power(&rig, parts[packs[_i].part], packs[_i].n_cells);
    for (int cell = 1; cell <= rig.n_cells; cell++) {
        rig_cell(&rig, cell, 3000 + cell);
    }
    ltc_run(&rig, ADCV);
    int cell = 0;
    for (int chip = 1; packs[_i].on_chip[chip - 1] != 0; chip++) {
        for (int input = 1; input <= rig.chip->cells_per_chip; input++) {
            ck_assert_int_eq(ltc_cell(&rig, chip, input),
                             input <= packs[_i].on_chip[chip - 1] ? 30000 + 10 * ++cell : 0);
        }
    }
    ck_assert_int_eq(cell, rig.n_cells);
}

START_TEST(readings_are_clamped_and_flagged)
{
    struct rig rig;
    ltc_power(&rig, &ltc6813_chip, 18);
    ltc_write(&rig, WRCFGA, "F8 1A 96 8E 00 00"); /* 2500.8 and 3649.6 mV */
    rig.in.cell_uv[12] = 2500800;
    rig.in.cell_uv[13] = 2500700;
    rig.in.cell_uv[14] = 3649600;
    rig.in.cell_uv[15] = 3649700;
    rig_cell(&rig, 17, -100);
    rig_cell(&rig, 18, 7000);
    ltc_run(&rig, ADCV);
    ck_assert_int_eq(ltc_cell(&rig, 1, 17), 0);
    ck_assert_int_eq(ltc_cell(&rig, 1, 18), 57300);
    ltc_command(&rig, 0x712, 0);
    ck_assert_int_eq(ltc_word(&rig, RDAUXD, 1, 2), 0xF984);
    ltc_command(&rig, 0x713, 0);
    ck_assert_int_eq(ltc_word(&rig, RDAUXD, 1, 2), 0xFFFF);
}

START_TEST(thermistors_divide_the_reference)
{
    struct rig rig;
    ltc_power(&rig, &ltc6811_chip, 24);
    rig_ntc(&rig, 3, NTC_25_C);
    rig_ntc(&rig, 4, NTC_25_C);
    rig_ntc(&rig, 6, 50000);
    ck_assert_int_eq(ltc_word(&rig, RDCFGA, 2, 0), 0xE8);
    ltc_write(&rig, WRCFGA, "F0 00 00 00 00 00");
    ltc_run(&rig, ADAX);
    ck_assert_str_eq(ltc_block(&rig, RDAUXB, 1), "98 3A 98 3A 30 75 88 AC");
    ck_assert_int_eq(ltc_word(&rig, RDAUXA, 1, 0), 0);
    ck_assert_int_eq(ltc_word(&rig, RDAUXA, 2, 1), 10000);
    ck_assert_int_eq(ltc_word(&rig, RDAUXB, 2, 1), 30000);
    ltc_command(&rig, 0x712, 0);
    ck_assert_int_eq(ltc_word(&rig, RDAUXB, 2, 1), 0xFFFF);
}

START_TEST(status_matches_byte_for_byte)
{
    struct rig rig;
    ltc_power(&rig, parts[_i], _i == 0 ? 12 : 16);
    ltc_run(&rig, ADSTAT);
    ck_assert_str_eq(ltc_block(&rig, RDSTATA, 1),
                     _i == 0 ? "58 4D 4E 57 50 C3 54 84" : "C0 44 5C 59 50 C3 09 7A");
}

START_TEST(self_tests_fill_their_groups)
{
    struct rig rig;
    static const int codes[][2] = {{0x207, 0x0B}, {0x407, RDAUXC}, {0x40F, RDSTATA}};
    const int test = codes[_i][0];
    const int read = codes[_i][1];
    ltc_power(&rig, &ltc6813_chip, 16);
    ltc_run(&rig, test | 0x120);
    ck_assert_str_eq(ltc_block(&rig, read, 1), "55 95 55 95 55 95 02 CA");
    ltc_run(&rig, test | 0x140);
    ck_assert_str_eq(ltc_block(&rig, read, 1), "AA 6A AA 6A AA 6A A6 94");
    ltc_run(&rig, test | 0x0A0);
    ck_assert_int_eq(ltc_word(&rig, read, 1, 2), 0x9565);
    ltc_write(&rig, WRCFGA, "F9 00 00 00 00 00");
    ltc_run(&rig, test | 0x0C0);
    ck_assert_int_eq(ltc_word(&rig, read, 1, 2), 0x6AAC);
}

START_TEST(adol_reads_one_cell_twice_and_fdrf_fails_redundancy)
{
    struct rig rig;
    ltc_power(&rig, &ltc6813_chip, 18);
    rig_cell(&rig, 7, 3007);
    rig_cell(&rig, 13, 3013);
    ltc_run(&rig, 0x301);
    ck_assert_int_eq(ltc_cell(&rig, 1, 8), 30070);
    ck_assert_int_eq(ltc_cell(&rig, 1, 14), 30130);
    ltc_run(&rig, 0x500);
    ck_assert_int_eq(ltc_word(&rig, RDAUXA, 1, 0), 15000);
    ltc_write(&rig, WRCFGB, "0F 40 00 00 00 00");
    ltc_run(&rig, 0x500);
    ck_assert_int_eq(ltc_word(&rig, RDAUXA, 1, 0) >> 8, 0xFF);
}

static int status_byte(struct rig *rig)
{
    return ltc_word(rig, RDSTATB, 1, 2) >> 8;
}

START_TEST(muxfail_needs_diagn_and_thsd_a_read)
{
    struct rig rig;
    ltc_power(&rig, &ltc6811_chip, 12);
    ck_assert_int_eq(status_byte(&rig), 2);
    ltc_run(&rig, 0x715);
    ck_assert_int_eq(status_byte(&rig), 0);
    ltc_command(&rig, 0x713, 0);
    ck_assert_int_eq(status_byte(&rig), 3);
    ck_assert_int_eq(status_byte(&rig), 2);
}

START_TEST(overheating_stops_discharge)
{
    struct rig rig;
    ltc_power(&rig, &ltc6811_chip, 12);
    ltc_write(&rig, WRCFGA, "F8 00 00 00 01 00");
    rig.in.die_millicelsius = 150000;
    rig_sense(&rig);
    ck_assert_uint_eq(rig.afe->out.bleed[0], 0);
    ltc_write(&rig, WRCFGA, "F8 00 00 00 01 00");
    ck_assert_uint_eq(rig.afe->out.bleed[0], 0);
    ck_assert_int_eq(status_byte(&rig), 3);
}

static void pull_twice(struct rig *rig, int code, int readings[2][12])
{
    ltc_run(rig, code);
    ltc_run(rig, code);
    for (int i = 0; i < 24; i++) {
        readings[i / 12][i % 12] = ltc_cell(rig, i / 12 + 1, i % 12 + 1);
    }
}

/* The data sheet's method, on each wire of two chips in turn and then on none. */
START_TEST(the_open_wire_test_finds_exactly_the_open_wire)
{
    struct rig rig;
    int up[2][12];
    int down[2][12];
    ltc_power(&rig, &ltc6811_chip, 24);
    rig.in.open_wires[0] = _i < 24 ? 1U << _i : 0;
    rig_sense(&rig);
    ltc_run(&rig, ADCV);
    ck_assert_int_eq(ltc_cell(&rig, _i % 24 / 12 + 1, _i % 12 + 1), 33000);
    pull_twice(&rig, ADOW_UP, up);
    pull_twice(&rig, ADOW_DOWN, down);
    for (int chip = 0; chip < 2; chip++) {
        ck_assert_int_eq(up[chip][0] == 0, _i == 12 * chip - 1);
        ck_assert_int_eq(down[chip][11] == 0, _i == 12 * chip + 11);
        for (int tap = 1; tap < 12; tap++) {
            ck_assert_int_eq(up[chip][tap] - down[chip][tap] < -4000, _i == 12 * chip + tap - 1);
        }
    }
}

START_TEST(a_floating_pin_moves_by_its_charge_until_it_is_mended)
{
    struct rig rig;
    ltc_power(&rig, &ltc6811_chip, 12);
    rig_assume(&rig, filter, 100);
    rig.in.open_wires[0] = 1;
    rig_sense(&rig);
    ltc_run(&rig, ADOW_UP);
    ltc_run(&rig, ADCV);
    ck_assert_int_eq(ltc_cell(&rig, 1, 1), 35700);
    ck_assert_int_eq(ltc_cell(&rig, 1, 2), 30300);
    ltc_write(&rig, WRCFGA, "F8 00 00 00 01 00");
    ltc_run(&rig, ADCV);
    ck_assert_int_eq(ltc_cell(&rig, 1, 1), 0);
    rig.in.open_wires[0] = 0;
    rig_sense(&rig);
    ltc_run(&rig, ADCV);
    ck_assert_int_eq(ltc_cell(&rig, 1, 1), 33000);
}

/* Cell 2 of each chip is at 3.2 V (0x7D00) and the others at 3.3 V (0x80E8). */
static const struct {
    unsigned failure;
    int command, read, word, sound, failed;
} failures[] = {
    {AFE_FAILURE(CONVERTER), ADCV, RDCVA, 0, 33000, 0xFFFF},
    {AFE_FAILURE(MULTIPLEXER), ADCV, RDCVA, 1, 32000, 33000},
    {AFE_FAILURE(REFERENCE_HIGH), ADCV, RDCVA, 0, 33000, 32038},
    {AFE_FAILURE(REFERENCE_LOW), ADAX, RDAUXB, 2, 30000, 30927},
    {AFE_FAILURE(REFERENCE_LOW), 0x327, RDCVA, 0, 0x9555, 0x9555},
    {AFE_FAILURE(CELL_BIT_HIGH), ADCV, RDCVA, 0, 0x80E8, 0x84E8},
    {AFE_FAILURE(CELL_BIT_HIGH), 0x347, RDCVA, 0, 0x6AAA, 0x6EAA},
    {AFE_FAILURE(CELL_BIT_LOW), 0x327, RDCVA, 0, 0x9555, 0x9155},
    {AFE_FAILURE(GPIO_BIT_LOW), 0x527, RDAUXA, 0, 0x9555, 0x9155},
    {AFE_FAILURE(GPIO_BIT_LOW), 0x327, RDCVA, 0, 0x9555, 0x9555},
};

START_TEST(a_failure_spoils_the_results_of_the_farthest_chip)
{
    struct rig rig;
    ltc_power(&rig, &ltc6811_chip, 24);
    rig.in.failures = failures[_i].failure;
    rig_cell(&rig, 2, 3200);
    rig_cell(&rig, 14, 3200);
    ltc_run(&rig, failures[_i].command);
    ck_assert_int_eq(ltc_word(&rig, failures[_i].read, 1, failures[_i].word), failures[_i].sound);
    ck_assert_int_eq(ltc_word(&rig, failures[_i].read, 2, failures[_i].word), failures[_i].failed);
}

START_TEST(a_failed_multiplexer_fails_diagn)
{
    struct rig rig;
    ltc_power(&rig, &ltc6811_chip, 12);
    ltc_run(&rig, 0x715);
    rig.in.failures = AFE_FAILURE(MULTIPLEXER);
    rig_sense(&rig);
    ck_assert_int_eq(status_byte(&rig), 0);
    ltc_run(&rig, 0x715);
    ck_assert_int_eq(status_byte(&rig), 2);
}

/* 100 uA for 0.27 ms move 1 uF by 27 mV. */
START_TEST(the_filter_of_an_open_wire_may_be_an_input)
{
    struct rig rig;
    ltc_power(&rig, &ltc6811_chip, 12);
    rig.in.open_wires[0] = 1;
    rig.in.filter_nf = 1000;
    rig_sense(&rig);
    ltc_run(&rig, ADOW_UP);
    ltc_run(&rig, ADCV);
    ck_assert_int_eq(ltc_cell(&rig, 1, 1), 33270);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_failure_spoils_the_results_of_the_farthest_chip, 0,
                        COUNT_OF(failures));
    tcase_add_test(tests, a_failed_multiplexer_fails_diagn);
    tcase_add_test(tests, the_filter_of_an_open_wire_may_be_an_input);
    tcase_add_loop_test(tests, results_appear_exactly_on_time, 0, 2 * COUNT_OF(times));
    tcase_add_loop_test(tests, a_conversion_waits_for_the_reference, 0, 4);
    tcase_add_loop_test(tests, a_poll_is_low_until_the_conversion_is_done, 0, 2);
    tcase_add_loop_test(tests, a_new_conversion_or_a_clear_discards_an_unfinished_one, 0, 2);
    tcase_add_loop_test(tests, every_cell_is_on_its_documented_input, 0, COUNT_OF(packs));
    tcase_add_test(tests, readings_are_clamped_and_flagged);
    tcase_add_test(tests, thermistors_divide_the_reference);
    tcase_add_loop_test(tests, status_matches_byte_for_byte, 0, 2);
    tcase_add_loop_test(tests, self_tests_fill_their_groups, 0, 3);
    tcase_add_test(tests, adol_reads_one_cell_twice_and_fdrf_fails_redundancy);
    tcase_add_test(tests, muxfail_needs_diagn_and_thsd_a_read);
    tcase_add_test(tests, overheating_stops_discharge);
    tcase_add_loop_test(tests, the_open_wire_test_finds_exactly_the_open_wire, 0, 25);
    tcase_add_test(tests, a_floating_pin_moves_by_its_charge_until_it_is_mended);
}
