/* Ctrl-C and SIGTERM in the middle of each long command: valid reports, and nothing left over. */
#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/e2e/served.h"

#define STUCK   " --board enjie-1204" FIRMWARE("stuck")
#define REPORTS " --json $TMP/out/r.json --junit $TMP/out/r.xml"

/* A terminal signals the whole group, a CI server the one process, and timeout(1) both. */
static const struct way {
    int number;
    bool to_process;
    bool to_group;
} ways[] = {{SIGINT, false, true}, {SIGTERM, true, false}, {SIGTERM, true, true}};

/* Signals packsim once it has printed the cue. Returns its status as a shell would. */
static int interrupt(const struct way *way, const char *arguments, const char *cue)
{
    const char *command = test_format("mkdir -p $TMP/out; exec $BUILD/packsim %s 2>&1", arguments);
    int ends[2];
    int status = 0;
    char line[4096] = "";
    ck_assert_int_eq(pipe(ends), 0);
    const pid_t packsim = fork();
    if (packsim == 0) {
        setpgid(0, 0);
        signal(SIGINT, SIG_DFL);
        dup2(ends[1], STDOUT_FILENO);
        execl("/bin/sh", "sh", "-c", command, NULL);
        _exit(EXIT_FAILURE);
    }
    close(ends[1]);
    FILE *output = fdopen(ends[0], "r");
    while (strstr(line, cue) == NULL) {
        ck_assert_msg(fgets(line, sizeof line, output) != NULL, "it ended with: %s", line);
    }
    ck_assert(!way->to_process || kill(packsim, way->number) == 0);
    ck_assert(!way->to_group || kill(-packsim, way->number) == 0);
    while (fgets(line, sizeof line, output) != NULL) {
    }
    fclose(output);
    ck_assert_int_eq(waitpid(packsim, &status, 0), packsim);
    ck_assert_msg(kill(-packsim, 0) != 0 && errno == ESRCH, "a child is left");
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static void assert_left(const char *files)
{
    ck_assert_str_eq(test_shell("ls -A $TMP/out | xargs").out, test_format("%s\n", files));
}

static void assert_reports_say_so(void)
{
    assert_status(test_shell("jq . $TMP/out/r.json && xmllint --noout $TMP/out/r.xml"), 0);
    assert_contains(test_read(test_path("out/r.json")), "interrupted");
    assert_contains(test_read(test_path("out/r.xml")), "<error");
}

START_TEST(run_writes_its_reports_and_drops_its_traces)
{
    write_json("s.json",
               "{'matrix':{'n':[1,2,3]},'steps':[{'expect':'fet.charge','within':'9 s'}]}");
    ck_assert_int_eq(interrupt(&ways[_i],
                               "run $TMP/s.json --html $TMP/out/r.html --trace $TMP/out/t.vcd "
                               "--bus-log $TMP/out/b.log --can-log $TMP/out/c.log" STUCK REPORTS,
                               "stuck"),
                     3);
    assert_left("r.html r.json r.xml");
    assert_reports_say_so();
    assert_contains(test_read(test_path("out/r.html")), "</html>");
}

START_TEST(verify_writes_its_sheet)
{
    ck_assert_int_eq(interrupt(&ways[_i], "verify --html $TMP/out/r.html" STUCK REPORTS, "stuck"),
                     3);
    assert_left("r.html r.json r.xml");
    assert_reports_say_so();
}

START_TEST(explore_writes_its_tally)
{
    ck_assert_int_eq(interrupt(&ways[_i], "explore --out $TMP/out/found" STUCK REPORTS, "stuck"),
                     3);
    assert_left("r.json r.xml");
    assert_reports_say_so();
}

/* Nobody reads the plot's pipe, so the fit cannot be over before the signal comes. */
START_TEST(fit_leaves_a_whole_cell_file)
{
    test_shell("mkdir $TMP/out; mkfifo $TMP/plot.svg; cp models/cells/a123-26650.json $TMP/out; "
               "awk 'BEGIN { print \"time_s,current_a,voltage_v\"; for (t = 0; t < 3000; t++) "
               "print t \",\" (t %% 200 < 100 ? \"-1,3.27\" : \"0,3.3\") }' >$TMP/a.csv");
    ck_assert_int_eq(interrupt(&ways[_i],
                               "fit $TMP/a.csv --soc 0.7 --capacity 2.5 --plot $TMP/plot.svg "
                               "-o $TMP/out/a123-26650.json",
                               "a.csv"),
                     128 + ways[_i].number);
    assert_left("a123-26650.json");
    assert_status(test_shell("jq -e .ocv $TMP/out/*.json"), 0);
}

START_TEST(serve_removes_every_link)
{
    ck_assert_int_eq(interrupt(&ways[_i],
                               "serve --board seplos-v3 --host-pty $TMP/out/h --inverter-pty "
                               "$TMP/out/i --slcan-pty $TMP/out/c",
                               "SLCAN"),
                     0);
    assert_left("");
}

START_TEST(monitor_frees_the_port)
{
    served_start("seplos-v3", "", "--speed 20");
    for (const struct way *way = ways; way < ways + COUNT_OF(ways); way++) {
        ck_assert_int_eq(
            interrupt(way, "monitor --board seplos-v3 --port $TMP/bms watch --json", "soc"),
            128 + way->number);
    }
    assert_status(served_monitor("status"), 0);
    served_stop(SIGINT);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, run_writes_its_reports_and_drops_its_traces, 0, COUNT_OF(ways));
    tcase_add_loop_test(tests, verify_writes_its_sheet, 0, COUNT_OF(ways));
    tcase_add_loop_test(tests, explore_writes_its_tally, 0, COUNT_OF(ways));
    tcase_add_loop_test(tests, fit_leaves_a_whole_cell_file, 0, COUNT_OF(ways));
    tcase_add_loop_test(tests, serve_removes_every_link, 0, COUNT_OF(ways));
    tcase_add_test(tests, monitor_frees_the_port);
}
