/* logged(), on firmware that logs one line with <b> in it after a second. */
#include "tests/e2e/play.h"

#define LOGGED(text) "logged(\\u0027" text "\\u0027)"

static const struct {
    const char *steps;
    int status;
    const char *told;
} cases[] = {
    {"{'expect':'" LOGGED("<b>") " == 1','after':'0.99 s','within':'1.01 s'}", 0, ""},
    {"{'wait':'2 s'},{'expect':'" LOGGED("b>&") " == 1 and " LOGGED("]]>") " == 1'}", 0, ""},
    {"{'expect':'" LOGGED("<B>") " == 0','for':'2 s'}", 0, ""},
    {"{'expect':'" LOGGED("<b>") " == 0','for':'2 s'}", 1, "logged('<b>')"},
    {"{'expect':'" LOGGED("") " == 0'}", 2, "some text between single quotes"},
    {"{'expect':'logged(b) == 0'}", 2, "some text between single quotes"},
    {"{'expect':'logged(\\u0027b) == 0'}", 2, "some text between single quotes"},
    {"{'expect':'" LOGGED("b") " > 1 V'}", 2, "unit mismatch"},
    {"{'repeat':'" LOGGED("b") "','steps':[{'expect':'fet.charge'}]}", 2, "before the run"},
};

START_TEST(it_counts_the_lines_that_hold_a_text)
{
    const struct test_output run = play_steps(cases[_i].steps, misbehaving("print"));
    assert_status(run, cases[_i].status);
    assert_contains(cases[_i].status == 2 ? run.err : run.out, cases[_i].told);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, it_counts_the_lines_that_hold_a_text, 0, COUNT_OF(cases));
}
