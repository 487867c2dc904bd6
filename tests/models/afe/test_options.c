/* The chips' tables of options, and the options that say how a chip is fitted. */
#include <string.h>

#include "models/afe/layout.h"
#include "tests/models/afe/ltc_host.h"

static struct afe_options options;

/* Cell n has 3000 + 10 n mV. */
static void power(struct rig *rig, const struct afe_chip *chip, int n_cells)
{
    rig_power_chip(rig, chip, &(struct afe_config){.n_cells = n_cells, .options = &options});
    for (int cell = 1; cell <= n_cells; cell++) {
        rig->in.cell_uv[cell - 1] = 3000000 + 10000 * cell;
    }
    rig_sense(rig);
}

static void check_row(const struct afe_chip *chip, const struct afe_option *row)
{
    ck_assert_uint_lt(row - chip->options, AFE_MAX_OPTIONS);
    ck_assert_uint_lt(strlen(row->name), AFE_MAX_OPTION_NAME);
    ck_assert_ptr_eq(afe_option_named(chip, row->name), row);
    ck_assert_ptr_nonnull(row->meaning);
    ck_assert(row->fallback_text != NULL ||
              (row->fallback >= row->min && row->fallback <= row->max));
    ck_assert_uint_le(row->offset + row->size, chip->state_size);
    ck_assert(row->size == 0 || (uint64_t)row->max >> 8 * row->size == 0);
    ck_assert(row->kind != AFE_OPTION_IMAGE || row->max - row->min < AFE_MAX_IMAGE);
    ck_assert(row->kind != AFE_OPTION_CHOICE ||
              (row->choices[row->max] != NULL && row->choices[row->max + 1] == NULL));
    for (const struct afe_chip *other = afe_next(NULL); other != NULL; other = afe_next(other)) {
        const struct afe_option *same = afe_option_named(other, row->name);
        ck_assert(same == NULL || same->kind == row->kind);
        ck_assert(same == NULL || row->kind == AFE_OPTION_IMAGE || row->kind == AFE_OPTION_CHOICE ||
                  (same->min == row->min && same->max == row->max));
    }
}

static uint32_t member_of(const struct rig *rig, const struct afe_option *row)
{
    uint32_t value = 0;
    memcpy(&value, rig->state + row->offset, row->size);
    return value;
}

START_TEST(every_row_is_sound_and_reaches_a_member_of_its_own)
{
    struct rig rig;
    for (const struct afe_chip *chip = afe_next(NULL); chip != NULL; chip = afe_next(chip)) {
        for (const struct afe_option *row = chip->options; row != NULL && row->name != NULL;
             row++) {
            check_row(chip, row);
            if (row->size == 0) {
                continue;
            }
            const uint32_t value = row->fallback == row->max ? row->min : row->max;
            options = (struct afe_options){0};
            options_state(&options, chip, row->name, 0, value);
            power(&rig, chip, chip->min_cells);
            for (const struct afe_option *other = chip->options; other->name != NULL; other++) {
                ck_assert_msg(other == row ? member_of(&rig, other) == value
                                           : other->fallback_text != NULL ||
                                                 member_of(&rig, other) == other->fallback,
                              "%s of a %s, with %s set", other->name, chip->name, row->name);
            }
        }
    }
}

START_TEST(bits_of_inputs_become_bits_of_cells)
{
    uint32_t seed = 1;
    for (int i = 0; i < 2000; i++) {
        const uint32_t inputs = (seed = seed * 1664525U + 1013904223U) >> i % 20;
        const uint32_t bits = seed = seed * 1664525U + 1013904223U;
        uint32_t expected = 0;
        for (int input = 31; input >= 0; input--) {
            expected = (inputs >> input & 1) != 0 ? expected << 1 | (bits >> input & 1) : expected;
        }
        ck_assert_uint_eq(afe_cells_on(inputs, bits), expected);
    }
}

static const struct {
    uint16_t inputs;
    int n_cells;
    int cell_on[16];
} maps[] = {
    {0x000F, 4, {1, 2, 3, 4}},
    {0xAAB7, 10, {1, 2, 3, 0, 4, 5, 0, 6, 0, 7, 0, 8, 0, 9, 0, 10}},
};

START_TEST(a_bq76952_reads_and_bleeds_the_cells_on_the_stated_inputs)
{
    struct rig rig;
    options_state(&options, &bq76952_chip, "cell_inputs", 0, maps[_i].inputs);
    power(&rig, &bq76952_chip, maps[_i].n_cells);
    rig_wait(&rig, 300 * MS);
    rig_configure(&rig, SETTINGS({0x9304, 2, maps[_i].inputs}));
    for (int input = 0; input < 16; input++) {
        const int cell = maps[_i].cell_on[input];
        assert_near(rig_read_signed(&rig, CELL_1 + 2 * input), cell != 0 ? 3000 + 10 * cell : 0, 1);
    }
    rig_store(&rig, 0x0083, 2, _i == 0 ? 1 << 3 : 1 << 9); /* CB_ACTIVE_CELLS */
    rig_wait(&rig, 2 * SECOND);
    ck_assert_uint_eq(rig.afe->out.bleed[0], _i == 0 ? 1 << 3 : 1 << 6);
}

/* The clamp stops the cell beneath at -200 mV, and the cell above gains what that one lost. */
START_TEST(a_floating_tap_of_a_bq76952_moves_the_next_used_input)
{
    struct rig rig;
    options_state(&options, &bq76952_chip, "cell_inputs", 0, 0x0017);
    rig_power_chip(&rig, &bq76952_chip, &(struct afe_config){.n_cells = 4, .options = &options});
    rig_wait(&rig, 300 * MS);
    rig_configure(&rig, SETTINGS({0x9304, 2, 0x0017}));
    rig.in.open_wires[0] = 1 << 2;
    rig_sense(&rig);
    rig_wait(&rig, 6 * SECOND);
    assert_near(rig_read_signed(&rig, CELL_1 + 2 * 2), 3300 - 750, 1);
    assert_near(rig_read_signed(&rig, CELL_1 + 2 * 3), 0, 1);
    assert_near(rig_read_signed(&rig, CELL_1 + 2 * 4), 3300 + 750, 1);
}

/* Cell 1 is 3010 mV, or 0x0BC2. */
START_TEST(a_bq76952_can_start_on_spi_without_crc)
{
    struct rig rig;
    if (_i == 0) {
        options_state(&options, &bq76952_chip, "bus", 0, 0);
    } else {
        options_state(&options, &bq76952_chip, "otp", 0x9239, 0x0F);
    }
    power(&rig, &bq76952_chip, 16);
    rig_wait(&rig, 300 * MS);
    rig_frame(&rig, 0x14FF, 2, 60 * US);
    ck_assert_uint_eq(rig_frame(&rig, 0x15FF, 2, 60 * US), 0x14C2);
    ck_assert_uint_eq(rig_frame(&rig, 0x15FF, 2, 60 * US), 0x150B);
    assert_warned(&rig, BAD_LENGTH, 0);
}

/* Mfg Status Init with FET_EN makes the chip work without a host. */
START_TEST(otp_is_in_force_after_every_reset)
{
    struct rig rig;
    options_state(&options, &bq76952_chip, "otp", 0x9343, 0x50);
    options_state(&options, &bq76952_chip, "otp", 0x9234, 0x82);
    options_state(&options, &bq76952_chip, "otp", 0x9235, 0x28); /* no SLEEP */
    power(&rig, &bq76952_chip, 16);
    rig_wait(&rig, SECOND);
    assert_pins(&rig, CHG | DSG);
    rig_configure(&rig, SETTINGS({0x9343, 2, 0x0040}));
    assert_pins(&rig, 0);
    rig_command(&rig, RESET);
    rig_wait(&rig, SECOND);
    assert_pins(&rig, CHG | DSG);
    ck_assert_int_eq(rig_fetch(&rig, 0x9261, 0, 1), 0x88); /* a default that it left alone */
}

static void power_chain_with_gaps(struct rig *rig)
{
    options_state(&options, &ltc6811_chip, "cell_inputs", 0, 0x7DF); /* 1-5, 7-11 */
    options_state(&options, &ltc6811_chip, "cell_inputs", 1, 0x8C3); /* 1, 2, 7, 8, 12 */
    power(rig, &ltc6811_chip, 15);
    ltc_wake(rig);
}

START_TEST(a_chain_reads_sums_and_bleeds_the_cells_on_the_stated_inputs)
{
    static const int cell_on[2][12] = {{1, 2, 3, 4, 5, 0, 6, 7, 8, 9, 10, 0},
                                       {11, 12, 0, 0, 0, 0, 13, 14, 0, 0, 0, 15}};
    struct rig rig;
    power_chain_with_gaps(&rig);
    ltc_run(&rig, 0x567); /* ADCVSC */
    for (int i = 0; i < 24; i++) {
        const int cell = cell_on[i / 12][i % 12];
        ck_assert_int_eq(ltc_cell(&rig, i / 12 + 1, i % 12 + 1),
                         cell != 0 ? 30000 + 100 * cell : 0);
    }
    ck_assert_int_eq(ltc_word(&rig, RDSTATA, 2, 0), 15650 / 2);
    ltc_write(&rig, WRCFGA, "FC 00 00 00 60 08"); /* inputs 6, 7 and 12 */
    ck_assert_uint_eq(rig.afe->out.bleed[0], 1 << 5 | 1 << 12 | 1 << 14);
}

/* The wire on top of cell 5 is on the pins C5 and C6, and cell 6 is on input 7. */
START_TEST(the_open_wire_test_reaches_across_a_shorted_input)
{
    struct rig rig;
    power_chain_with_gaps(&rig);
    rig.in.open_wires[0] = 1 << 4;
    rig_sense(&rig);
    ltc_run(&rig, ADOW_UP + 1); /* the inputs 1 and 7 alone */
    ltc_run(&rig, ADOW_UP + 1);
    ltc_run(&rig, ADCV);
    ck_assert_int_eq(ltc_cell(&rig, 1, 7), 0);
    ck_assert_int_eq(ltc_cell(&rig, 1, 5), 57300);
}

START_TEST(a_chain_may_have_more_chips_than_it_needs)
{
    struct rig rig;
    options_state(&options, &ltc6813_chip, "chips", 0, 3);
    power(&rig, &ltc6813_chip, 20);
    ltc_wake(&rig);
    ltc_run(&rig, ADCV);
    ck_assert_int_eq(ltc_cell(&rig, 2, 1), 30800);
    ck_assert_int_eq(ltc_cell(&rig, 3, 6), 32000);
    ck_assert_int_eq(ltc_cell(&rig, 3, 7), 0);
    ck_assert_str_eq(ltc_block(&rig, RDCVA, 4), SILENT);
}

static const struct {
    int n_cells;
    int first_port; /* -1 if not stated */
    bool first_is_heard;
    int n_warnings;
} ports[] = {
    {12, -1, true, 0},  {12, LTC681X_SPI, true, 0}, {12, LTC681X_ISOSPI, false, 1},
    {24, -1, false, 1}, {24, LTC681X_SPI, true, 1},
};

START_TEST(only_an_isospi_port_needs_waking_after_a_pause)
{
    struct rig rig;
    if (ports[_i].first_port >= 0) {
        options_state(&options, &ltc6811_chip, "first_port", 0, ports[_i].first_port);
    }
    power(&rig, &ltc6811_chip, ports[_i].n_cells);
    ltc_wake(&rig);
    rig_wait(&rig, 90 * MS);
    ltc_run(&rig, ADCV);
    ck_assert_int_eq(ltc_cell(&rig, 1, 1), ports[_i].first_is_heard ? 30100 : 0xFFFF);
    assert_warned(&rig, NOT_AWAKE, ports[_i].n_warnings);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_row_is_sound_and_reaches_a_member_of_its_own);
    tcase_add_test(tests, bits_of_inputs_become_bits_of_cells);
    tcase_add_loop_test(tests, a_bq76952_reads_and_bleeds_the_cells_on_the_stated_inputs, 0,
                        COUNT_OF(maps));
    tcase_add_test(tests, a_floating_tap_of_a_bq76952_moves_the_next_used_input);
    tcase_add_loop_test(tests, a_bq76952_can_start_on_spi_without_crc, 0, 2);
    tcase_add_test(tests, otp_is_in_force_after_every_reset);
    tcase_add_test(tests, a_chain_reads_sums_and_bleeds_the_cells_on_the_stated_inputs);
    tcase_add_test(tests, the_open_wire_test_reaches_across_a_shorted_input);
    tcase_add_test(tests, a_chain_may_have_more_chips_than_it_needs);
    tcase_add_loop_test(tests, only_an_isospi_port_needs_waking_after_a_pause, 0, COUNT_OF(ports));
}
