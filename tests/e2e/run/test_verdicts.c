/* No false pass: windows, glitches, and runs that prove nothing. */
#include <string.h>

#include "tests/e2e/play.h"

#define ON  "{'expect':'fet.charge','within':'1 ms'},"
#define OFF "{'expect':'not fet.charge',"

/* The firmware turns fet.charge off at exactly 1 s: for 1 us as "glitch", for good as "off". */
/* clang-format off */
static const struct {
    const char *act;
    const char *steps;
    int status;
    const char *says;
} windows[] = {
    {"glitch", ON "{'expect':'fet.charge','for':'5 s'}", 1, "it did not hold at 1 s"},
    {"glitch", ON "{'expect':'fet.charge','for':'1.000000001 s'}", 1, "it did not hold at 1 s"},
    {"glitch", ON "{'expect':'fet.charge','for':'0.999999 s'}", 0, "held"},
    {"glitch", ON OFF "'within':'5 s'}", 0, " 1 s  line 1"},
    {"glitch", ON OFF "'after':'2 s','within':'5 s'}", 1, "too early: it held after 1 s"},
    {"glitch", ON "{'wait':'5 s'},{'expect':'changes(fet.charge) == 3'}", 0, "held"},
    {"off", ON OFF "'after':'1 s','within':'1.000001 s'}", 0, "between"},
    {"off", ON OFF "'within':'1.000000001 s'}", 0, " 1 s  line 1"},
    {"off", ON OFF "'within':'0.999999 s'}", 1, "did not come true within 999.999 ms"},
    {"off", ON OFF "'after':'1.000000001 s','within':'2 s'}", 1, "too early"},
    {"off", ON "{'expect':'fet.charge','after':'1 ms','within':'1 s'}", 1, "too early: it held after 0 s"},
    {"off", ON "{'expect':'fet.discharge'}", 1, "fet.discharge = off"},
    {"off", ON "{'mark':'m'},{'wait':'3 s'}," OFF "'after':'2 s','within':'4 s','since':'m'}", 1, "too early: it held after 1 s"},
    {"off", ON "{'mark':'m'},{'wait':'3 s'}," OFF "'within':'0.5 s','since':'m'}", 1, "too late: it held after 1 s"},
    {"off", ON "{'mark':'m'},{'wait':'3 s'}," OFF "'within':'2 s','since':'m'}", 0, " 1 s  line 1"},
    {"off", ON "{'mark':'m'},{'wait':'3 s'}," OFF "'for':'2 s','since':'m'}", 1, "its window was over"},
    {"off", ON "{'repeat':3,'steps':[{'expect':'fet.charge','for':'0.4 s'}]}", 1, "it did not hold at 200 ms"},
    {"", "{'expect':'time > 1.002 s','after':'1.005 s','within':'2 s'}", 1, "too early"},
    {"", "{'expect':'not (1 A / pack.current > 1)'}", 1, "does not hold"},
    {"", "{'force':'cell.1.voltage','to':'4 V'}," OFF "'within':'2 s'}", 2, "ended at time 0"},
    {"", OFF "'within':'2 s'}", 2, "ended at time 0"},
    {"", "{'fault':'short','resistance':'1 Ohm'},{'expect':'pack.current > -1 A'}", 2, "ended at time 0"},
    {"", "{'force':'cell.1.voltage','to':'4 V'},{'expect':'cell.max.voltage == 4 V'}", 0, "held"},
    {"", ON "{'load':{'current':'pack.current - 1 A'}}", 2, "is -1 A; use 0 A"},
};
/* clang-format on */

START_TEST(a_window_is_judged_to_the_nanosecond)
{
    const struct test_output run = play_steps(windows[_i].steps, misbehaving(windows[_i].act));
    assert_status(run, windows[_i].status);
    assert_contains(run.out, windows[_i].says);
}

START_TEST(always_sees_a_microsecond_pulse_during_a_wait)
{
    const char *scenario = "{'always':['fet.charge or time < 1 ms'],\n'steps':[{'wait':'5 s'}]}";
    assert_status(play_file(scenario, misbehaving("")), 0);
    const struct test_output run = play_file(scenario, misbehaving("glitch"));
    assert_status(run, 1);
    assert_contains(run.out, "s.json:1:12: an \"always\" condition was broken");
    assert_contains(run.out, "wait 5 s (line 2)");
    assert_contains(run.out, "1.000000 s  fet.charge off");
}

START_TEST(always_sees_a_state_that_lasts_no_time)
{
    assert_status(play_file("{'always':'cell.max.voltage < 4 V','steps':[{'force':'cell.1.voltage',"
                            "'to':'5 V'},{'release':'cell.1.voltage'}]}",
                            CLOSED_FETS),
                  1);
}

START_TEST(a_run_in_which_everything_is_skipped_is_not_a_pass)
{
    const struct test_output run =
        play_file("{'requires':['heater'],'steps':[{'expect':'pin.heater'}]}", CLOSED_FETS);
    assert_status(run, 2);
    assert_contains(run.out, "SKIP  s [plain-board]: requires heater");
    assert_contains(run.err, "nothing ran");
}

START_TEST(an_empty_shard_is_not_a_pass)
{
    assert_status(play_steps("{'expect':'time == 0'}", CLOSED_FETS "--shard 2/2"), 2);
}

static const char *const to_a_full_disk[] = {"--junit /dev/full", "--json /dev/full",
                                             "--trace $TMP/full.csv", ">/dev/full"};

START_TEST(a_report_that_is_lost_is_not_a_pass)
{
    assert_status(test_shell("ln -s /dev/full $TMP/full.csv"), 0);
    const struct test_output run =
        play_steps("{'expect':'time == 0'}", test_format(CLOSED_FETS "%s", to_a_full_disk[_i]));
    assert_status(run, 3);
    assert_contains(test_format("%s%s", run.out, run.err), "cannot be written");
}

START_TEST(an_interrupted_run_leaves_valid_reports_and_nothing_else)
{
    const struct test_output run = play_file(
        "{'matrix':{'t':[0.5,2,0.6,0.7]},'steps':[{'wait':'${t} s'},{'expect':'fet.charge'}]}",
        test_format("%s --jobs 1 --junit $TMP/r.xml --json $TMP/r.json --trace $TMP/t.csv",
                    misbehaving("interrupt")));
    assert_status(run, 3);
    assert_contains(run.out, "1 passed, 0 failed, 0 skipped, 3 in error (2 not started");
    ck_assert_ptr_null(strstr(run.out, "t=0.6"));
    ck_assert_str_eq(
        test_shell("cd $TMP && xmllint --noout r.xml && jq -c '[.cases[].verdict]' r.json && ls")
            .out,
        "[\"passed\",\"error\",\"error\",\"error\"]\nr.json\nr.xml\ns.json\nt-1.csv\n");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_window_is_judged_to_the_nanosecond, 0, COUNT_OF(windows));
    tcase_add_test(tests, always_sees_a_microsecond_pulse_during_a_wait);
    tcase_add_test(tests, always_sees_a_state_that_lasts_no_time);
    tcase_add_test(tests, a_run_in_which_everything_is_skipped_is_not_a_pass);
    tcase_add_test(tests, an_empty_shard_is_not_a_pass);
    tcase_add_loop_test(tests, a_report_that_is_lost_is_not_a_pass, 0, COUNT_OF(to_a_full_disk));
    tcase_add_test(tests, an_interrupted_run_leaves_valid_reports_and_nothing_else);
}
