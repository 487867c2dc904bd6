/* How files become cases, and how cases are dealt to jobs and shards. */
#include "tests/e2e/play.h"

#define REPORT " --json $TMP/r.json "

static const char *query(const char *filter)
{
    return test_shell("jq -r '%s' $TMP/r.json", filter).out;
}

START_TEST(a_matrix_gives_each_combination_its_values)
{
    assert_status(
        play_file(
            "{'name':'Cell ${n}','matrix':{'n':[1,'last'],'to':[{'v':'3 V','sum':'12.6 V'},"
            "{'v':'4 V','sum':'13.6 V'}]},'steps':[{'force':'cell.${n}.voltage','to':'${to.v}'},"
            "{'expect':'pack.voltage == ${to.sum}'}]}",
            CLOSED_FETS REPORT),
        0);
    ck_assert_str_eq(query(".cases[].name"), "Cell 1 [plain-board, n=1, to=3 V]\n"
                                             "Cell 1 [plain-board, n=1, to=4 V]\n"
                                             "Cell last [plain-board, n=last, to=3 V]\n"
                                             "Cell last [plain-board, n=last, to=4 V]\n");
}

START_TEST(a_matrix_can_name_the_board)
{
    assert_status(play_file("{'board':'${b.id}','matrix':{'b':[{'id':'enjie-1204','n':4},{'id':"
                            "'enjie-1003d','n':8}]},'steps':[{'expect':'spec.cells == ${b.n}'}]}",
                            REPORT),
                  0);
    ck_assert_str_eq(query(".cases[].board"), "enjie-1204\nenjie-1003d\n");
}

START_TEST(all_means_every_board_that_is_listed)
{
    assert_status(play_file("{'board':'all','steps':[{'expect':'time == 0'}]}", REPORT), 0);
    ck_assert_str_eq(query(".cases[].board"),
                     test_shell("$BUILD/packsim list boards | cut -d' ' -f1").out);
    assert_contains(query(".cases[].board"), "kosun-48300\n");
}

START_TEST(a_board_that_lacks_a_requirement_is_skipped)
{
    assert_status(
        play_file("{'matrix':{'r':['protection.cell_overvoltage','heater','spec.cells >= 8',"
                  "'not has(heater)','spec.heater.power > 0']},'requires':['${r}'],"
                  "'steps':[{'expect':'time == 0'}]}",
                  CLOSED_FETS REPORT),
        0);
    ck_assert_str_eq(query(".cases[].verdict"), "passed\nskipped\nskipped\npassed\nskipped\n");
}

START_TEST(a_variant_changes_the_pack_where_the_firmware_can_learn_of_it)
{
    assert_status(test_shell("cp tests/fixtures/*.json $TMP"), 0);
    write_json("sealed.json", "{'based_on':'plain-board.json','factory_page':false}");
    assert_status(play_file("{'board':['plain-board.json','sealed.json'],'variant':{'cells':5},"
                            "'requires':'spec.cells == 4','steps':[{'expect':"
                            "'spec.cells == 5 and pack.voltage == 16 V and cell.5.soc == 50 %'}]}",
                            FIRMWARE("closed") REPORT),
                  0);
    ck_assert_str_eq(query(".cases[].verdict"), "passed\nskipped\n");
}

/* The reference firmware on noisy sensors and a noisy bus; the first cases are the longest. */
static void write_suite(void)
{
    write_json("s.json", "{'board':['enjie-1204','seplos-v3'],'matrix':{'t':[20,5,1]},'steps':["
                         "{'fault':'bus_noise'},{'expect':'fet.discharge','within':'10 s'},"
                         "{'load':{'current':'20 A'}},{'wait':'${t} s'},"
                         "{'expect':'cell.1.voltage < 3 V or time > 7 s'}]}");
}

static const char *everything_written(const char *options)
{
    return test_shell("$BUILD/packsim run $TMP/s.json %s --junit $TMP/r.xml" REPORT
                      "--trace $TMP/t.csv; cat $TMP/r.xml $TMP/r.json; cksum $TMP/t-?.csv",
                      options)
        .out;
}

START_TEST(a_seed_gives_the_same_bytes_at_any_number_of_jobs)
{
    write_suite();
    const char *alone = everything_written("--jobs 1 --seed 7");
    assert_contains(alone, "t-6.csv");
    assert_contains(alone, "FAIL");
    ck_assert_str_eq(everything_written("--jobs 6 --seed 7"), alone);
    const char *trace = test_shell("cksum $TMP/t-1.csv").out;
    everything_written("--seed 8");
    ck_assert_str_ne(test_shell("cksum $TMP/t-1.csv").out, trace);
}

START_TEST(check_counts_cases_and_time_without_running_them)
{
    write_json("s.json", "{'matrix':{'n':[4,5]},'requires':'spec.cells == ${n}','steps':["
                         "{'repeat':3,'steps':[{'expect':'fet.charge','for':'20 s'}]}]}");
    ck_assert_str_eq(test_shell("$BUILD/packsim check $TMP" PLAIN_BOARD).out,
                     "OK: 1 to run, 1 to skip, at most 60 s of simulated time\n");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_matrix_gives_each_combination_its_values);
    tcase_add_test(tests, a_matrix_can_name_the_board);
    tcase_add_test(tests, all_means_every_board_that_is_listed);
    tcase_add_test(tests, a_board_that_lacks_a_requirement_is_skipped);
    tcase_add_test(tests, a_variant_changes_the_pack_where_the_firmware_can_learn_of_it);
    tcase_add_test(tests, a_seed_gives_the_same_bytes_at_any_number_of_jobs);
    tcase_add_test(tests, check_counts_cases_and_time_without_running_them);
}
