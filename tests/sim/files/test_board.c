/* Board files: inheritance, mistakes, the factory page, and the shipped limits. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/files/board.h"
#include "sim/files/rules.h"
#include "tests/support/test.h"

static struct arena arena;
static struct error err;

static const struct board *load(const char *name)
{
    return board_load(&(struct library){.share = "models"}, &arena, name, (struct location){0},
                      &err);
}

/* The keys stand on line 2. */
static const struct board *derive(const char *keys)
{
    ck_assert_int_eq(test_shell("cp tests/fixtures/*.json $TMP").status, 0);
    return load(
        test_write("b.json", test_format("{\"based_on\": \"plain-board.json\",\n%s}", keys)));
}

START_TEST(a_board_inherits_replaces_and_removes)
{
    const struct board *board =
        derive("\"cells\": 8, \"protection\": null, \"heater.power\": \"64 W ?\", "
               "\"wiring\": {\"fet.charge\": \"afe.chg and not afe.dsg\"}");
    ck_assert_msg(board != NULL, "%s", err.text);
    ck_assert_str_eq(board->id, "b");
    ck_assert_int_eq(board->pack.n_cells, 8);
    ck_assert_double_eq_tol(board->pack.capacity_ah, 10, 1e-12);
    ck_assert_double_eq_tol(board->pack.circuit.heater_ohm, 25.6 * 25.6 / 64, 1e-12);
    ck_assert(!figures_have(&board->figures, "protection.cell_overvoltage"));
    ck_assert(figures_find(&board->figures, "heater.power")->assumed);
    ck_assert(figures_find(&board->figures, "circuit.fet_rise")->assumed);
    ck_assert(!figures_find(&board->figures, "circuit.shunt")->assumed);
    const struct gate_wiring *gates = board->wiring.gates;
    ck_assert(!gates[GATE_CHARGE].needs_mcu && gates[GATE_DISCHARGE].needs_mcu);
    ck_assert(gates[GATE_CHARGE].afe_high != 0 && gates[GATE_CHARGE].afe_low != 0);
}

START_TEST(a_rule_that_is_switched_off_is_not_a_feature)
{
    const struct board *board = derive("\"protection.cell_overvoltage.enabled\": false");
    ck_assert(!figures_have(&board->figures, "protection.cell_overvoltage"));
}

static const char *const mistakes[][2] = {
    {"\"capcity\": \"5 Ah\"",
     "b.json:2:1: unknown board key \"capcity\"; did you mean \"capacity\"?"},
    {"\"circuit\": {\"shnt\": 1}",
     "b.json:2:13: unknown board key \"circuit.shnt\"; did you mean \"circuit.shunt\"?"},
    {"\"capacity\": \"5 A\"", "b.json:2:13: unit mismatch"},
    {"\"capacity\": \"5,5 Ah\"", "with a decimal point"},
    {"\"ntc.count\": 1, \"ntc\": {\"count\": 2}", "b.json:2:25: duplicate key \"ntc.count\""},
    {"\"cells\": 4.5", "use a whole number"},
    {"\"cells\": 17", "b.json:2:10: a bq76952 takes 3 to 16 cells"},
    {"\"cell\": \"lfp-50\"", "did you mean \"lfp-50ah\"?"},
    {"\"circuit.shunt\": null", "the board needs \"circuit.shunt\""},
    {"\"alarm.low_soc.trip\": \"5 %\"", "needs \"alarm.low_soc.delay\""},
    {"\"protection.cell_overvoltage.release\": \"3.7 V\"",
     "must not be above the trip point, 3.65 V"},
    {"\"ntc.count\": 3", "NTC 3 is not wired"},
    {"\"wiring.ntc.fet\": \"adc.0\"", "already has a thermistor"},
    {"\"wiring.fet.charge\": \"mcu and afe.chgg\"", "did you mean \"afe.chg\"?"},
    {"\"format\": 99", "update packsim"},
};

START_TEST(a_wrong_board_is_refused_with_its_place_and_remedy)
{
    ck_assert_ptr_null(derive(mistakes[_i][0]));
    assert_contains(err.text, mistakes[_i][1]);
}

START_TEST(a_board_cannot_be_based_on_itself)
{
    ck_assert_ptr_null(load(test_write("b.json", "{\"based_on\": \"b.json\"}")));
    assert_contains(err.text, "does a board name itself?");
}

START_TEST(the_factory_page_holds_plain_decimals_in_base_units)
{
    const char *page =
        figures_factory_page(&derive("\"description\": \"a\\ncells=9\"")->figures, &arena);
    static const char *const lines[] = {"cells=4",
                                        "capacity=10",
                                        "circuit.shunt=0.001",
                                        "circuit.inductance=0.00001",
                                        "circuit.busbar=0",
                                        "accuracy.current=2",
                                        "afe=bq76952",
                                        "protection.cell_overvoltage.enabled=1"};
    for (int i = 0; i < COUNT_OF(lines); i++) {
        assert_contains(test_format("\n%s", page), test_format("\n%s\n", lines[i]));
    }
    ck_assert_ptr_null(strstr(page, "cells=9"));
    ck_assert_str_eq(figures_factory_page(&derive("\"factory_page\": false")->figures, &arena), "");
}

static bool is_documented(const char *page, const char *name)
{
    return strstr(page, test_format("`%s`", name)) != NULL;
}

/* Limits are documented as rules and their fields, and wiring without its prefix. */
START_TEST(the_manual_names_every_key)
{
    const char *page = test_read("docs/boards.md");
    struct board_key key;
    for (size_t cursor = 0; board_key_next(&cursor, &key);) {
        const char *rest = key.name + strcspn(key.name, ".") + 1;
        const char *name = key.name;
        if (name_is_within(name, "afe_options")) {
            name = "afe_options"; /* each chip's page has its own */
        } else if (name_is_within(name, "alarm") || name_is_within(name, "protection")) {
            name = strrchr(name, '.') + 1;
        } else if (name_is_within(name, "wiring")) {
            name = strpbrk(rest, "234567") != NULL ? "ntc.8" : rest;
        }
        ck_assert_msg(is_documented(page, name), "docs/boards.md lacks %s", key.name);
    }
    for (const struct rule *rule = rules; rule->name != NULL; rule++) {
        ck_assert_msg(is_documented(page, rule->name), "docs/boards.md lacks %s", rule->name);
    }
}

enum column { BOARD, LEVEL, RULE, UNIT, ENABLED, TRIP, RELEASE, DELAY, ASSUMED, COLUMNS };

static void assert_limit(const struct board *board, char *const *row, const char *field,
                         enum column column)
{
    const char *name = test_format("%s.%s.%s", row[LEVEL], row[RULE], field);
    const struct figure *figure = figures_find(&board->figures, name);
    ck_assert_msg((figure != NULL) == (*row[column] != '\0'), "%s: %s", board->id, name);
    if (figure != NULL) {
        const char *unit = column == DELAY ? "s" : row[UNIT];
        const double value = strtod(row[column], NULL) * (*unit == '%' ? 0.01 : 1);
        ck_assert_str_eq(measure_symbol(figure->measure), unit);
        ck_assert_msg(fabs(figure->value - value) < 1e-9, "%s: %s", board->id, name);
        ck_assert_msg(figure->assumed == (strstr(row[ASSUMED], field) != NULL), "%s: mark of %s",
                      board->id, name);
    }
}

static int count_rules(const struct figures *figures)
{
    int count = 0;
    for (const struct rule *rule = rules; rule->name != NULL; rule++) {
        for (const char *const *level = rule_levels; *level != NULL; level++) {
            count += figures_find(figures, test_format("%s.%s.trip", *level, rule->name)) != NULL;
        }
    }
    return count;
}

static void assert_limits(const struct board *board)
{
    char *rest = arena_format(&arena, "%s", test_read(test_data_path("boards/limits.csv")));
    int n_rows = 0;
    for (char *line = NULL; (line = strsep(&rest, "\r\n")) != NULL;) {
        char *row[COLUMNS];
        for (int i = 0; i < COLUMNS; i++) {
            row[i] = strsep(&line, ",");
        }
        if (strcmp(row[BOARD], board->id) == 0) {
            n_rows++;
            ck_assert(figures_have(&board->figures, test_format("%s.%s", row[LEVEL], row[RULE])) ==
                      (strcmp(row[ENABLED], "yes") == 0));
            assert_limit(board, row, "trip", TRIP);
            assert_limit(board, row, "release", RELEASE);
            assert_limit(board, row, "delay", DELAY);
        }
    }
    ck_assert_int_eq(count_rules(&board->figures), n_rows);
}

START_TEST(the_five_boards_hold_the_limits_of_their_sheets)
{
    static const char *const ids[] = {"enjie-1003d", "enjie-1103d", "enjie-1204", "kosun-48300",
                                      "seplos-v3"};
    for (int i = 0; i < COUNT_OF(ids); i++) {
        const struct board *board = load(ids[i]);
        ck_assert_msg(board != NULL, "%s", err.text);
        assert_limits(board);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_board_inherits_replaces_and_removes);
    tcase_add_test(tests, a_rule_that_is_switched_off_is_not_a_feature);
    tcase_add_loop_test(tests, a_wrong_board_is_refused_with_its_place_and_remedy, 0,
                        COUNT_OF(mistakes));
    tcase_add_test(tests, a_board_cannot_be_based_on_itself);
    tcase_add_test(tests, the_factory_page_holds_plain_decimals_in_base_units);
    tcase_add_test(tests, the_manual_names_every_key);
    add_data_test(tests, the_five_boards_hold_the_limits_of_their_sheets);
}
