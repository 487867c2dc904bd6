/* --afe on boards that it does not fit, and the emulators' warnings in the reports. */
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

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_board_that_the_chip_cannot_serve_is_skipped_among_others);
    tcase_add_test(tests, warnings_are_counted_and_reported);
}
