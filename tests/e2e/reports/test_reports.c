/* Reports and traces, as other programs read them. */
#include <string.h>

#include "tests/e2e/play.h"

#define NAME_AS_SHOWN "<a> & \"b\" ]]>  [31m \u00b5\ufffd"

/* One case passes, one fails after the firmware has logged markup, and one is skipped. */
static struct test_output play_mixed_suite(void)
{
    return play_file(
        "{'name':'<a> & \\'b\\' ]]> \\u001b[31m\\n\u00b5\\uffff','matrix':{'t':[0.5,2,3]},"
        "'requires':'${t} < 3','steps':[{'expect':'fet.charge','within':'1 ms'},\n"
        "{'expect':'time < 1.5 * spec.protection.cell_overvoltage.delay','for':'${t} s'}]}",
        test_format("%s --junit $TMP/r.xml --json $TMP/r.json", misbehaving("print")));
}

static const char *const readings[][2] = {
    {"xmllint --xpath 'string(//testcase[1]/@name)' r.xml", NAME_AS_SHOWN " [plain-board, t=0.5]"},
    {"xmllint --xpath 'concat(/*/@tests, /*/@failures, /*/@skipped, /*/@errors)' r.xml", "3110"},
    {"xmllint --xpath 'concat(//testcase[1]/@time, count(//testcase[2]/failure), "
     "count(//testcase[3]/skipped))' r.xml",
     "0.50011"},
    {"xmllint --xpath 'string(//failure)' r.xml | grep -o 'firmware: .*'",
     "firmware: <b>&\" [31m\ufffd ]]>"},
    {"jq -r '.cases[0].name' r.json", NAME_AS_SHOWN " [plain-board, t=0.5]"},
    {"jq -c .summary r.json", "{\"passed\":1,\"failed\":1,\"skipped\":1,\"errors\":0}"},
    {"jq -c '.cases[1] | [.simulated_s, .failure.line, .failure.column]' r.json", "[1.5,2,1]"},
    {"jq -r '.cases[1].failure.seen' r.json",
     "time = 1.5 s, spec.protection.cell_overvoltage.delay = 1 s"},
    {"jq -c '.cases[0].assumed' r.json", "{\"spec.protection.cell_overvoltage.delay\":\"1 s\"}"},
    {"jq -c '[.cases[1].expectations[].times_met]' r.json", "[1,0]"},
};

START_TEST(reports_keep_text_as_text_and_tell_the_same_story)
{
    const struct test_output run = play_mixed_suite();
    assert_status(run, 1);
    ck_assert_ptr_null(strchr(run.out, '\033'));
    ck_assert_str_eq(test_shell("cd $TMP; printf %%s \"$(%s)\"", readings[_i][0]).out,
                     readings[_i][1]);
}

START_TEST(a_repeat_reports_its_slowest_and_fastest_response)
{
    const struct test_output run =
        play_steps("{'wait':'0.25 s'},{'repeat':2,'steps':[{'expect':'not fet.charge','within':"
                   "'2 s'},{'fault':'mcu_reset'},{'wait':'501 ms'}]}",
                   test_format("%s --json $TMP/r.json", misbehaving("off")));
    assert_contains(run.out,
                    "750 ms  line 1: not fet.charge within 2 s (slowest of 2; fastest 500 ms)");
    ck_assert_str_eq(
        test_shell(
            "jq -c '.cases[0].expectations[0] | [.response_s, .fastest_response_s]' $TMP/r.json")
            .out,
        "[0.75,0.5]\n");
}

static const char *const traces[][3] = {
    {"t.csv",
     "awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; n = NF } NF != n { print \"ragged\" "
     "}"
     "$1 ~ /^1.00000[01]000/ { print $1, $at[\"fet.charge\"] }"
     "END { print $1, $at[\"cell.4.voltage\"], $at[\"pack.soc\"], $at[\"cell.1.capacity\"] }'",
     "1.000000000 1\n1.000000000 0\n1.000001000 0\n1.000001000 1\n2.000000000 3.5 50 10\n"},
    {"t.vcd",
     "awk '$5 == \"fet.charge\" { pin = $4; print $2 } $5 == \"cell.4.voltage\" { cell = $4; print "
     "$2 }"
     "/^#/ { t = $1 } substr($1, 2) == pin && t != \"#0\" { print t, substr($1, 1, 1) }"
     "$2 == cell && cell { print t, $1 }'",
     "real\nwire\n#0 r3.2\n#1000000000 0\n#1000001000 1\n#2000000000 r3.5\n"},
};

START_TEST(a_trace_holds_both_edges_of_a_microsecond_pulse)
{
    assert_status(
        play_steps("{'wait':'2 s'},{'force':'cell.4.voltage','to':'3.5 V'},"
                   "{'expect':'fet.charge'}",
                   test_format("%s --trace $TMP/%s", misbehaving("glitch"), traces[_i][0])),
        0);
    ck_assert_str_eq(test_shell("%s $TMP/%s", traces[_i][1], traces[_i][0]).out, traces[_i][2]);
}

/* /dev/shm holds ordinary files, and so does this way to the test's folder. */
START_TEST(each_case_has_its_own_trace_under_dev_too)
{
    assert_status(
        play_file("{'matrix':{'t':[1,2]},'steps':[{'expect':'time < 1 s','for':'${t} ms'}]}",
                  CLOSED_FETS "--trace /dev/..$(realpath $TMP)/t.csv"),
        0);
    ck_assert_str_eq(test_shell("cd $TMP; echo t*.csv").out, "t-1.csv t-2.csv\n");
}

static const char *on_a_terminal(const char *environment)
{
    return test_shell("script -qec '%s $BUILD/packsim run $TMP/s.json" CLOSED_FETS
                      "' /dev/null </dev/null",
                      environment)
        .out;
}

START_TEST(colour_and_progress_appear_only_on_a_terminal)
{
    ck_assert_ptr_null(strpbrk(play_steps("{'expect':'time == 0'}", CLOSED_FETS).out, "\033\r"));
    assert_contains(on_a_terminal("TERM=xterm NO_COLOR="), "\033[32mPASS");
    const char *plain = on_a_terminal("TERM=xterm NO_COLOR=1");
    assert_contains(plain, "] 0 of 1");
    assert_contains(plain, "PASS  s");
    ck_assert_ptr_null(strchr(on_a_terminal("TERM=dumb"), '\033'));
}

START_TEST(quiet_prints_only_the_totals_of_a_good_run)
{
    ck_assert_str_eq(play_steps("{'expect':'time == 0'}", CLOSED_FETS "--quiet").out,
                     "\n1 passed, 0 failed, 0 skipped\n");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, reports_keep_text_as_text_and_tell_the_same_story, 0,
                        COUNT_OF(readings));
    tcase_add_test(tests, a_repeat_reports_its_slowest_and_fastest_response);
    tcase_add_loop_test(tests, a_trace_holds_both_edges_of_a_microsecond_pulse, 0,
                        COUNT_OF(traces));
    tcase_add_test(tests, each_case_has_its_own_trace_under_dev_too);
    tcase_add_test(tests, colour_and_progress_appear_only_on_a_terminal);
    tcase_add_test(tests, quiet_prints_only_the_totals_of_a_good_run);
}
