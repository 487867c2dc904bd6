/* The "afe_options" of a board file. JSON has ' for ". */
#include <stdlib.h>
#include <string.h>

#include "sim/files/board.h"
#include "tests/support/test.h"

#define BQ    "'afe': 'bq76952', 'cells': 4, "
#define SH    "'afe': 'sh367309', 'cells': 8, "
#define CHAIN "'afe': 'ltc6811', 'cells': 20, "

static struct arena arena;
static struct error err;

/* The keys stand on line 2. */
static const struct board *derive(const char *name, const char *base, const char *keys)
{
    char *text = strdup(test_format("{'based_on': '%s',\n%s}", base, keys));
    for (char *quote = text; (quote = strchr(quote, '\'')) != NULL;) {
        *quote = '"';
    }
    const char *path = test_write(name, text);
    free(text);
    return board_load(&(struct library){.share = "models"}, &arena, path, (struct location){0},
                      &err);
}

static const struct board *load(const char *keys)
{
    return derive("base.json", "enjie-1003d", keys);
}

/* -1 if it is not stated. */
static int64_t value_of(const struct board *board, const char *name, uint32_t index)
{
    uint32_t value = 0;
    ck_assert_msg(board != NULL, "%s", err.text);
    const struct afe_option *option = afe_option_named(board->afe, name);
    return afe_options_get(&board->afe_options, board->afe, option, index, &value) ? (int64_t)value
                                                                                   : -1;
}

static const struct {
    const char *keys;
    const char *name;
    uint32_t index;
    int64_t value;
} values[] = {
    {CHAIN "'afe_options': {'first_port': 'isospi'}", "first_port", 0, 1},
    {CHAIN "'afe_options': {}", "first_port", 0, -1},
    {CHAIN "'afe_options.idle_time': '4.3 ms'", "idle_time", 0, 4300000},
    {CHAIN "'afe_options.watchdog_time': '2.2 s ?'", "watchdog_time", 0, 2200000000},
    {CHAIN "'afe_options.filter': '0.1 uF'", "filter", 0, 100},
    {CHAIN "'afe_options.chips': 5", "chips", 0, 5},
    {CHAIN "'afe_options.cell_inputs': '1-5,7-11'", "cell_inputs", 1, 0x7DF},
    {CHAIN "'afe_options.cell_inputs': '1-5,7-11'", "cell_inputs", 2, -1},
    {CHAIN "'afe_options.cell_inputs': ' 1 - 12 ; 1-4, 9-11, 12 '", "cell_inputs", 1, 0xF0F},
    {BQ "'afe_options.cell_inputs': '1, 2, 9, 16'", "cell_inputs", 0, 0x8103},
    {BQ "'afe_options.open_wire_step': '1.5 V'", "open_wire_step", 0, 1500000},
    {BQ "'afe_options.overrange_cell_flips': false", "overrange_cell_flips", 0, 0},
    {BQ "'afe_options.otp': '0x9304: 07 80, 9343: 0x50'", "otp", 0x9305, 0x80},
    {BQ "'afe_options.otp': '0x9304: 07 80, 9343: 0x50'", "otp", 0x9343, 0x50},
    {BQ "'afe_options.otp': '0x9304: 07 80, 9343: 0x50'", "otp", 0x9306, -1},
    {SH "'afe_options.eeprom': '18: aB c'", "eeprom", 0x19, 0x0C},
};

START_TEST(an_option_arrives_in_the_emulators_unit)
{
    ck_assert_int_eq(value_of(load(values[_i].keys), values[_i].name, values[_i].index),
                     values[_i].value);
}

static const char *const mistakes[][2] = {
    {CHAIN "'afe_options.frist_port': 'spi'", "did you mean \"afe_options.first_port\""},
    {BQ "'afe_options.first_port': 'spi'", "a bq76952 has no option \"first_port\""},
    {SH "'afe_options.cell_inputs': '1-8'", "a sh367309 has no option \"cell_inputs\""},
    {CHAIN "'afe_options.first_port': 'uart'", "spi, isospi"},
    {CHAIN "'afe_options.idle_time': '1 ms'", "use 4.3 ms to 6.7 ms"},
    {CHAIN "'afe_options.idle_time': 5", "time"},
    {CHAIN "'afe_options.chips': 1", "20 cells need at least 2"},
    {CHAIN "'afe_options.chips': 6", "fewer than the 4 cells"},
    {CHAIN "'afe_options.chips': 2.5", "whole number"},
    {CHAIN "'afe_options': {'chips': 4, 'cell_inputs': '1-10'}", "on 2 chips, and the board has 4"},
    {CHAIN "'afe_options.cell_inputs': '1-9'", "names 9 inputs, and the pack has 20 cells; give"},
    {CHAIN "'afe_options.cell_inputs': '1-12; 1-5; 1-3'", "fewer than the 4 cells"},
    {CHAIN "'afe_options.cell_inputs': '1-13'", "inputs 1 to 12, and no input 13"},
    {CHAIN "'afe_options.cell_inputs': '1;1;1;1;1;1;1;1;1;1;1;1;1;1;1;1;1'", "at most 16 chips"},
    {BQ "'afe_options.cell_inputs': '0-3'", "no input 0"},
    {BQ "'afe_options.cell_inputs': '1-3, 3'", "rising order"},
    {BQ "'afe_options.cell_inputs': '4-1'", "rising order"},
    {BQ "'afe_options.cell_inputs': '1-2; 1-2'", "on 2 chips, and the board has 1"},
    {BQ "'afe_options.cell_inputs': '1-5'", "names 5 inputs, and the pack has 4 cells"},
    {BQ "'afe_options.cell_inputs': '1 to 4'", "cannot read \"to 4\""},
    {BQ "'afe_options.cell_inputs': '1-'", "ends early"},
    {BQ "'afe_options.cell_inputs': '99999999999'", "cannot read \"99999999999\""},
    {BQ "'afe_options.otp': '0x9344: 01 02'", "0x9180 to 0x9344, and no 0x9345"},
    {BQ "'afe_options.otp': '0x9304: 8007'", "cannot read \"0x9304: 8007\""},
    {BQ "'afe_options.otp': '0x9304: 07 0x9343: 50'", "cannot read \"0x9343: 50\""},
    {BQ "'afe_options.otp': '9304: 07 80, 9305: 00'", "at 0x9305 twice"},
    {BQ "'afe_options.otp': ''", "ends early"},
    {BQ "'mcu.boot_delay': '-1 ms'", "use 0 s to"},
};

START_TEST(a_mistake_is_named_with_its_line)
{
    ck_assert_ptr_null(load(mistakes[_i][0]));
    assert_contains(err.text, "base.json:2:");
    assert_contains(err.text, mistakes[_i][1]);
}

static const char *const variants[][2] = {
    {"'afe_options.bus': 'spi'", "bq76952"},
    {"'afe_options.bus': 'i2c'", "bq76952-i2c"},
    {"'afe_options.bus': 'i2c-crc'", "bq76952-i2c-crc"},
    {"'afe': 'bq76952-i2c', 'afe_options.bus': 'spi-crc'", "bq76952"},
    {"'afe': 'bq76952-i2c', 'afe_options.otp': '9239: 10'", "bq76952"},
    {"'afe_options': {'bus': 'spi', 'otp': '9239: 11'}", "bq76952-i2c-crc"},
    {"'afe_options': {'bus': 'i2c', 'otp': '9239: 00'}", "bq76952-i2c"},
};

START_TEST(the_bus_at_power_up_picks_the_variant)
{
    const struct board *board = load(variants[_i][0]);
    ck_assert_str_eq(board->afe->name, variants[_i][1]);
    ck_assert_str_eq(figures_find(&board->figures, "afe")->word, variants[_i][1]);
}

#define FITTED_BQ    BQ "'afe_options': {'bus': 'spi', 'cell_inputs': '1-4', 'unlisted_value': 7}"
#define FITTED_CHAIN CHAIN "'afe_options': {'cell_inputs': '1-10', 'first_port': 'spi'}"

static const struct {
    const char *base;
    const char *keys;
    const char *name;
    int64_t value;
} heirs[] = {
    {FITTED_BQ, "'afe_options.unlisted_value': 9", "cell_inputs", 0xF},
    {FITTED_BQ, "'afe_options.unlisted_value': 9", "unlisted_value", 9},
    {FITTED_BQ, "'afe_options': {'cell_inputs': null}", "cell_inputs", -1},
    {FITTED_BQ, "'afe_options': null", "unlisted_value", -1},
    {FITTED_BQ, "'afe': 'bq76952'", "bus", 0},
    {FITTED_BQ, "'afe': 'bq76952-i2c'", "bus", -1},
    {FITTED_BQ, "'afe': 'bq76952-i2c'", "cell_inputs", 0xF},
    {FITTED_BQ, "'afe': 'ltc6811'", "cell_inputs", -1},
    {FITTED_BQ, "'afe': 'ltc6811', 'afe_options.cell_inputs': '1-2, 7-8'", "cell_inputs", 0xC3},
    {FITTED_CHAIN, "'afe': 'ltc6813'", "first_port", 0},
    {FITTED_CHAIN, "'afe': 'ltc6813'", "cell_inputs", -1},
};

START_TEST(options_are_inherited_as_far_as_they_hold_for_the_new_chip)
{
    ck_assert_ptr_nonnull(load(heirs[_i].base));
    const struct board *board = derive("heir.json", "base.json", heirs[_i].keys);
    ck_assert_int_eq(value_of(board, heirs[_i].name, 0), heirs[_i].value);
}

START_TEST(each_chips_page_of_the_manual_and_the_list_name_its_options)
{
    const char *list = test_shell("$BUILD/packsim list afes").out;
    for (const struct afe_chip *chip = afe_next(NULL); chip != NULL; chip = afe_next(chip)) {
        const char *pages =
            test_shell("cat $(grep -l '^## Options' docs/*.md | xargs grep -l %s)", chip->name).out;
        for (const struct afe_option *row = chip->options; row != NULL && row->name != NULL;
             row++) {
            ck_assert_msg(strstr(pages, test_format("| `%s` |", row->name)) != NULL,
                          "the page of the %s lacks %s", chip->name, row->name);
            assert_contains(strstr(list, chip->name), row->meaning);
        }
    }
    assert_contains(list, "\"idle_time\": 4.3 ms to 6.7 ms; by default 5.5 ms");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_option_arrives_in_the_emulators_unit, 0, COUNT_OF(values));
    tcase_add_loop_test(tests, a_mistake_is_named_with_its_line, 0, COUNT_OF(mistakes));
    tcase_add_loop_test(tests, the_bus_at_power_up_picks_the_variant, 0, COUNT_OF(variants));
    tcase_add_loop_test(tests, options_are_inherited_as_far_as_they_hold_for_the_new_chip, 0,
                        COUNT_OF(heirs));
    tcase_add_test(tests, each_chips_page_of_the_manual_and_the_list_name_its_options);
}
