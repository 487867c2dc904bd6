/* packsim explore finds a seeded bug for each of its rules, and its shards add up. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/test.h"

#define ALTERED " --firmware $BUILD/tests/fixtures/altered.so "
#define EXPLORE "$BUILD/packsim explore --out $TMP/found "

#define assert_status(output, expected)                                                            \
    ck_assert_msg((output).status == (expected), "status %d:\n%.2500s%.500s", (output).status,     \
                  (output).out, (output).err)

#define LEVELS(trip, release) "{'trip': '" trip "', 'release': '" release "', 'delay': '1 s'}"
#define OVERVOLTAGE           "'cell_overvoltage': " LEVELS("3.65 V", "3.4 V")
#define UNDERVOLTAGE          "'cell_undervoltage': " LEVELS("2.7 V", "2.9 V")
#define OVERLOAD              "{'trip': '210 A', 'delay': '1 s', 'retry': '10 s', 'lock_after': 2}"

/* A board with few rules has its sequences aimed at those, so that few sequences are needed. */
static const char *small_board(const char *protections, const char *keys)
{
    test_write("bare.json",
               "{\"based_on\": \"enjie-1204\", \"alarm\": null, \"protection\": null}");
    char *text = strdup(test_format("{'based_on': 'bare.json', 'protection': {" OVERVOLTAGE
                                    ", " UNDERVOLTAGE "%s}%s}",
                                    protections, keys));
    for (char *quote = text; (quote = strchr(quote, '\'')) != NULL;) {
        *quote = '"';
    }
    const char *path = test_write("small.json", text);
    free(text);
    return path;
}

static const struct {
    const char *rule;
    const char *protections;
    const char *keys;
    const char *alter;
    const char *bug;
    int n_runs;
} bugs[] = {
    {"cell_overvoltage", "", "", "protection.cell_overvoltage.trip=3.9", "", 15},
    {"cell_undervoltage", "", "", "protection.cell_undervoltage.delay=5", "", 15},
    {"pack_overvoltage", ", 'pack_overvoltage': " LEVELS("14.2 V", "13.4 V"), "",
     "protection.pack_overvoltage.enabled=0", "", 20},
    {"cell_difference", ", 'cell_difference': " LEVELS("0.3 V", "0.2 V"), "",
     "protection.cell_difference.enabled=0", "", 20},
    {"charge_undertemperature", ", 'charge_undertemperature': " LEVELS("0 C", "5 C"),
     ", 'limiter.current': '10 A', 'limiter.start': '190 A', 'limiter.delay': '1 s', "
     "'limiter.time': '5 min'",
     "", "limiter", 20},
    {"fet_overtemperature", ", 'fet_overtemperature': " LEVELS("95 C", "85 C"), "",
     "protection.fet_overtemperature.trip=120", "", 20},
    {"discharge_overcurrent", ", 'discharge_overcurrent': " OVERLOAD, "",
     "protection.discharge_overcurrent.delay=10", "", 30},
    {"short_circuit", ", 'short_circuit': {'trip': '800 A', 'delay': '100 us', 'retry': '10 s'}",
     "", "protection.short_circuit.delay=0.0004", "", 20},
    {"second_level", "", ", 'trip.enabled': true", "", "trip", 60},
    {"hysteresis", "", "", "protection.cell_overvoltage.release=3.649", "", 40},
    {"failsafe", "", "", "failsafe.ntc=30", "", 60},
    {"lock", ", 'discharge_overcurrent': " OVERLOAD, "", "protection.discharge_overcurrent.lock=0",
     "", 60},
    {"chatter", "", "", "", "flicker", 15},
    {"recovery", ", 'discharge_overcurrent': {'trip': '210 A', 'delay': '1 s', 'retry': '10 s'}",
     "", "protection.discharge_overcurrent.retry=3000", "", 30},
    {"recovery", "", "", "", "wrap", 50},
    {"crash", "", "", "", "crash", 10},
};

static int count_steps(const char *scenario)
{
    int count = -1;
    for (const char *line = strstr(scenario, "\"steps\""); line != NULL;
         line = strstr(line + 1, "\n    {")) {
        count++;
    }
    return count;
}

START_TEST(a_seeded_bug_is_found_shrunk_and_replayed)
{
    const char *rule = bugs[_i].rule;
    setenv("ALTER", bugs[_i].alter, 1);
    setenv("BUG", bugs[_i].bug, 1);
    const struct test_output found =
        test_shell(EXPLORE ALTERED "--board %s --runs %d",
                   small_board(bugs[_i].protections, bugs[_i].keys), bugs[_i].n_runs);
    assert_status(found, 1);
    assert_contains(found.out, test_format("FAIL  %s:", rule));

    const char *file = test_format("$TMP/found/small-%s-*.json", rule);
    const char *scenario = test_shell("cat %s", file).out;
    /* Taking every cause away, and checking the result, is up to ten lines. */
    ck_assert_msg(count_steps(scenario) <= (strcmp(rule, "recovery") == 0 ? 14 : 6), "%s",
                  scenario);
    const struct test_output replayed = test_shell("$BUILD/packsim run %s" ALTERED, file);
    const struct test_output on_reference = test_shell("$BUILD/packsim run %s", file);
    assert_status(replayed, 1);
    assert_status(on_reference, 0);
    const char *expected = strstr(replayed.out, "expected  ");
    if (strcmp(rule, "crash") != 0) {
        ck_assert_ptr_nonnull(expected);
        expected += strlen("expected  ");
        assert_contains(found.out, test_format("%.*s", (int)strcspn(expected, "\n"), expected));
    }
}
END_TEST

START_TEST(the_reference_firmware_passes_a_slice)
{
    static const char *const boards[] = {"enjie-1003d", "enjie-1103d", "enjie-1204", "kosun-48300",
                                         "seplos-v3"};
    const struct test_output output =
        test_shell(EXPLORE "--board %s --seed %d --runs 20", boards[_i], _i + 1);
    assert_status(output, 0);
    assert_contains(output.out, "20 sequences, 0 failed");
    ck_assert_int_ne(test_shell("test -e $TMP/found").status, 0);
}
END_TEST

/* Events that came before the firmware runs would try nothing. */
START_TEST(a_seeded_bug_is_found_after_a_long_boot_delay)
{
    setenv("ALTER", bugs[0].alter, 1);
    const struct test_output found =
        test_shell(EXPLORE ALTERED "--board %s --runs %d",
                   small_board("", ", 'mcu.boot_delay': '60 s'"), bugs[0].n_runs);
    assert_contains(found.out, "FAIL  cell_overvoltage:");
}
END_TEST

START_TEST(the_replay_command_keeps_the_step)
{
    const struct test_output found =
        test_shell(EXPLORE "--board tests/fixtures/plain-board.json --runs 1 --step 5ms "
                           "--firmware $BUILD/tests/fixtures/open.so");
    assert_status(found, 1);
    assert_contains(found.out, "open.so --step 5ms\n");
}
END_TEST

START_TEST(firmware_that_does_nothing_fails)
{
    static const char *const firmware[] = {"closed", "sleeper"};
    const struct test_output output = test_shell(
        EXPLORE
        "--board tests/fixtures/plain-board.json --runs 10 --firmware $BUILD/tests/fixtures/%s.so",
        firmware[_i]);
    assert_status(output, 1);
}
END_TEST

START_TEST(the_reference_firmware_passes_what_once_broke_it)
{
    assert_status(test_shell("$BUILD/packsim run tests/e2e/explore/found"), 0);
}
END_TEST

START_TEST(shards_merge_into_the_report_of_one_run)
{
    setenv("BUG", "crash", 1);
    setenv("ALTER", "protection.cell_overvoltage.trip=3.9", 1);
    const char *command = test_format(
        EXPLORE ALTERED "--board %s --seed 18446744073709551615 --runs 16", small_board("", ""));
    const struct test_output whole =
        test_shell("%s --json $TMP/whole.json --junit $TMP/whole.xml", command);
    test_shell("for i in 1 2 3; do %s --jobs $i --shard $i/3 --json $TMP/$i.json; done", command);
    const struct test_output merged =
        test_shell("$BUILD/packsim explore --merge $TMP/3.json $TMP/1.json $TMP/2.json --json "
                   "$TMP/m.json --junit $TMP/m.xml");
    assert_status(merged, 1);
    ck_assert_str_eq(merged.out, whole.out);
    ck_assert_str_eq(test_read(test_path("m.json")), test_read(test_path("whole.json")));
    ck_assert_str_eq(test_read(test_path("m.xml")), test_read(test_path("whole.xml")));

    static const char *const wrong[][2] = {
        {"$TMP/1.json $TMP/3.json", "shard 2/3 is missing"},
        {"$TMP/1.json $TMP/2.json $TMP/2.json", "is the same shard"},
        {"$TMP/1.json $TMP/whole.json", "shards of one exploration"},
        {"$TMP/small.json", "not a report of packsim explore"},
        {"$TMP/whole.json --seed 2", "--seed has no effect"},
        {"", "name the shards"},
    };
    for (int i = 0; i < COUNT_OF(wrong); i++) {
        const struct test_output refused =
            test_shell("$BUILD/packsim explore --merge %s", wrong[i][0]);
        assert_status(refused, 2);
        assert_contains(refused.err, wrong[i][1]);
    }
}
END_TEST

START_TEST(an_interrupted_shard_never_merges_into_a_pass)
{
    const struct test_output stopped =
        test_shell("timeout --preserve-status -s TERM 1 " EXPLORE
                   "--board enjie-1204 --runs 1000000 --json $TMP/1.json");
    assert_status(stopped, 3);
    const struct test_output merged = test_shell("$BUILD/packsim explore --merge $TMP/1.json");
    assert_status(merged, 3);
    assert_contains(merged.out, "interrupted");
}
END_TEST

START_TEST(bad_input_is_refused_before_anything_runs)
{
    static const char *const cases[][2] = {
        {"--runs 0", "--runs takes"},
        {"--runs 2 --shard 3/3", "has no sequence"},
        {"--out Makefile", "is not a folder"},
        {"--out $TMP/no/where", "where"},
    };
    const struct test_output output =
        test_shell("$BUILD/packsim explore --board enjie-1204 %s", cases[_i][0]);
    assert_status(output, 2);
    assert_contains(output.err, cases[_i][1]);
}
END_TEST

START_TEST(a_figure_beyond_the_bench_is_bad_input)
{
    const struct test_output output =
        test_shell(EXPLORE "--board %s --runs 20",
                   small_board(", 'pack_undervoltage': " LEVELS("100000 V", "100000 V"), ""));
    assert_status(output, 2);
    assert_contains(output.out, "more than the bench can apply");
    assert_contains(output.err, "correct it in the board file");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_figure_beyond_the_bench_is_bad_input);
    tcase_add_loop_test(tests, a_seeded_bug_is_found_shrunk_and_replayed, 0, COUNT_OF(bugs));
    tcase_add_test(tests, a_seeded_bug_is_found_after_a_long_boot_delay);
    tcase_add_test(tests, the_replay_command_keeps_the_step);
    tcase_add_loop_test(tests, the_reference_firmware_passes_a_slice, 0, 5);
    tcase_add_loop_test(tests, firmware_that_does_nothing_fails, 0, 2);
    tcase_add_test(tests, the_reference_firmware_passes_what_once_broke_it);
    tcase_add_test(tests, shards_merge_into_the_report_of_one_run);
    tcase_add_test(tests, an_interrupted_shard_never_merges_into_a_pass);
    tcase_add_loop_test(tests, bad_input_is_refused_before_anything_runs, 0, 4);
}
