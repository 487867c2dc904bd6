/* Whole runs, pinned by digest. The suite's windows are far too wide to notice that two events have
 * changed places; these notice. After a change that is meant to move an event, compare the files
 * with those of the build before it, and only then write down the new digest. */
#include "tests/e2e/play.h"

#define STEPS(pack)                                                                                \
    "{'wait':'30 ms'},{'load':{'current':'20 A','capacitance':'1 mF'}},{'wait':'30 ms'},"          \
    "{'force':'" pack "ntc.2.temperature','to':'80 C','over':'40 ms'},{'wait':'60 ms'},"           \
    "{'release':'" pack "ntc.2.temperature'},{'load':'off'},{'wait':'110 ms'},"                    \
    "{'set':'" pack "pin.button','to':'on'},{'wait':'400 ms'},"                                    \
    "{'fault':'short','resistance':'5 mOhm'},{'wait':'20 ms'},{'clear':'short'},"                  \
    "{'set':'" pack "pin.switch','to':'off'},{'wait':'12 ms'},"                                    \
    "{'set':'" pack "pin.switch','to':'on'},{'fault':'" pack "mcu_reset'},{'wait':'30 ms'},"       \
    "{'fault':'" pack "power_cycle','for':'20 ms'},{'wait':'100 ms'},"                             \
    "{'expect':'" pack "fet.discharge'}"

/* Chosen by name, so that a new signal changes no digest. */
#define SOME_COLUMNS                                                                               \
    "awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) kept[i] = "                                      \
    "$i ~ /^time|pack.current|terminal|fet.(dis)?charge|led.(run|alarm)|awake/ } "                 \
    "{ for (i = 1; i <= NF; i++) if (kept[i]) print $i }'"

/* The first two are also what release 0.1.0 gives. */
static const struct {
    const char *scenario;
    const char *timeline;
    const char *trace;
    const char *can_log;
} runs[] = {
    {"{'steps':[" STEPS("") "]}", "48fd5409998ee045", "ac7d7d21a33331d9", "d42dbf247cd859c1"},
    {"{'packs':1,'steps':[" STEPS("packs.1.") "]}", "e4a92b23d4a9729d", "f9cc13a9abe0c99c",
     "d42dbf247cd859c1"},
    {"{'packs':3,'steps':[" STEPS("packs.2.") "]}", "0cbc0c2360069c80", "4b564d48f6cc7210",
     "c1983dc47d442ea9"},
};

/* The first 16 digits of the SHA-256. */
static const char *digest_of(const char *command)
{
    return test_shell("%s | sha256sum | head -c 16", command).out;
}

START_TEST(events_keep_their_order_and_their_times)
{
    const struct test_output run =
        play_file(runs[_i].scenario, PLAIN_BOARD FIRMWARE("busy") "--timeline --trace $TMP/t.csv "
                                                                  "--can-log $TMP/can.log");
    assert_status(run, 0);
    assert_contains(run.err, "MCU reset by its watchdog");
    assert_contains(run.err, "comparator trips");
    test_write("out", run.err);
    ck_assert_str_eq(digest_of("grep -E 'fet[.][a-z]+ o|MCU|firmware:' $TMP/out"),
                     runs[_i].timeline);
    ck_assert_str_eq(digest_of(SOME_COLUMNS " $TMP/t.csv"), runs[_i].trace);
    ck_assert_str_eq(digest_of("cat $TMP/can.log"), runs[_i].can_log);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, events_keep_their_order_and_their_times, 0, COUNT_OF(runs));
}
