/* packsim verify, on the reference firmware and on firmware with figures that are known to be off.
 */
#include <cjson/cJSON.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/test.h"

#define ALTERED " --firmware $BUILD/tests/fixtures/altered.so "
/* The seeded sensor error, its noise and one stair: 60 % of the stated accuracy. */
#define CELL_ERROR_V 0.006

static cJSON *sheet;

static struct test_output verify(const char *alterations, const char *options, int status)
{
    setenv("ALTER", alterations, 1);
    const struct test_output output =
        test_shell("$BUILD/packsim verify %s --json $TMP/sheet.json", options);
    ck_assert_msg(output.status == status, "status %d:\n%.2500s%.500s", output.status, output.out,
                  output.err);
    cJSON_Delete(sheet);
    sheet = cJSON_Parse(test_read(test_path("sheet.json")));
    return output;
}

static const cJSON *member(const char *name, const char *key)
{
    const cJSON *figure = NULL;
    cJSON_ArrayForEach (figure, cJSON_GetObjectItem(sheet, "figures")) {
        if (strcmp(cJSON_GetStringValue(cJSON_GetObjectItem(figure, "name")), name) == 0) {
            return cJSON_GetObjectItem(figure, key);
        }
    }
    ck_abort_msg("%s is not on the sheet", name);
    return NULL;
}

#define measured(name) cJSON_GetNumberValue(member(name, "measured"))
#define assert_verdict(name, verdict)                                                              \
    ck_assert_str_eq(cJSON_GetStringValue(member(name, "verdict")), verdict)

static int count_of(const char *verdict)
{
    return (int)cJSON_GetNumberValue(
        cJSON_GetObjectItem(cJSON_GetObjectItem(sheet, "summary"), verdict));
}

static const char *board_with(const char *base, const char *keys)
{
    return test_format(
        "--board %s ",
        test_write("board.json", test_format("{\"based_on\": \"%s\", %s}", base, keys)));
}

START_TEST(the_shipped_boards_pass_with_nothing_masked)
{
    static const char *const boards[] = {"enjie-1003d", "enjie-1103d", "enjie-1204", "kosun-48300",
                                         "seplos-v3"};
    verify("", test_format("--board %s", boards[_i]), 0);
    ck_assert_int_ge(count_of("passed"), 80);
    ck_assert_int_eq(count_of("masked"), 0);
    ck_assert_int_le(count_of("unmeasured"), 2);
    ck_assert(cJSON_IsFalse(member("protection.cell_overvoltage.trip", "assumed")));
    ck_assert(cJSON_IsTrue(member("alarm.low_soc.delay", "assumed")));
}
END_TEST

static const struct {
    const char *name;
    double value;
    double below; /* how far the measured figure may lie from it */
    double above;
} wrong_figures[] = {
    {"protection.cell_overvoltage.trip", 3.69, CELL_ERROR_V, CELL_ERROR_V},
    {"protection.cell_overvoltage.trip", 3.61, CELL_ERROR_V, CELL_ERROR_V},
    {"protection.cell_overvoltage.release", 3.44, CELL_ERROR_V, CELL_ERROR_V},
    {"protection.cell_undervoltage.trip", 2.66, CELL_ERROR_V, CELL_ERROR_V},
    {"protection.cell_undervoltage.release", 3.14, CELL_ERROR_V, CELL_ERROR_V},
    {"protection.cell_undervoltage.release", 2.8, CELL_ERROR_V, CELL_ERROR_V},
    {"protection.pack_undervoltage.trip", 42, 0.1, 0.1},
    {"protection.charge_undertemperature.trip", -14, 1, 1},
    {"protection.charge_overcurrent.trip", 70, 0.4, 0.4},
    {"protection.discharge_overcurrent_2.trip", 120, 0.8, 0.8},
    {"protection.short_circuit.trip", 400, 5, 5},
    {"protection.discharge_overcurrent.retry", 30, 0.5, 0.5},
    {"protection.low_soc.trip", 2, 0.5, 0.5},
    {"alarm.cell_overvoltage.trip", 3.54, CELL_ERROR_V, CELL_ERROR_V},
    {"alarm.discharge_overcurrent.release", 50, 0.4, 0.4},
    /* The firmware samples: docs/firmware.md has its windows. */
    {"protection.cell_overvoltage.delay", 2, 0.1, 0.35},
    {"protection.discharge_overcurrent.delay", 20, 0.1, 0.35},
    {"protection.discharge_overcurrent_2.delay", 0.06, 0.01, 0.01},
    {"protection.short_circuit.delay", 150e-6, 10e-6, 20e-6},
    {"alarm.fet_overtemperature.delay", 2, 0.1, 0.5},
};

START_TEST(a_wrong_figure_is_measured_and_fails_alone)
{
    const char *name = wrong_figures[_i].name;
    verify(test_format("%s=%g", name, wrong_figures[_i].value),
           test_format("--board enjie-1103d --only %.*s" ALTERED, (int)(strrchr(name, '.') - name),
                       name),
           1);
    assert_verdict(name, "failed");
    ck_assert_double_ge(measured(name), wrong_figures[_i].value - wrong_figures[_i].below);
    ck_assert_double_le(measured(name), wrong_figures[_i].value + wrong_figures[_i].above);
    ck_assert_int_eq(count_of("failed"), 1);
}
END_TEST

/* Six seconds after the first stair the board is on the fourth, which is inside the tolerance. */
START_TEST(a_slow_release_is_measured_at_its_level)
{
    static const double releases_v[] = {3.4, 3.6};
    setenv("BUG", "slow", 1);
    verify(test_format("diagnosis.fets=0 protection.cell_overvoltage.release=%g", releases_v[_i]),
           "--board enjie-1204 --only protection.cell_overvoltage" ALTERED, _i);
    ck_assert_double_eq_tol(measured("protection.cell_overvoltage.release"), releases_v[_i],
                            CELL_ERROR_V);
}
END_TEST

START_TEST(a_release_of_one_path_in_two_fails)
{
    setenv("BUG", "never", 1);
    const struct test_output output =
        verify("diagnosis.fets=0", "--board enjie-1204 --only protection.fet_over" ALTERED, 1);
    assert_verdict("protection.fet_overtemperature.release", "failed");
    assert_contains(output.out, "fet.discharge = on, fet.charge = off");
}
END_TEST

START_TEST(a_crash_while_a_rival_is_moved_is_no_mask)
{
    setenv("BUG", "port", 1);
    verify("", "--board enjie-1204 --only protection.pack_under" ALTERED, 1);
    assert_verdict("protection.pack_undervoltage.trip", "failed");
}
END_TEST

START_TEST(a_missing_rule_does_not_pass_on_anothers_trip)
{
    static const char *const missing[] = {
        "protection.pack_undervoltage", "protection.pack_overvoltage",
        "protection.discharge_overcurrent_2", "protection.short_circuit"};
    verify(test_format("%s.enabled=0", missing[_i]),
           test_format("--board enjie-1103d --only %s" ALTERED, missing[_i]), 1);
    ck_assert_int_eq(count_of("passed"), 0);
}
END_TEST

START_TEST(a_hidden_rule_is_masked_without_a_host_port)
{
    const struct test_output output = verify(
        "", test_format("%s --only pack_undervoltage", board_with("enjie-1204", "\"host\": null")),
        2);
    assert_verdict("protection.pack_undervoltage.trip", "masked");
    assert_verdict("alarm.pack_undervoltage.trip", "unmeasured");
    assert_contains(output.out, "protection.cell_undervoltage acts first");
    assert_contains(output.err, "nothing was proven");
}
END_TEST

/* The short's band of 20 % reaches down to 80 A, but the comparator does not act there. */
START_TEST(a_missing_rule_fails_behind_a_rival_that_only_may_act)
{
    static const char *const hosts[] = {"\"host\": null", "\"host.address\": 1"};
    const char *board = board_with(
        "enjie-1103d", test_format("%s, \"protection.discharge_overcurrent_2\": null, "
                                   "\"protection.discharge_overcurrent.trip\": \"85 A\", "
                                   "\"protection.short_circuit.trip\": \"100 A\"",
                                   hosts[_i]));
    const char *options = test_format("%s --only protection.discharge_overcurrent" ALTERED, board);
    verify("host.address=9", options, 2);
    assert_verdict("protection.discharge_overcurrent.trip", "masked");
    const struct test_output output =
        verify("host.address=9 protection.discharge_overcurrent.enabled=0", options, 1);
    assert_verdict("protection.discharge_overcurrent.trip", "failed");
    assert_contains(output.out, "it did not act in");
    assert_contains(
        verify("host.address=9 protection.discharge_overcurrent.retry=0.1", options, 1).out,
        "for 2 s");
}
END_TEST

static const struct {
    const char *rule;
    const char *scenario;
} overloads[] = {
    {"discharge_overcurrent", "current/discharge-overcurrent"},
    {"discharge_overcurrent_2", "current/discharge-second-level"},
    {"charge_overcurrent", "current/charge-overcurrent"},
    {"charge_overcurrent", "current/charge-overcurrent-or-limiter"},
    {"short_circuit", "current/short-circuit"},
    {"short_circuit", "physics/external-short"},
};

/* Beside an LTC6811 the firmware alone decides when a FET closes. */
START_TEST(a_fet_that_closes_again_at_once_fails_here_and_in_the_suite)
{
    const char *rule = test_format("protection.%s", overloads[_i / 2].rule);
    const bool states_retry = _i % 2 == 1;
    const char *board = board_with(
        "enjie-1103d", test_format("\"limiter\": null, \"precharge\": null, \"%s.retry\": %s", rule,
                                   states_retry ? "\"2 s\"" : "null"));
    const char *hasty = test_format("%s.retry=%s", rule, states_retry ? "0.1" : "1.3");
    for (int is_wrong = 0; is_wrong <= 1; is_wrong++) {
        if (is_wrong && !states_retry) {
            setenv("UNSTATED", hasty, 1);
        }
        verify(is_wrong ? hasty : "",
               test_format("%s --afe ltc6811 --only %s" ALTERED, board, rule), is_wrong);
        const struct test_output run =
            test_shell("$BUILD/packsim run scenarios/%s.json %s --afe ltc6811" ALTERED,
                       overloads[_i / 2].scenario, board);
        ck_assert_msg(run.status == is_wrong, "status %d:\n%.2500s", run.status, run.out);
    }
}
END_TEST

START_TEST(a_makers_protocol_moves_the_trip_point_instead)
{
    const struct test_output output =
        verify("",
               test_format("%s --only protection.pack_over",
                           board_with("kosun-48300", "\"host.extension\": false")),
               0);
    assert_contains(output.out, "passed: with protection.cell_overvoltage.trip 3.69 V");
}
END_TEST

START_TEST(a_rival_that_the_board_will_not_move_masks)
{
    const struct test_output output = verify(
        "host.address=9", "--board seplos-v3 --only protection.charge_overcurrent" ALTERED, 2);
    assert_verdict("protection.charge_overcurrent.trip", "masked");
    assert_contains(output.out, "limiter.enabled could not be changed");
}
END_TEST

START_TEST(firmware_that_does_nothing_passes_nothing)
{
    static const char *const firmware[] = {"closed", "sleeper"};
    verify("",
           test_format(
               "--board tests/fixtures/plain-board.json --firmware $BUILD/tests/fixtures/%s.so",
               firmware[_i]),
           1);
    ck_assert_int_eq(count_of("failed"), 3);
}
END_TEST

START_TEST(a_silent_host_port_is_no_alarm)
{
    verify("host.address=9", "--board seplos-v3 --only alarm.fet" ALTERED, 1);
    ck_assert_int_eq(count_of("passed"), 0);
}
END_TEST

START_TEST(compare_names_what_moved_and_nothing_else)
{
    const char *options =
        "--board enjie-1103d --only protection.cell --compare $TMP/old.json" ALTERED;
    verify("", "--board enjie-1103d --only protection.cell", 0);
    ck_assert_int_eq(test_shell("cp $TMP/sheet.json $TMP/old.json").status, 0);
    assert_contains(verify("", options, 0).out, "Nothing has moved");
    assert_contains(verify("protection.cell_overvoltage.release=3.406", options, 0).out,
                    "V (passed) -> 3.40");
    const cJSON *moved = cJSON_GetObjectItem(sheet, "moved");
    ck_assert_int_eq(cJSON_GetArraySize(moved), 1);
    ck_assert_str_eq(cJSON_GetStringValue(cJSON_GetObjectItem(moved->child, "name")),
                     "protection.cell_overvoltage.release");
}
END_TEST

START_TEST(reports_keep_a_users_text_as_text)
{
    test_write("a<b>&c.json", "{\"based_on\": \"enjie-1204\", \"host\": null}");
    verify("protection.pack_overvoltage.delay=2",
           "--board \"$TMP/a<b>&c.json\" --only protection.pack --html $TMP/s.html --junit "
           "$TMP/s.xml" ALTERED,
           1);
    const char *html = test_read(test_path("s.html"));
    const char *xml = test_read(test_path("s.xml"));
    assert_contains(html, "<h1>Measured data sheet of a&lt;b&gt;&amp;c</h1>");
    assert_contains(html, "<td>1 s ?</td>");
    assert_contains(xml, "tests=\"6\" failures=\"1\" errors=\"0\" skipped=\"3\"");
    assert_contains(xml, "passed: specified 14.2 V, measured 14.");
    ck_assert(strstr(html, "a<b>") == NULL && strstr(xml, "a<b>") == NULL &&
              strstr(html, "http") == NULL);
}
END_TEST

START_TEST(bad_input_is_refused_before_anything_runs)
{
    static const char *const cases[][2] = {
        {"", "--board is missing"},
        {"--board enjie-1204 extra", "takes no argument"},
        {"--board enjie-1204 --only nothing", "no enabled rule"},
        {"--board enjie-1204 --compare models/boards/enjie-1204.json", "not a data sheet"},
        {"--board enjie-1204 --html $TMP/none/s.html", "s.html"},
        {"--board enjie-1204 --html $TMP/s --json $TMP/s", "named by both"},
    };
    const struct test_output output = test_shell("$BUILD/packsim verify %s", cases[_i][0]);
    ck_assert_int_eq(output.status, 2);
    assert_contains(output.err, cases[_i][1]);
    ck_assert_str_eq(output.out, "");
}
END_TEST

START_TEST(a_figure_beyond_the_bench_is_unmeasured_and_no_pass)
{
    const char *board = test_write("b.json", "{\"based_on\": \"enjie-1204\", \"alarm\": null, "
                                             "\"protection.cell_overvoltage.trip\": \"100000 V\"}");
    const struct test_output output =
        verify("", test_format("--board %s --only protection.cell_overvoltage", board), 2);
    assert_verdict("protection.cell_overvoltage.trip", "unmeasured");
    assert_contains(output.out, "more than the bench can apply (cell.4.voltage is 100000 V)");
    assert_contains(output.err, "correct them in the board file");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_figure_beyond_the_bench_is_unmeasured_and_no_pass);
    tcase_add_loop_test(tests, the_shipped_boards_pass_with_nothing_masked, 0, 5);
    tcase_add_loop_test(tests, a_wrong_figure_is_measured_and_fails_alone, 0,
                        COUNT_OF(wrong_figures));
    tcase_add_loop_test(tests, a_slow_release_is_measured_at_its_level, 0, 2);
    tcase_add_test(tests, a_release_of_one_path_in_two_fails);
    tcase_add_test(tests, a_crash_while_a_rival_is_moved_is_no_mask);
    tcase_add_loop_test(tests, a_missing_rule_does_not_pass_on_anothers_trip, 0, 4);
    tcase_add_test(tests, a_hidden_rule_is_masked_without_a_host_port);
    tcase_add_loop_test(tests, a_missing_rule_fails_behind_a_rival_that_only_may_act, 0, 2);
    tcase_add_loop_test(tests, a_fet_that_closes_again_at_once_fails_here_and_in_the_suite, 0,
                        2 * COUNT_OF(overloads));
    tcase_add_test(tests, a_makers_protocol_moves_the_trip_point_instead);
    tcase_add_test(tests, a_rival_that_the_board_will_not_move_masks);
    tcase_add_loop_test(tests, firmware_that_does_nothing_passes_nothing, 0, 2);
    tcase_add_test(tests, a_silent_host_port_is_no_alarm);
    tcase_add_test(tests, compare_names_what_moved_and_nothing_else);
    tcase_add_test(tests, reports_keep_a_users_text_as_text);
    tcase_add_loop_test(tests, bad_input_is_refused_before_anything_runs, 0, 6);
}
