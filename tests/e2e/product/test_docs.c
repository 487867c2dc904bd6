/* The examples in the manual work, and its tables are whole. */
#include <string.h>

#include "tests/e2e/play.h"

/* Saves each block of that language as $TMP/PAGE-LINE.LANGUAGE. */
static void extract(const char *language, const char *pages)
{
    assert_status(test_shell("awk -v kind=%s '/^```$/ { out = \"\" } out { print > out }"
                             "$0 == \"```\" kind { page = FILENAME; sub(/.*\\//, \"\", page);"
                             "out = ENVIRON[\"TMP\"] \"/\" page \"-\" FNR \".\" kind }' %s",
                             language, pages),
                  0);
}

START_TEST(every_scenario_in_the_manual_passes)
{
    extract("json", "README.md docs/*.md");
    assert_status(test_shell("$BUILD/packsim run --quiet $(grep -l '\"steps\"' $TMP/*.json)"), 0);
}

START_TEST(every_board_in_the_manual_loads)
{
    extract("json", "README.md docs/*.md");
    const struct test_output run =
        test_shell("for f in $(grep -LE '\"(steps|estimate)\"' $TMP/*.json); do "
                   "! grep -qE '\"(based_on|afe)\"' $f || "
                   "$BUILD/packsim list figures --board $f || exit; done");
    assert_status(run, 0);
    assert_contains(run.out, "spec.cells");
}

START_TEST(the_firmware_in_the_manual_builds_and_runs)
{
    extract("c", "docs/getting-started.md");
    assert_status(test_shell("cc -shared -fPIC -Wl,-Bsymbolic -Isim/include "
                             "$(ls -v $TMP/*.c | head -n 1) -o $TMP/bms.so"),
                  0);
    assert_status(play_steps("{'expect':'fet.charge','within':'1 s'},{'wait':'1 s'}",
                             PLAIN_BOARD "--firmware $TMP/bms.so"),
                  0);
}

static const char *const lists[][2] = {{"signals", "pack.voltage"}, {"faults", "open_wire"}};

START_TEST(the_scenario_reference_names_all_that_is_listed)
{
    const char *page = test_read("docs/scenarios.md");
    const char *names =
        test_shell("$BUILD/packsim list %s | sed '/^$/,$d' | grep -o '^[^ ]*'", lists[_i][0]).out;
    assert_contains(names, lists[_i][1]);
    for (const char *end = NULL; (end = strchr(names, '\n')) != NULL; names = end + 1) {
        const char *quoted = test_format("`%.*s`", (int)(end - names), names);
        ck_assert_msg(strstr(page, quoted) != NULL, "docs/scenarios.md lacks %s", quoted);
    }
}

START_TEST(the_design_examples_pass_as_they_are)
{
    assert_status(test_shell("$BUILD/packsim run '%s'", test_data_path("examples")), 0);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_scenario_in_the_manual_passes);
    tcase_add_test(tests, every_board_in_the_manual_loads);
    tcase_add_test(tests, the_firmware_in_the_manual_builds_and_runs);
    tcase_add_loop_test(tests, the_scenario_reference_names_all_that_is_listed, 0, COUNT_OF(lists));
    add_data_test(tests, the_design_examples_pass_as_they_are);
}
