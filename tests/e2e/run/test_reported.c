/* What a board reports can pass a step only if it is fresh, and only if it is true of the window.
 */
#include "tests/e2e/play.h"

#define PACE_BOARD " --board tests/fixtures/pace-board.json "
#define REPORTER   PACE_BOARD FIRMWARE("reporter")

#define FLAG    "bms.mode.charge"
#define RAISE   "{'set':'pin.button','to':'on'},"
#define LOWER   "{'set':'pin.button','to':'off'},"
#define SILENCE "{'set':'pin.switch','to':'off'},"
#define SPEAK   "{'set':'pin.switch','to':'on'},"
#define TRIP    "'parameter':'protection.cell_overvoltage.trip'"

static const struct {
    const char *steps;
    const char *failure; /* NULL for a pass */
} cases[] = {
    {"{'expect':'not " FLAG "'}," RAISE "{'expect':'" FLAG "'}", NULL},
    {"{'expect':'not " FLAG "','for':'1 s'}," RAISE "{'expect':'" FLAG "','for':'1 s'}", NULL},
    {"{'wait':'5 s'},{'expect':'changes(led.run) == 0'},{'expect':'not " FLAG "'},{'wait':'5 s'},"
     "{'expect':'changes(led.run) == 1'}",
     NULL},

    /* The last reply would satisfy each of these. */
    {"{'expect':'not " FLAG "'}," RAISE "{'expect':'not " FLAG "'}", "does not hold"},
    {"{'expect':'not " FLAG "'}," RAISE "{'expect':'not " FLAG "','within':'1 s'}", "did not come"},
    {"{'expect':'not " FLAG "'}," RAISE "{'expect':'not " FLAG "','for':'1 ms'}", "did not hold"},
    {"{'mark':'m'},{'wait':'1 s'}," RAISE "{'expect':'not " FLAG "','since':'m','within':'3 s'}",
     "did not come"},
    /* So would the reply that is under way. */
    {"{'mark':'m'},{'wait':'50 ms'}," RAISE "{'expect':'not " FLAG "','since':'m','within':'3 s'}",
     "did not come"},

    {SILENCE "{'expect':'" FLAG " or not " FLAG "'}", "no reply to pace requests"},
    {SILENCE "{'expect':'not " FLAG "','within':'5 s'}", "unknown"},
    {SILENCE "{'expect':'not " FLAG "','for':'1 ms'}", "unknown"},
    {SILENCE "{'expect':'changes(" FLAG ") == 0','for':'1 ms'}", "unknown"},
    {SILENCE "{'force':'cell.1.voltage','to':'bms.cell.1.voltage'},{'expect':'time >= 0 s'}",
     "no reply"},
    {"{'mark':'m'},{'wait':'1 s'}," SILENCE "{'wait':'5 s'}," SPEAK "{'wait':'2 s'},"
     "{'expect':'changes(" FLAG ") == 0','since':'m'}",
     "unknown"},
    {"{'wait':'1 s'}," RAISE "{'wait':'1 s'}," LOWER "{'expect':'changes(" FLAG ") == 2'}", NULL},

    {"{" TRIP ",'to':'3.6 V'},{'expect':'time > 0 s'}", "took 3.6"},
    {"{" TRIP ",'to':'9 V','refused':true}", "took 9"},
    {"{" TRIP ",'is':'3.6 V'}", "holds 0 V, not 3.6 V"},
    {"{" TRIP ",'to':'0 V','refused':true}", "instead of refusing"},
    {SILENCE "{" TRIP ",'to':'3.6 V'},{'expect':'time > 0 s'}", "no reply"},
    {SILENCE "{" TRIP ",'to':'9 V','refused':true}", "no reply"},
};

static void assert_verdict(struct test_output run, const char *failure)
{
    assert_status(run, failure != NULL);
    assert_contains(run.out, failure != NULL ? failure : "1 passed");
}

START_TEST(each_case_gets_its_verdict)
{
    assert_verdict(play_steps(cases[_i].steps, REPORTER), cases[_i].failure);
}

/* A request takes 8.3 ms and a round 192 ms, so the windows fall on every phase of the polling. */
START_TEST(a_change_just_before_the_window_is_early_and_one_inside_is_not)
{
    const char *steps = "{'mark':'m'},{'wait':'%d ms'}," RAISE "{'expect':'" FLAG
                        "','since':'m','after':'%d ms','within':'2 s'}";
    const int after_ms = 1000 + 40 * _i;
    assert_verdict(play_steps(test_format(steps, after_ms - 1, after_ms), REPORTER), "too early");
    assert_verdict(play_steps(test_format(steps, after_ms + 10, after_ms), REPORTER), NULL);
}

/* Its 8 and 79 bytes take 90.6 ms from the end of the window. */
START_TEST(the_end_of_a_window_is_confirmed_by_a_reply_of_its_own)
{
    assert_verdict(play_steps("{'expect':'not " FLAG "','for':'1 s'},"
                              "{'expect':'time > 1.09 s and time < 1.1 s'}",
                              REPORTER),
                   NULL);
}

START_TEST(an_always_condition_waits_for_the_first_reply_and_is_confirmed_at_the_end)
{
    const char *file = "{'always':['not " FLAG "'],'steps':[{'wait':'1 s'},%s{'wait':'0 s'}]}";
    assert_verdict(play_file(test_format(file, ""), REPORTER), NULL);
    assert_verdict(play_file(test_format(file, RAISE), REPORTER), "was broken");
    assert_verdict(play_file(test_format(file, SILENCE), REPORTER), "unknown");
}

static const struct {
    const char *steps;
    const char *board;
    const char *message;
} refusals[] = {
    {"{'expect':'bms.lock.short_circuit'}", PACE_BOARD, "cannot report bms.lock.short_circuit"},
    {"{'expect':'changes(bms.lock.short_circuit) == 0'}", PACE_BOARD, "cannot report"},
    {"{'expect':'bms.soc > 0 %'}", PLAIN_BOARD, "has no host port"},
    {"{'expect':'bms.sco > 0 %'}", PACE_BOARD, "did you mean \"bms.soc\""},
    {"{'expect':'bms.cell.5.voltage > 0 V'}", PACE_BOARD, "use 1..4"},
    {"{'set':'bms.soc','to':'5 %'}", PACE_BOARD, "can only be read"},
    {"{'parameter':'alarm.cell_overvoltage.delay','to':'1 s'}", PACE_BOARD, "pace cannot carry"},
    {"{" TRIP ",'to':'3.6005 V'}", PACE_BOARD, "steps of 0.001"},
    {"{" TRIP ",'to':'3 A'}", PACE_BOARD, "unit mismatch"},
    {"{" TRIP ",'to':'3 V'}", PLAIN_BOARD, "has no host port"},
    {"{" TRIP ",'to':'3 V'}", PACE_BOARD, "asserts nothing"},
    {"{'parameter':'protection.cell_overvoltage.trp','to':'3 V'}", PACE_BOARD, "did you mean"},
};

START_TEST(check_says_what_the_port_cannot_do)
{
    const char *file = write_json("s.json", test_format("{'steps':[%s]}", refusals[_i].steps));
    const struct test_output run =
        test_shell("$BUILD/packsim check %s %s", file, refusals[_i].board);
    assert_status(run, 2);
    assert_contains(run.err, refusals[_i].message);
}

START_TEST(a_scenario_can_require_or_branch_on_what_the_port_carries)
{
    assert_verdict(play_steps("{'if':'has(bms.lock.short_circuit)','steps':["
                              "{'expect':'bms.lock.short_circuit'}]},"
                              "{'expect':'has(bms.soc) and has(parameter.alarm.low_soc.trip) and "
                              "not has(parameter.capacity) and not has(bms.cell.5.voltage) and "
                              "not " FLAG "'}",
                              REPORTER),
                   NULL);
    const char *file = "{'requires':['bms.cells'],'steps':[{'expect':'bms.cells == 16'}]}";
    assert_contains(play_file(file, REPORTER).out, "requires bms.cells");
    const struct test_output check =
        test_shell("$BUILD/packsim check $TMP/s.json --board kosun-48300");
    assert_status(check, 0);
    assert_contains(check.out, "pace cannot carry bms.cells");
}

START_TEST(a_trace_has_the_reported_signals_with_gaps_where_they_are_unknown)
{
    assert_status(play_steps(RAISE "{'expect':'" FLAG "'}", REPORTER "--trace $TMP/t.csv"), 0);
    assert_contains(test_shell("awk -F, '{ printf \"[%%s]\", $NF }' $TMP/t.csv").out,
                    "[" FLAG "][]");
    assert_contains(test_shell("tail -n 1 $TMP/t.csv").out, ",1\n");
}

START_TEST(the_manual_names_every_reported_signal)
{
    const struct test_output run =
        test_shell("$BUILD/packsim list signals | grep -o '^bms[^ ]*' | while read -r name; do "
                   "grep -qF \"\\`$name\\`\" docs/reported-signals.md && echo ok || "
                   "echo $name >&2; done");
    assert_contains(run.out, "ok");
    ck_assert_str_eq(run.err, "");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_case_gets_its_verdict, 0, COUNT_OF(cases));
    tcase_add_loop_test(tests, a_change_just_before_the_window_is_early_and_one_inside_is_not, 0,
                        5);
    tcase_add_test(tests, the_end_of_a_window_is_confirmed_by_a_reply_of_its_own);
    tcase_add_test(tests,
                   an_always_condition_waits_for_the_first_reply_and_is_confirmed_at_the_end);
    tcase_add_loop_test(tests, check_says_what_the_port_cannot_do, 0, COUNT_OF(refusals));
    tcase_add_test(tests, a_scenario_can_require_or_branch_on_what_the_port_carries);
    tcase_add_test(tests, a_trace_has_the_reported_signals_with_gaps_where_they_are_unknown);
    tcase_add_test(tests, the_manual_names_every_reported_signal);
}
