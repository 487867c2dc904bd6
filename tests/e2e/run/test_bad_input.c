/* Bad input ends the run with status 2 before anything runs, and says where and what. */
#include <string.h>

#include "tests/e2e/play.h"

#define CHECK     "{'expect':'fet.charge'}"
#define TOP(keys) "{'board':'enjie-1204'," keys "}"
#define KEY(keys) TOP(keys ",'steps':[" CHECK "]")
#define STEP(one) TOP("'steps':[" one "," CHECK "]")

/* The error must point at what follows the @. */
/* clang-format off */
static const char *const mistakes[][2] = {
    {KEY("@'inital':{}"), "unknown key \"inital\"; did you mean \"initial\"?"},
    {KEY("'initial':{@'SOC':'5 %'}"), "did you mean \"soc\"?"},
    {KEY("'initial':{'soc':@0.5}"), "must be a percentage (%)"},
    {KEY("'initial':{'soc':@'101 %'}"), "use 0 % to 100 %"},
    {KEY("@'board':'all'"), "duplicate key \"board\""},
    {KEY("'format':@2"), "reads scenarios of format 1"},
    {KEY("'requires':[@'heatr']"), "did you mean \"heater\"?"},
    {KEY("'requires':[@'pack.soc > 5 %']"), "not on signals"},
    {KEY("'matrix':@{}"), "the matrix is empty"},
    {KEY("'matrix':@{'a':[1],'b':[]}"), "the matrix is empty"},
    {KEY("'matrix':{'cell':[1]},'name':@'${cel}'"), "did you mean \"cell\"?"},
    {KEY("'matrix':{'k':['soc']},'initial':{'${k}':'5 %',@'soc':'6 %'}"), "duplicate key \"soc\""},
    {KEY("'variant':{@'cels':5}"), "did you mean \"cells\"?"},
    {KEY("'variant':{@'based_on':'seplos-v3'}"), "a variant starts from"},
    {"{'board':@'enjie-1104','steps':[" CHECK "]}", "did you mean \"enjie-1204\"?"},
    {"{'board':@'kosun','steps':[" CHECK "]}", "did you mean \"kosun-48300\"?"},
    {"@{'steps':[" CHECK "]}", "names no board"},
    {"@{'based_on':'enjie-1204'}", "this is a board file"},
    {STEP(CHECK) "@}", "text follows the end"},
    {TOP("'steps':[" CHECK "@" CHECK "]"), "expected ',' or ']'"},

    {TOP("'steps':@[]"), "asserts nothing"},
    {"@" TOP("'steps':[{'wait':'1 s'}]"), "asserts nothing"},
    {"@" TOP("'steps':[{'expect':'1 V < 2 V'}]"), "asserts nothing"},
    {"@" TOP("'steps':[{'expect':'not has(limiter) or fet.limiter'}]"), "asserts nothing"},
    {"@" TOP("'steps':[{'expect':'fet.limiter or not has(limiter)'}]"), "asserts nothing"},
    {"@" TOP("'steps':[{'expect':'not (fet.limiter and has(limiter))'}]"), "asserts nothing"},
    {"@" TOP("'steps':[{'if':'has(limiter)','steps':[" CHECK "]}]"), "asserts nothing"},
    {STEP("{'repeat':@0,'steps':[" CHECK "]}"), "use 1 to 1000000"},
    {STEP("{'repeat':2,'steps':@[]}"), "has no steps"},
    {STEP("{'expect':'fet.charge','for':@'0 s'}"), "use 1 ns to"},
    {STEP("{'expect':'fet.charge','within':@'0 s'}"), "use 1 ns to"},
    {STEP("{'expect':'fet.charge','after':@'1 s','within':'1 s'}"), "must be less than"},
    {STEP("{'expect':'fet.charge',@'after':'1 s'}"), "needs \"within\""},
    {STEP("{'expect':'fet.charge',@'for':'1 s','within':'1 s'}"), "does not go with"},
    {STEP("{'expect':'fet.charge',@'withn':'1 s'}"), "did you mean \"within\"?"},
    {STEP("{'mark':'start'},{'expect':'fet.charge','since':@'strat'}"), "did you mean \"start\"?"},
    {STEP("{'mark':'m'},{'expect':'fet.charge',@'since':'m'}"), "\"since\" does nothing"},

    {STEP("{'to':'3 V',@'forse':'cell.1.voltage'}"), "unknown step \"forse\"; did you mean \"force\"?"},
    {STEP("{'wait':'1 s',@'expect':'fet.charge'}"), "make two steps"},
    {STEP("{'wait':'@2 hours'}"), "did you mean \"h\"?"},
    {STEP("{'wait':@5}"), "must be a time (s)"},
    {STEP("{'wait':@'time'}"), "must be known before the run"},
    {STEP("{'expect':'on and @cell.3.voltge > 3 V'}"), "did you mean \"cell.3.voltage\"?"},
    {STEP("{'expect':'pack.voltage @> 3 A'}"), "cannot compare a voltage (V) and a current (A)"},
    {STEP("{'expect':'@cell.5.voltage > 3 V'}"), "cell 5 is not in this pack (use 1..4)"},
    {STEP("{'expect':'@spec.limiter.current > 0'}"), "has no spec.limiter.current"},
    {STEP("{'expect':@'pack.voltage'}"), "not a condition"},
    {STEP("{'if':'has(limiter)','steps':[{'expect':'@fet.limitr'}]}"), "did you mean \"fet.limiter\"?"},
    {STEP("{'force':'cell.1.voltage','to':@'3 A'}"), "must be a voltage (V), but this is a current (A)"},
    {STEP("{'force':@'cell.1.soc','to':'3 %'}"), "use \"set\""},
    {STEP("@{'force':'cell.1.voltage'}"), "needs \"to\""},
    {STEP("{'fault':@'shrot'}"), "did you mean \"short\"?"},
    {STEP("{'fault':'open_wire','cell':@0}"), "cell 0 is not in this pack"},
    {STEP("{'fault':'open_wire','cell':@1.5}"), "cell 1.5 is not in this pack"},
    {STEP("{'fault':'ntc_open','ntc':@3}"), "valid: 1, 2, ambient"},
    {STEP("{'clear':@'mcu_reset'}"), "passes by itself"},
    {STEP("{'load':{'current':@'-5 A'}}"), "a magnitude"},
    {STEP("{'load':{'current':'5 A',@'power':'5 W'}}"), "not both"},
    {STEP("{'load':{'profile':@'absent.csv'}}"), "absent.csv: cannot be opened"},

    {STEP("{'wait':@'401 d'}"), "to 400 d"},
    {STEP("@{'repeat':201,'steps':[{'wait':'2 d'}]}"), "passes the limit"},
    {STEP("@{'repeat':1e6,'steps':[{'repeat':1e6,'steps':[" CHECK "]}]}"), "passes the limit"},
    {KEY("'matrix':{'a':[0,1,2,3,4,5,6,7,8,9],'b':[0,1,2,3,4,5,6,7,8,9],'c':[0,1,2,3,4,5,6,7,8,9],"
         "'d':@[0,1,2,3,4,5,6,7,8,9,10]}"), "more than 10000 combinations"},
};
/* clang-format on */

static void assert_refused(struct test_output run, const char *says)
{
    assert_status(run, 2);
    assert_contains(run.err, says);
    ck_assert_str_eq(run.out, "");
}

START_TEST(a_mistake_is_placed_and_explained_before_anything_runs)
{
    const char *text = mistakes[_i][0];
    const int before = (int)strcspn(text, "@");
    write_json("a-good.json", STEP("{'wait':'1 s'}"));
    write_json("bad.json", test_format("// A comment\n%.*s%s", before, text, text + before + 1));
    const struct test_output run = test_shell("$BUILD/packsim run $TMP");
    assert_refused(run, mistakes[_i][1]);
    assert_contains(run.err, test_format("bad.json:2:%d: ", before + 1));
}

static const char *const misuses[][2] = {
    {"", "Usage:"},
    {"rnu", "did you mean \"run\"?"},
    {"run", "name a scenario file or folder"},
    {"run $TMP/absent.json", "cannot be opened"},
    {"run $TMP/empty", "holds no .json scenario"},
    {"run /dev/zero", "larger than the limit of 8 MB"},
    {"run $S --sed 1", "did you mean \"--seed\"?"},
    {"run $S --seed -1", "takes a whole number"},
    {"run $S --jobs 0", "takes a whole number in 1.."},
    {"run $S --jobs", "needs a value"},
    {"run $S --shard 0/2", "takes I/N"},
    {"run $S --shard 3/2", "takes I/N"},
    {"run $S --board seplos", "did you mean \"seplos-v3\"?"},
    {"run $S --afe bq7695", "did you mean \"bq76952\"?"},
    {"run $S --trace $TMP/t.txt", ".csv or .vcd"},
    {"run $S --json $S", "would be overwritten"},
    {"run $S --json $TMP/r --junit $TMP/r", "give each its own file"},
    {"run $S --junit $TMP/absent/r.xml", "create its folder first"},
    {"check $S --board absent.json", "cannot open the board file"},
    {"list signal", "did you mean \"signals\"?"},
};

START_TEST(a_wrong_command_line_is_explained)
{
    assert_refused(test_shell("S=%s; mkdir $TMP/empty; $BUILD/packsim %s",
                              write_json("s.json", STEP("{'wait':'1 s'}")), misuses[_i][0]),
                   misuses[_i][1]);
}

static const char *const overwritings[] = {"run --json a.json b.json",
                                           "run b.json --junit board.json",
                                           "verify --board enjie-1204 --json a.json",
                                           "run b.json --trace day-2.csv",
                                           "run a.json b.json --trace day.csv",
                                           "run --merge 1.json --json 1.json"};

START_TEST(no_report_replaces_a_users_file)
{
    const char *scenario = STEP("{'load':{'profile':'day-2.csv'}},{'wait':'3 s'}");
    write_json("a.json", scenario);
    write_json("b.json", scenario);
    write_json("board.json", "{'based_on':'enjie-1204'}");
    write_json("1.json", "{}");
    test_write("day-2.csv", "time_s,current_a\n0,1\n1,2\n");
    assert_refused(test_shell("P=$(realpath $BUILD/packsim); cd $TMP; $P %s", overwritings[_i]),
                   "would be overwritten");
}

START_TEST(every_bad_file_is_reported_at_once)
{
    write_json("a.json", "[");
    write_json("b.json", "{}");
    const struct test_output run = test_shell("$BUILD/packsim check $TMP");
    assert_refused(run, "a.json:1:2: ");
    assert_refused(run, "b.json:1:1: ");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_mistake_is_placed_and_explained_before_anything_runs, 0,
                        COUNT_OF(mistakes));
    tcase_add_loop_test(tests, a_wrong_command_line_is_explained, 0, COUNT_OF(misuses));
    tcase_add_loop_test(tests, no_report_replaces_a_users_file, 0, COUNT_OF(overwritings));
    tcase_add_test(tests, every_bad_file_is_reported_at_once);
}
