/* --afe on boards that it does not fit, the emulators' failures, and what is counted on their bus.
 */
#include <stdlib.h>

#include "tests/e2e/play.h"

START_TEST(a_board_that_the_chip_cannot_serve_is_skipped_among_others)
{
    const char *json =
        "{'name':'n','board':'all','steps':[{'expect':'fet.charge','within':'5 s'}]}";
    const struct test_output run = play_file(json, "--afe sh367309");
    assert_status(run, 0);
    assert_contains(run.out, "[enjie-1204]: a sh367309 takes 5 to 16 cells, not 4");
    assert_contains(run.out, "4 passed, 0 failed, 1 skipped");
    assert_status(play_file(json, "--afe sh367309 --board enjie-1204"), 2);
}

START_TEST(warnings_are_counted_and_reported)
{
    const struct test_output run =
        play_steps("{'expect':'afe.warnings == 0','for':'3 s'},{'fault':'afe_reset'},"
                   "{'expect':'afe.warnings > 0','within':'1 s'}",
                   "--board enjie-1103d --afe ltc6811 --json $TMP/r.json");
    assert_status(run, 0);
    assert_contains(run.out, " x not_awake: ");
    assert_contains(test_read(test_path("r.json")), "\"not_awake\":");
}

START_TEST(a_failure_that_the_chip_lacks_is_refused)
{
    const struct test_output run =
        play_steps("{'fault':'afe_failure','part':'multiplexer'},{'expect':'fet.charge'}",
                   "--board enjie-1103d");
    assert_status(run, 2);
    assert_contains(run.err, "or one of: settings alert");
}

START_TEST(a_failed_alert_line_stays_idle)
{
    assert_status(play_steps("{'expect':'changes(pin.alert) > 4','within':'3 s'},"
                             "{'fault':'afe_failure','part':'alert'},"
                             "{'expect':'not pin.alert','for':'1 s'},{'clear':'afe_failure'},"
                             "{'expect':'pin.alert','within':'0.2 s'}",
                             "--board kosun-48300"),
                  0);
}

/* A check each second takes 0.75 V from 220 nF, and 17 mV from 10 uF. */
START_TEST(a_large_filter_hides_an_open_wire_for_longer)
{
    const char *steps = test_format("{'expect':'fet.charge and fet.discharge','within':'5 s'},"
                                    "{'fault':'open_wire','cell':2,'filter':'%s'},"
                                    "{'expect':'fet.charge and fet.discharge','for':'8 s'}",
                                    _i == 0 ? "10 uF" : "220 nF");
    assert_status(play_steps(steps, "--board enjie-1103d"), _i);
}

static const char *const buses[] = {"bq76952", "bq76952-i2c", "sh367309", "ltc6811"};

START_TEST(the_count_of_transactions_is_that_of_the_bus_log)
{
    const char *steps = "{'wait':'2 s'},{'fault':'mcu_reset','for':'1 s'},{'wait':'0.5 s'},"
                        "{'expect':'afe.transactions == %d'}";
    const char *options = test_format("--board enjie-1103d --afe %s", buses[_i]);
    assert_status(
        play_steps(test_format(steps, 0), test_format("%s --bus-log $TMP/bus.txt", options)), 1);
    const int n_lines = (int)strtol(test_shell("grep -c '^ *[0-9]' $TMP/bus.txt").out, NULL, 10);
    assert_status(play_steps(test_format(steps, n_lines), options), 0);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_failure_that_the_chip_lacks_is_refused);
    tcase_add_test(tests, a_failed_alert_line_stays_idle);
    tcase_add_loop_test(tests, a_large_filter_hides_an_open_wire_for_longer, 0, 2);
    tcase_add_loop_test(tests, the_count_of_transactions_is_that_of_the_bus_log, 0,
                        COUNT_OF(buses));
    tcase_add_test(tests, a_board_that_the_chip_cannot_serve_is_skipped_among_others);
    tcase_add_test(tests, warnings_are_counted_and_reported);
}
