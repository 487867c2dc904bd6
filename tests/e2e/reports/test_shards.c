/* Shards that GNU parallel runs cover each case once, and merge into the report of one run. */
#include "tests/e2e/play.h"

#define PARALLEL "seq 3 | PARALLEL_HOME=$TMP parallel "
#define RUN      "$BUILD/packsim run $TMP/suite" CLOSED_FETS "--seed 18446744073709551615 "

/* Eight cases: five pass, two fail and one is skipped. */
static void run_shards(void)
{
    test_shell("mkdir $TMP/suite");
    write_json("suite/a.json",
               "{'name':'<a> & b','matrix':{'i':['1 A','2 A','3 A','4 A','5 A','6 A','7 A']},"
               "'steps':[{'load':{'current':'${i}'}},{'repeat':2,'steps':["
               "{'expect':'fet.charge','within':'1 s'},"
               "{'expect':'pack.current > -5.5 A','for':'10 ms'}]}]}");
    write_json("suite/b.json", "{'requires':['heater'],'steps':[{'expect':'fet.charge'}]}");
    test_shell(PARALLEL RUN "--jobs 1 --shard {}/3 --json $TMP/{}.json");
}

START_TEST(shards_merge_into_the_reports_of_one_run)
{
    run_shards();
    ck_assert_str_eq(test_shell("jq -sc '[.[].cases[].number] | sort' $TMP/?.json").out,
                     "[1,2,3,4,5,6,7,8]\n");
    const struct test_output whole =
        test_shell(RUN "--quiet --json $TMP/whole.json --junit $TMP/whole.xml");
    const struct test_output merged =
        test_shell("$BUILD/packsim run --merge $TMP/3.json $TMP/1.json $TMP/2.json "
                   "--json $TMP/merged.json --junit $TMP/merged.xml");
    assert_status(merged, 1);
    assert_contains(merged.out, "5 passed, 2 failed, 1 skipped");
    ck_assert_str_eq(merged.out, whole.out);
    assert_status(test_shell("cd $TMP; diff whole.json merged.json && diff whole.xml merged.xml"),
                  0);
}

static const struct {
    const char *prepare;
    const char *arguments;
    const char *message;
} refusals[] = {
    {":", "$TMP/1.json $TMP/3.json", "shard 2/3 is missing"},
    {":", "$TMP/?.json $TMP/2.json", "is the same shard"},
    {":", "$TMP/?.json --html $TMP/r.html", "--html has no effect"},
    {":", "", "name the shards"},
    {":", "$TMP/suite/b.json", "not a report of packsim run"},
    {"sed -i 's/7 A/8 A/' $TMP/suite/a.json; " RUN "--shard 2/3 --json $TMP/2.json", "$TMP/?.json",
     "shards of one run"},
    {RUN "--afe ltc6811 --shard 2/3 --json $TMP/2.json", "$TMP/?.json", "shards of one run"},
    {"sed -i 's/551615/551614/' $TMP/2.json", "$TMP/?.json", "shards of one run"},
    {"jq 'del(.cases[2])' $TMP/1.json | sed '/\"seed\"/s/[0-9][0-9e+.]*/18446744073709551615/' "
     ">$TMP/x; mv $TMP/x $TMP/1.json",
     "$TMP/?.json", "does not hold the cases of shard 1/3"},
    {"truncate -s 500 $TMP/2.json", "$TMP/?.json", "2.json:"},
};

START_TEST(a_set_that_is_not_one_whole_run_is_refused)
{
    run_shards();
    test_shell("%s", refusals[_i].prepare);
    const struct test_output merged =
        test_shell("$BUILD/packsim run --merge %s", refusals[_i].arguments);
    assert_status(merged, 2);
    assert_contains(merged.err, refusals[_i].message);
}

START_TEST(an_interrupted_shard_never_merges_into_a_pass)
{
    write_json("s.json", "{'board':'enjie-1204','steps':[{'load':{'current':'1 A'}},"
                         "{'expect':'time >= 0 s','for':'20 d'}]}");
    test_shell("timeout -s TERM 1 $BUILD/packsim run $TMP/s.json --step 10us --json $TMP/1.json");
    assert_status(test_shell("$BUILD/packsim run --merge $TMP/1.json"), 3);
}

START_TEST(explored_shards_play_each_sequence_once)
{
    const char *explore = "$BUILD/packsim explore --board enjie-1204 --runs 7 --out $TMP/found";
    assert_status(test_shell(PARALLEL "%s --jobs 1 --shard {}/3 --json $TMP/{}.json", explore), 0);
    ck_assert_str_eq(test_shell("jq -sc 'map(.played)' $TMP/?.json").out, "[3,2,2]\n");
    assert_status(test_shell("%s --json $TMP/whole.json && $BUILD/packsim explore --merge "
                             "$TMP/?.json --json $TMP/merged.json && "
                             "cmp $TMP/whole.json $TMP/merged.json",
                             explore),
                  0);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, shards_merge_into_the_reports_of_one_run);
    tcase_add_loop_test(tests, a_set_that_is_not_one_whole_run_is_refused, 0, COUNT_OF(refusals));
    tcase_add_test(tests, an_interrupted_shard_never_merges_into_a_pass);
    tcase_add_test(tests, explored_shards_play_each_sequence_once);
}
