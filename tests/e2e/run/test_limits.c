/* Each limit of docs/limits.md is refused, within a cap on memory and on processor time. */
#include "tests/e2e/play.h"

/* AddressSanitizer reserves terabytes. */
#ifdef __SANITIZE_ADDRESS__
#define CAPS "ulimit -t 20"
#else
#define CAPS "ulimit -t 10; ulimit -v 262144"
#endif

#define CHECK "{expect: \"fet.charge\"}"
/* jq makes the scenario of these keys. */
#define SCENARIO(keys)                                                                             \
    "jq -cn '{board: \"enjie-1204\", steps: [" CHECK "]} + {" keys "}' >s.json; $P check s.json"
#define STEPS(list)   SCENARIO("steps: [" list ", " CHECK "]")
#define PROFILE(path) STEPS("{load: {profile: \"" path "\"}}")
#define DBC(program)  "awk 'BEGIN { " program " }' >x.dbc; " SCENARIO("dbc: \"x.dbc\"")

/* clang-format off */
static const char *const excesses[][2] = {
    {"$P check /dev/zero", "larger than the limit of 8 MB"},
    {"yes [ | head -n 1000000 >s.json; $P check s.json", "deeper than 64 levels"},
    {SCENARIO("variant: ([range(1025) | {key: tostring, value: 1}] | from_entries)"), "at most 1024 keys"},
    {"echo '{\"based_on\": \"b.json\"}' >b.json; " SCENARIO("board: \"b.json\""), "deeper than 8 files"},
    {"echo '{\"format\": 1, \"based_on\": \"c.json\"}' >c.json; " SCENARIO("variant: {cell: \"c.json\"}"), "more than 8 files deep"},
    {SCENARIO("variant: {cells: 193}"), "to 192"},

    {STEPS("{expect: (\"on and \" * 300 + \"on\")}"), "at most 2000 characters"},
    {STEPS("{expect: (\"(\" * 900 + \"on\" + \")\" * 900)}"), "deeper than 32 levels"},
    {SCENARIO("packs: 17, always: [range(1; 18) as $n | (\"charge\", \"discharge\") | \"changes(packs.\\($n).fet.\\(.)) < 1\"], steps: [{wait: \"1 s\"}]"), "at most 32 signals"},
    {SCENARIO("always: [range(1001) | \"fet.charge\"]"), "at most 1000 conditions"},
    {STEPS("(range(1001) | {expect: \"held(fet.charge) > 1 s\"})"), "at most 1000 held()"},
    {STEPS("{mark: \"a\"}, (range(1001) | " CHECK " + {since: \"a\", within: \"1 s\"})"), "at most 1000 steps may have both"},
    {STEPS("(range(1001) | {mark: tostring})"), "at most 1000 marks"},
    {STEPS("{repeat: 1000001, steps: [" CHECK "]}"), "use 1 to 1000000"},
    {STEPS("reduce range(20) as $i (" CHECK "; {repeat: 1000000, steps: [.]})"), "limit of 10000000 steps"},
    {STEPS("{repeat: 401, steps: [{wait: \"1 d\"}]}"), "400 days"},
    {SCENARIO("packs: 21"), "to 20"},
    {SCENARIO("packs: [{count: 20}, {count: 20}]"), "a bank has at most 20"},

    {SCENARIO("matrix: {a: [range(9999)], b: [range(9999)], c: [range(9999)]}"), "more than 10000 combinations"},
    {SCENARIO("matrix: {a: [\"x\" * 4000]}, name: \"${a}${a}\""), "longer than 4096 characters"},
    {SCENARIO("matrix: {a: [\"x\" * 4000]}, steps: [range(2100) | {mark: \"${a}\"}]"), "larger than the limit of 8 MB"},
    {SCENARIO("matrix: {a: [range(10000)]}, board: [range(101) | \"enjie-1204\"]"), "at most 1000000 cases"},
    {"$P explore --board enjie-1204 --runs 1000001", "1..1000000"},
    {"$P run scenarios/voltage --jobs 1025", "1..1024"},

    {PROFILE("/dev/zero"), "larger than the limit of 64 MB"},
    {"(yes title | head -n 1000; echo time_s,current_a; echo 0,1) >p.csv; " PROFILE("p.csv"), "p.csv:"},
    {"printf 'time_s,current_a\\n0,1\\n34560001,1\\n' >p.csv; " PROFILE("p.csv"), "may last 400 d"},
    {"printf 'time_s,current_a,voltage_v\\n0,0,3.3\\n1,1,3.4\\n' >l.csv; $P fit $(yes l.csv | head -n 101) -o c.json", "up to 100 logs"},

    {SCENARIO("dbc: \"/dev/zero\""), "larger than the limit of 16 MB"},
    {DBC("for (i = 0; i <= 8192; i++) printf \"BO_ %.0f M%d: 8 N\\n\", 2^31 + i, i"), "at most 8192 messages"},
    {DBC("print \"BO_ 1 M: 8 N\"; for (i = 0; i <= 512; i++) printf \" SG_ S%d : 0|1@1+ (1,0) [0|1] \\\"\\\" N\\n\", i"), "at most 512 signals"},
    {DBC("for (i = 0; i <= 8192; i++) printf \"VAL_TABLE_ T%d 0 \\\"a\\\";\\n\", i"), "at most 8192 VAL_TABLE_"},
    {"$P monitor --board seplos-v3 --port absent upgrade /dev/zero", "at most 4 MB"},
};
/* clang-format on */

static struct test_output capped(const char *command)
{
    return test_shell("P=$(realpath $BUILD/packsim); cd $TMP; " CAPS "; %s", command);
}

START_TEST(too_much_is_refused_and_the_limit_named)
{
    const struct test_output run = capped(excesses[_i][0]);
    assert_status(run, 2);
    assert_contains(run.err, excesses[_i][1]);
}

/* Read for each step, it would take 640 MB. */
START_TEST(a_profile_is_read_once_however_many_steps_play_it)
{
    assert_status(capped("(echo time_s,current_a; seq -f %g,1 20000) >p.csv; " STEPS(
                      "(range(2000) | {load: {profile: \"p.csv\"}})")),
                  0);
}

/* Copied for each name, the texts would take 400 MB. */
START_TEST(a_text_with_many_matrix_names_is_put_together_once)
{
    assert_status(capped(SCENARIO("matrix: {a: [\"\"]}, steps: [range(200) | "
                                  "{expect: (\"${a}\" * 1000 + \"fet.charge\")}]")),
                  0);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, too_much_is_refused_and_the_limit_named, 0, COUNT_OF(excesses));
    tcase_add_test(tests, a_profile_is_read_once_however_many_steps_play_it);
    tcase_add_test(tests, a_text_with_many_matrix_names_is_put_together_once);
}
