/* A portable scenario is skipped on a board that it does not fit. Its own mistakes stay errors. */
#include "tests/e2e/play.h"

#define CLOSES "{'expect':'fet.charge','within':'1 s'}"
#define FILE_OF(portable, keys, step)                                                              \
    "{'board':'enjie-1204','portable':" portable "," keys "'steps':[" CLOSES "," step "]}"

static const struct {
    const char *keys;
    const char *step;
    const char *message;
} misfits[] = {
    {"", "{'wait':'spec.limiter.time'}", "has no spec.limiter.time"},
    {"", "{'wait':'spec.cells * 1 s - 5 s'}", "\"wait\" is -1 s"},
    {"", "{'force':'cell.9.voltage','to':'3 V'}", "cell 9"},
    {"", "{'repeat':500,'steps':[{'wait':'spec.cells * 1 d'}]}", "passes the limit"},
    {"", "{'expect':'not can.alarms.modules'}", "unit mismatch"},
    {"'variant':{'afe':'sh367309'},", CLOSES, "takes 5 to 16 cells"},
};

static struct test_output play(const char *portable, const char *keys, const char *step,
                               const char *options)
{
    return play_file(test_format(FILE_OF("%s", "%s", "%s"), portable, keys, step), options);
}

START_TEST(a_board_that_does_not_fit_is_skipped_with_the_reason)
{
    const struct test_output run =
        play("true", misfits[_i].keys, misfits[_i].step, "--board enjie-1204");
    assert_contains(run.out, "does not fit this board");
    assert_contains(run.out, misfits[_i].message);
    assert_contains(run.out, "0 passed, 0 failed, 1 skipped");
}

START_TEST(it_is_an_error_if_the_scenario_is_not_portable_or_names_that_board_itself)
{
    const struct test_output runs[] = {
        play("false", misfits[_i].keys, misfits[_i].step, "--board enjie-1204"),
        play("true", misfits[_i].keys, misfits[_i].step, "")};
    for (int i = 0; i < COUNT_OF(runs); i++) {
        assert_status(runs[i], 2);
        assert_contains(runs[i].err, misfits[_i].message);
    }
}

/* Each follows a step that does not fit, which must not hide it. */
static const struct {
    const char *keys;
    const char *step;
    const char *message;
} mistakes[] = {
    {"", "{'wait':'spec.limiter.tiem'}", "did you mean \"spec.limiter.time\"?"},
    {"", "{'wait':'default(spec.limiter.tiem, 1 s)'}", "did you mean \"spec.limiter.time\"?"},
    {"", "{'wait':'spec.limiter.current'}", "must be a time"},
    {"", "{'wait':'-1 s'}", "\"wait\" is -1 s"},
    {"", "{'expect':'fet.chrage'}", "did you mean \"fet.charge\"?"},
    {"", "{'wait':'default(2 s, 1 s)'}", "default() takes a spec.* figure first"},
    {"", "{'wait':'default(spec.limiter.time, 1 V)'}", "unit mismatch"},
    {"", "{'expect':'board(seplos)'}", "between single quotes"},
    {"'variant':{'afe':'bq7695'},", CLOSES, "did you mean \"bq76952\"?"},
};

START_TEST(a_mistake_in_a_portable_scenario_is_still_an_error)
{
    const struct test_output run =
        play("true", mistakes[_i].keys, test_format("%s,%s", misfits[0].step, mistakes[_i].step),
             "--board enjie-1204");
    assert_status(run, 2);
    assert_contains(run.err, mistakes[_i].message);
}

START_TEST(default_stands_in_only_for_a_figure_that_the_board_lacks)
{
    const struct test_output run =
        play("false", "",
             "{'expect':'default(spec.limiter.time, 7 s) == 7 s and default(spec.cells, 9) == 4 and"
             " not default(spec.heater.enabled, on) and default(spec.balance.at_rest, on)'}",
             "");
    assert_status(run, 0);
}

START_TEST(board_holds_for_that_id_alone)
{
    test_write("s.json", "{\"board\": \"all\", \"requires\": \"board('seplos-v3')\", \"steps\":"
                         " [{\"expect\": \"fet.charge and spec.capacity == 280 Ah\","
                         " \"within\": \"2 s\"}]}");
    assert_contains(test_shell("$BUILD/packsim run $TMP/s.json").out,
                    "1 passed, 0 failed, 4 skipped");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_board_that_does_not_fit_is_skipped_with_the_reason, 0,
                        COUNT_OF(misfits));
    tcase_add_loop_test(tests,
                        it_is_an_error_if_the_scenario_is_not_portable_or_names_that_board_itself,
                        0, COUNT_OF(misfits));
    tcase_add_loop_test(tests, a_mistake_in_a_portable_scenario_is_still_an_error, 0,
                        COUNT_OF(mistakes));
    tcase_add_test(tests, default_stands_in_only_for_a_figure_that_the_board_lacks);
    tcase_add_test(tests, board_holds_for_that_id_alone);
}
