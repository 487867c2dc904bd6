/* The cell file reader, and the cells that are shipped. */
#include <string.h>

#include "models/battery/cells.h"
#include "sim/files/cell_file.h"
#include "tests/support/test.h"

static const char good[] =
    "{\"format\": 1, \"description\": \"Test\", \"credit\": \"Us\", \"estimate\": false,\n"
    "\"capacity_ah\": 10,\n"
    "\"ocv\": {\"soc\": [0, 0.5, 1], \"voltage_v\": [2.5, 3.3, 3.6],\n"
    "\"hysteresis_v\": [0.02, 0.01, 0], \"hysteresis_soc\": 0.03},\n"
    "\"impedance\": {\"temperature_c\": [0, 25], \"soc\": [0.1, 0.5, 0.9],\n"
    "\"r0_mohm\": [[6, 5, 4], [3, 2, 1]],\n"
    "\"r1_mohm\": [8, 7], \"r2_mohm\": 9, \"tau1_s\": 20, \"tau2_s\": 300},\n"
    "\"thermal\": {\"core_j_per_k\": 200, \"surface_j_per_k\": 20, \"core_k_per_w\": 1,\n"
    "\"ambient_k_per_w\": 8, \"neighbour_k_per_w\": 4},\n"
    "\"self_discharge\": {\"soc_per_month\": 0.01, \"doubling_k\": 12},\n"
    "\"spread\": {\"capacity\": 0.02, \"resistance\": 0.05, \"self_discharge\": 0.2, \"soc\": 0}}";

static struct cell_type load(const char *path)
{
    struct cell_type type;
    struct error err = {""};
    const bool ok = cell_file_load(path, &type, &err);
    ck_assert_msg(ok, "%s", err.text);
    return type;
}

static const char *refusal(const char *path)
{
    struct cell_type type;
    struct error err = {""};
    ck_assert(!cell_file_load(path, &type, &err));
    return test_format("%s", err.text);
}

START_TEST(every_value_lands_in_its_place_in_si_units)
{
    const struct cell_type type = load(test_write("cell.json", good));
    ck_assert_str_eq(type.description, "Test");
    ck_assert(!type.estimate);
    const double pairs[][2] = {
        {type.capacity_ah, 10},
        {type.ocv.voltage_v[1], 3.3},
        {type.ocv.hysteresis_v[1], 0.01},
        {type.ocv.hysteresis_soc, 0.03},
        {type.impedance.table[CELL_R0_OHM][0][2], 0.004},
        {type.impedance.table[CELL_R0_OHM][1][0], 0.003},
        {type.impedance.table[CELL_R1_OHM][1][2], 0.007},
        {type.impedance.table[CELL_R2_OHM][1][2], 0.009},
        {type.impedance.table[CELL_TAU1_S][1][1], 20},
        {type.impedance.table[CELL_TAU2_S][0][1], 300},
        {type.thermal.core_j_per_k, 200},
        {type.thermal.surface_j_per_k, 20},
        {type.thermal.core_k_per_w, 1},
        {type.thermal.ambient_k_per_w, 8},
        {type.thermal.neighbour_k_per_w, 4},
        {type.self_discharge_per_month, 0.01},
        {type.self_discharge_doubling_k, 12},
        {type.spread.capacity, 0.02},
        {type.spread.resistance, 0.05},
        {type.spread.self_discharge, 0.2},
    };
    for (int i = 0; i < COUNT_OF(pairs); i++) {
        ck_assert_double_eq_tol(pairs[i][0], pairs[i][1], 1e-12);
    }
}

static const char *write_derived(const char *base, const char *more)
{
    return test_write("derived.json",
                      test_format("{\"format\": 1, \"description\": \"Big\", \"estimate\": true,\n"
                                  "\"based_on\": \"%s\", \"capacity_ah\": 80%s}",
                                  base, more));
}

START_TEST(a_file_can_resize_another_and_replace_a_section)
{
    const char *base = test_write("cell.json", good);
    const struct cell_type type = load(
        write_derived(_i ? base : "cell.json", ", \"resistance_factor\": 2, \"self_discharge\": "
                                               "{\"soc_per_month\": 0.03, \"doubling_k\": 10}"));
    ck_assert_str_eq(type.description, "Big");
    ck_assert_str_eq(type.credit, "Us");
    ck_assert(type.estimate);
    ck_assert_double_eq(type.capacity_ah, 80);
    ck_assert_double_eq_tol(type.impedance.table[CELL_R0_OHM][0][2], 0.004 / 8 * 2, 1e-12);
    ck_assert_double_eq_tol(type.thermal.ambient_k_per_w, 2, 1e-12);
    ck_assert_double_eq(type.impedance.table[CELL_TAU1_S][0][0], 20);
    ck_assert_double_eq(type.self_discharge_per_month, 0.03);
}

START_TEST(a_missing_or_circular_base_is_named)
{
    const char *text = refusal(write_derived("absent.json", ""));
    assert_contains(text, "absent.json");
    assert_contains(text, "derived.json:2:13");
    assert_contains(refusal(write_derived("derived.json", "")), "circle");
}

static const struct {
    const char *old, *new, *place, *message;
} faults[] = {
    {"\"format\": 1", "\"format\": 2, \"new\": 0", ":1:12:", "format 1, not 2"},
    {"\"format\": 1, ", "", ":1:1:", "\"format\" is missing"},
    {"capacity_ah", "capacity_Ahr", ":2:1:", "capacity_ah"},
    {"\"capacity_ah\": 10", "\"capacity_ah\": 0", ":2:16:", "use 0.01 to"},
    {"\"capacity_ah\": 10", "\"capacity_ah\": \"10 Ah\"", ":2:16:", "must be a number"},
    {"\"capacity_ah\": 10", "\"parallel\": 1.5, \"capacity_ah\": 10", ":2:13:", "whole number"},
    {"[0, 0.5, 1]", "[0, 50, 100]", ":3:20:", "cannot be 50"},
    {"[0, 0.5, 1]", "[0, 1, 1]", ":3:23:", "must rise"},
    {"[0, 0.5, 1]", "[0, 0.5, 0.9]", ":3:16:", "cover 0 to 1"},
    {"[0, 0.5, 1]", "[]", ":3:16:", "0 points"},
    {"3.3, 3.6]", "3.3, 3.2]", ":3:53:", "never fall"},
    {"3.3, 3.6]", "3.3]", ":3:42:", "give 3"},
    {"[0.02,", "[-0.02,", ":4:18:", "cannot be -0.02"},
    {"[0, 25]", "[25, 0]", ":5:37:", "must rise"},
    {"[0, 25]", "[273, 298]", ":5:33:", "cannot be 273"},
    {"[0, 25]", "[1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17]", ":5:32:", "use 1 to 16"},
    {"[3, 2, 1]", "[3, 2]", ":6:24:", "one for each \"soc\""},
    {", [3, 2, 1]", "", ":6:12:", "one for each \"temperature_c\""},
    {"[3, 2, 1]", "[3, 0, 1]", ":6:28:", "cannot be 0"},
    {"[3, 2, 1]", "[3, null, 1]", ":6:28:", "a number"},
    {"\"tau1_s\": 20", "\"tau1_s\": 0.01", ":5:14:", "outgrow R0"},
    /* 1 mOhm x 20 s x 36,000 As / (1.6 V x 10 ms) */
    {"\"tau1_s\": 20", "\"tau1_s\": 20, \"lead_charge_s\": 46000",
     ":5:14:", "(use 4.5e+04 s at most)"},
    {", \"tau2_s\": 300", "", ":5:14:", "\"tau2_s\" is missing"},
    {"ambient_k_per_w", "ambient_w_per_k", ":9:1:", "ambient_w_per_k"},
    {"\"neighbour_k_per_w\": 4", "\"neighbour_k_per_w\": 0.01", ":8:12:", "1 s or more"},
    {"\"capacity\": 0.02", "\"capacity\": 2", ":11:24:", "use 0 to 0.5"},
    {"\"self_discharge\": {\"soc_per_month\": 0.01, \"doubling_k\": 12},", "",
     ":1:1:", "\"self_discharge\" is missing"},
};

static const char *write_changed(const char *old, const char *new)
{
    const char *at = strstr(good, old);
    ck_assert_ptr_nonnull(at);
    return test_write("cell.json",
                      test_format("%.*s%s%s", (int)(at - good), good, new, at + strlen(old)));
}

START_TEST(a_fault_is_refused_with_its_place)
{
    const char *text = refusal(write_changed(faults[_i].old, faults[_i].new));
    assert_contains(text, test_format("cell.json%s", faults[_i].place));
    assert_contains(text, faults[_i].message);
}

START_TEST(the_optional_keys_land_in_place_and_follow_a_parallel_group)
{
    write_changed(
        "\"tau2_s\": 300}",
        "\"tau2_s\": 300, \"r1_charge_mohm\": 11, \"saturation2_a\": 5,"
        "\"lead_s\": 50, \"lead_charge_s\": 30,"
        "\"hysteresis_factor\": [2, 1]}, \"fade\": {\"capacity\": 0.1, \"resistance\": 0.3},"
        "\"runaway\": {\"onset_c\": 90, \"trigger_c\": 200, \"rise_k\": 400, \"vented\": 0.1}");
    const struct cell_type type = load(test_write(
        "group.json", "{\"format\": 1, \"description\": \"\", "
                      "\"estimate\": true, \"based_on\": \"cell.json\", \"parallel\": 4}"));
    const double pairs[][2] = {
        {type.capacity_ah, 40},
        {type.impedance.table[CELL_R0_OHM][0][2], 0.001},
        {type.impedance.table[CELL_R1_ON_CHARGE][1][0], 0.001},
        {type.impedance.table[CELL_R2_ON_CHARGE][1][0], 0},
        {type.impedance.table[CELL_SATURATION1_PER_A][0][0], 0},
        {type.impedance.table[CELL_SATURATION2_PER_A][0][0], 1.0 / 20},
        {type.impedance.table[CELL_HYSTERESIS_EXCESS][0][1], 1},
        {type.impedance.table[CELL_LEAD_S][1][1], 50},
        {type.impedance.table[CELL_LEAD_ON_CHARGE][1][1], -20},
        {type.thermal.core_j_per_k, 800},
        {type.thermal.ambient_k_per_w, 2},
        {type.fade.capacity, 0.1},
        {type.fade.resistance, 0.3},
        {type.runaway.trigger_c, 200},
        {type.runaway.vented, 0.1},
    };
    for (int i = 0; i < COUNT_OF(pairs); i++) {
        ck_assert_double_eq_tol(pairs[i][0], pairs[i][1], 1e-12);
    }
}

START_TEST(text_that_does_not_fit_is_refused)
{
    assert_contains(refusal(write_changed("Test", test_format("%512s", ""))), "shorten it to 511");
}

/* The range is that of such cells' DC resistance at 10 to 30 s; for 280 Ah, up to the measured. */
static const struct {
    int capacity_ah;
    double low_ohm, high_ohm;
} shipped[] = {{20, 3e-3, 5e-3},
               {50, 1.5e-3, 2e-3},
               {200, 0.5e-3, 0.7e-3},
               {280, 0.4e-3, 0.55e-3},
               {300, 0.35e-3, 0.5e-3}};

START_TEST(shipped_cells_are_plausible_and_say_that_they_are_estimates)
{
    const int capacity_ah = shipped[_i].capacity_ah;
    const struct cell_type type = load(test_format("models/cells/lfp-%dah.json", capacity_ah));
    ck_assert_double_eq(type.capacity_ah, capacity_ah);
    ck_assert(type.estimate);
    assert_contains(type.credit, "10.5281/zenodo.20813753");

    struct cells cells;
    const double rest_v[][2] = {{-0.1, -1}, {0, 2.5}, {1, 3.65}, {1.01, 4.2}, {0.5, 3.3}};
    for (int i = 0; i < COUNT_OF(rest_v); i++) {
        cells_init(&cells, &type, 1, capacity_ah, rest_v[i][0], 25, NULL);
        ck_assert_double_eq_tol(cells.stack_v, rest_v[i][1], 0.005);
    }
    const struct cells_drive drive = {.current_a = -capacity_ah, .ambient_c = 25};
    ck_assert(cells_step(&cells, &drive, 10));
    const double dc_ohm = cells.stack_ohm + (3.3 - cells.stack_v) / capacity_ah;
    ck_assert_double_gt(dc_ohm, shipped[_i].low_ohm);
    ck_assert_double_lt(dc_ohm, shipped[_i].high_ohm);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_value_lands_in_its_place_in_si_units);
    tcase_add_loop_test(tests, a_file_can_resize_another_and_replace_a_section, 0, 2);
    tcase_add_test(tests, a_missing_or_circular_base_is_named);
    tcase_add_loop_test(tests, a_fault_is_refused_with_its_place, 0, COUNT_OF(faults));
    tcase_add_test(tests, the_optional_keys_land_in_place_and_follow_a_parallel_group);
    tcase_add_test(tests, text_that_does_not_fit_is_refused);
    tcase_add_loop_test(tests, shipped_cells_are_plausible_and_say_that_they_are_estimates, 0,
                        COUNT_OF(shipped));
}
