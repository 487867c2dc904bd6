/* The scenarios modelled on standards can fail, and the limits that their page admits are real. */
#include "tests/support/test.h"

#define RUN "$BUILD/packsim run --quiet "

START_TEST(a_board_that_never_opens_its_fets_fails)
{
    test_write("board.json", "{\"based_on\": \"enjie-1204\", \"wiring.fet.charge\": \"mcu\","
                             " \"wiring.fet.discharge\": \"mcu\"}");
    const struct test_output run = test_shell(RUN "scenarios/standards --board $TMP/board.json "
                                                  "--firmware $BUILD/tests/fixtures/closed.so");
    assert_contains(run.out, "\n0 passed, 22 failed, 3 skipped\n");
}

static const struct {
    const char *enabled;
    const char *totals;
} second_levels[] = {{"false", "\n0 passed, 3 failed"}, {"true", "\n3 passed, 0 failed"}};

START_TEST(a_welded_fet_is_survived_only_with_the_second_level_on)
{
    test_write("board.json", test_format("{\"based_on\": \"enjie-1204\", \"trip.enabled\": %s}",
                                         second_levels[_i].enabled));
    const struct test_output run = test_shell(
        "cp scenarios/standards/ul1973/welded-* $TMP; sed -i 's/\"trip\", //' $TMP/welded-*; " RUN
        "$TMP/welded-* --board $TMP/board.json");
    assert_contains(run.out, second_levels[_i].totals);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_board_that_never_opens_its_fets_fails);
    tcase_add_loop_test(tests, a_welded_fet_is_survived_only_with_the_second_level_on, 0,
                        COUNT_OF(second_levels));
}
