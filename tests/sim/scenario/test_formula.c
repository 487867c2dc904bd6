/* Expressions: their values, their units, and what is said about wrong ones. */
#include "sim/scenario/formula/formula.h"
#include "tests/support/test.h"

static struct arena arena;

static const struct formula *parse(const char *text, struct error *err)
{
    struct scope scope = {.arena = &arena,
                          .board = board_load(&(struct library){.share = "models"}, &arena,
                                              "tests/fixtures/plain-board.json",
                                              (struct location){0}, err)};
    const struct json source = {
        .type = JSON_STRING, .at = {"f", 1, 0}, .string = text, .verbatim = true};
    ck_assert_msg(scope.board != NULL, "%s", err->text);
    return formula_parse(&scope, &source, err);
}

static const struct {
    const char *text;
    double value;
    enum measure measure;
} values[] = {
    {"3.7V", 3.7, MEASURE_VOLTAGE},
    {"3.7\u00a0V", 3.7, MEASURE_VOLTAGE},
    {"25 \u00b0C", 25, MEASURE_CELSIUS},
    {"40 m\u03a9", 0.04, MEASURE_RESISTANCE},
    {"40 m\u2126", 0.04, MEASURE_RESISTANCE},
    {"300 \u00b5s", 3e-4, MEASURE_TIME},
    {"300 \u03bcs", 3e-4, MEASURE_TIME},
    {"1 d + 1 h + 1 min + 1 s + 1 ms", 90061.001, MEASURE_TIME},
    {"500 mAh", 1800, MEASURE_CHARGE},
    {"2 A * 30 min", 3600, MEASURE_CHARGE},
    {"12 V / 2 kOhm", 0.006, MEASURE_CURRENT},
    {"12 V * 1e3 mA", 12, MEASURE_POWER},
    {"10 Ohm * 470 uF", 0.0047, MEASURE_TIME},
    {"10 uH / 10 mOhm", 0.001, MEASURE_TIME},
    {"1 + 2 * 3", 7, MEASURE_COUNT},
    {"(1 + 2) * 3", 9, MEASURE_COUNT},
    {"8 - 4 - 2", 2, MEASURE_COUNT},
    {"8 / 4 / 2", 1, MEASURE_COUNT},
    {"-2 * -3 \u2212 1", 5, MEASURE_COUNT},
    {"-10 C + 3 K", -7, MEASURE_CELSIUS},
    {"50 C - 2 * 3 K", 44, MEASURE_CELSIUS},
    {"abs(20 C - 25 C)", 5, MEASURE_KELVIN},
    {"2 * 10 % + 5 %", 0.25, MEASURE_PERCENT},
    {"110 % * spec.rated_current", 110, MEASURE_CURRENT},
    {"spec.cells * spec.protection.cell_overvoltage.trip", 14.6, MEASURE_VOLTAGE},
    {"max(0, min(2 A, 3 A))", 2, MEASURE_CURRENT},
    {"if(has(heater), spec.heater.power, 5 W)", 5, MEASURE_POWER},
    {"on or on and off", 1, MEASURE_SWITCH},
    {"not off and off", 0, MEASURE_SWITCH},
    {"not 1 > 2", 1, MEASURE_SWITCH},
    {"3.65 V + 30 mV == 3.68 V", 1, MEASURE_SWITCH},
    {"3.65 V + 30 mV < 3.68 V or 3.65 V + 30 mV > 3.68 V", 0, MEASURE_SWITCH},
    {"1 V <= 1 V and 1 V \u2265 1 V and 1 V != 1.000001 V", 1, MEASURE_SWITCH},
    {"1 A / 4 A == 25 %", 1, MEASURE_SWITCH},
    {"has(heater) and spec.heater.power > 0", 0, MEASURE_SWITCH},
    {"1 / 0 > 1 or on", 1, MEASURE_SWITCH},
    {"1 / 0 > 1 and off", 0, MEASURE_SWITCH},
};

START_TEST(an_expression_has_its_value_and_unit)
{
    struct error err;
    const struct formula *formula = parse(values[_i].text, &err);
    ck_assert_msg(formula != NULL, "%s", err.text);
    ck_assert_double_eq_tol(expr_eval(formula->root, NULL), values[_i].value, 1e-9);
    ck_assert(dimension_equal(formula->root->dimension, dimension_of(values[_i].measure)));
}

static const char *const unknowns[] = {"1 / 0 > 1",          "not 1 / 0 > 1",
                                       "0 / 0 != 1",         "max(0 / 0, 1) == 1",
                                       "min(1, 0 / 0) == 1", "1 / 0 > 1 or off"};

START_TEST(what_cannot_be_worked_out_stays_unknown)
{
    struct error err;
    ck_assert_double_nan(expr_eval(parse(unknowns[_i], &err)->root, NULL));
}

static const char *const mistakes[][2] = {
    {"1 V + 1 A", "f:1:5: unit mismatch: cannot add a voltage (V) and a current (A)"},
    {"25 C + 3 C", "a difference in K"},
    {"25 C < 300 K", "a difference in K"},
    {"2 * 25 C", "cannot multiply"},
    {"pack.soc < 50", "give the number its unit"},
    {"fet.charge == 1", "compare a pin with on or off"},
    {"1 V < pack.voltage < 2 V", "join comparisons with \"and\""},
    {"fet.charge = on", "f:1:12: expected an operator at \"= on\"; compare with =="},
    {"fet.charge && on", "write \"and\""},
    {"pack.current > 0 AND on", "write \"and\""},
    {"NOT fet.charge", "write \"not\""},
    {"fet.charge == ON", "did you mean \"on\"?"},
    {"pack.voltage < 3,6 V", "write decimals with a point"},
    {"3 mv", "did you mean \"mV\"?"},
    {"3 seconds", "did you mean \"s\"?"},
    {"3 days", "did you mean \"d\"?"},
    {"77 \u00b0F", "did you mean \"C\"?"},
    {"1e308 kA", "too large"},
    {"0x10", "expected a decimal number"},
    {"(1 + 2", "ends where ')' should follow"},
    {"abz(1)", "did you mean \"abs\"?"},
    {"changes(pack.current)", "on or off"},
    {"if(fet.charge, 1, 2)", "not on signals"},
    {"rated_current", "did you mean \"spec.rated_current\"?"},
    {"heater", "has(heater)"},
    {"spec.protection.cell_overvoltage", "\"spec.protection.cell_overvoltage.trip\"?"},
    {"cell.${n}.voltage", "under \"matrix\""},
    {"((((((((((((((((((((((((((((((((1))))))))))))))))))))))))))))))))", "deeper than 32"},
};

START_TEST(a_wrong_expression_names_its_remedy)
{
    struct error err;
    ck_assert_ptr_null(parse(mistakes[_i][0], &err));
    assert_contains(err.text, mistakes[_i][1]);
}

START_TEST(length_stops_at_its_limit)
{
    struct error err;
    ck_assert_ptr_nonnull(parse(test_format("%2000s", "1"), &err));
    ck_assert_ptr_null(parse(test_format("%2001s", "1"), &err));
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_expression_has_its_value_and_unit, 0, COUNT_OF(values));
    tcase_add_loop_test(tests, what_cannot_be_worked_out_stays_unknown, 0, COUNT_OF(unknowns));
    tcase_add_loop_test(tests, a_wrong_expression_names_its_remedy, 0, COUNT_OF(mistakes));
    tcase_add_test(tests, length_stops_at_its_limit);
}
