/* packsim run: plays scenarios and reports on them. */
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "sim/cli/planning.h"
#include "sim/files/output_file.h"
#include "sim/host/loader.h"
#include "sim/report/reports.h"
#include "sim/report/terminal.h"
#include "sim/report/trace.h"
#include "sim/run/pool.h"

#define MAX_JOBS     1024
#define DEFAULT_SEED 1

static const struct {
    const char *option;
    bool (*write)(FILE *out, const struct run_results *results);
} reports[] = {{"--junit", report_junit}, {"--json", report_json}};

static bool keep_shard(const char *text, struct plan *plan, struct error *err)
{
    if (text == NULL) {
        return true;
    }
    char *slash = NULL;
    char *end = NULL;
    const long index = strtol(text, &slash, 10);
    const long count = *slash == '/' ? strtol(slash + 1, &end, 10) : 0;
    if (index < 1 || index > count || count > PLAN_MAX_CASES || *end != '\0') {
        return fail_with(err, "--shard takes I/N with I in 1..N, such as 2/4, not \"%s\"", text);
    }
    plan_keep_shard(plan, (size_t)index, (size_t)count);
    return true;
}

static bool is_same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

/* Found out now, not after a long run. */
static bool check_output(const struct plan *plan, const char *path, struct error *err)
{
    for (size_t i = 0; path != NULL && i < plan->n_cases; i++) {
        if (is_same_file(path, plan->cases[i].document->at.file) ||
            is_same_file(path, plan->cases[i].board->at.file)) {
            return fail_in(err, path,
                           "is an input of this run and would be overwritten; name another file");
        }
    }
    return path == NULL || output_check(path, err);
}

static bool check_outputs(const struct invocation *call, const struct plan *plan, struct error *err)
{
    static const char *const outputs[] = {"--trace", "--junit", "--json"};
    for (size_t i = 0; i < LENGTH_OF(outputs); i++) {
        const char *path = option_text(call, outputs[i]);
        for (size_t j = 0; path != NULL && j < i; j++) {
            const char *other = option_text(call, outputs[j]);
            if (other != NULL && strcmp(other, path) == 0 && strcmp(path, "/dev/null") != 0) {
                return fail_in(err, path, "is named by both %s and %s; give each its own file",
                               outputs[j], outputs[i]);
            }
        }
        if (!check_output(plan, path, err)) {
            return false;
        }
    }
    return true;
}

static bool read_options(const struct invocation *call, struct plan *plan,
                         struct pool_options *options, struct error *err)
{
    cpu_set_t cpus;
    uint64_t n_jobs =
        sched_getaffinity(0, sizeof cpus, &cpus) == 0 ? (uint64_t)CPU_COUNT(&cpus) : 1;
    const char *firmware = option_text(call, "--firmware");
    struct play_options *play = &options->play;
    *play = (struct play_options){firmware != NULL ? firmware : call->library.firmware,
                                  option_text(call, "--trace"), DEFAULT_SEED, NULL};
    if (play->trace_path != NULL && !trace_has_format(play->trace_path)) {
        return fail_with(err, "--trace takes a file that ends in .csv or .vcd, not \"%s\"",
                         play->trace_path);
    }
    const bool ok = option_integer(call, "--jobs", 1, MAX_JOBS, &n_jobs, err) &&
                    option_integer(call, "--seed", 0, UINT64_MAX, &play->seed, err) &&
                    check_outputs(call, plan, err);
    options->n_jobs = n_jobs;
    return ok && keep_shard(option_text(call, "--shard"), plan, err) &&
           firmware_probe(play->firmware_path, err);
}

static bool write_reports(const struct invocation *call, const struct run_results *results)
{
    bool all_written = true;
    for (size_t i = 0; i < LENGTH_OF(reports); i++) {
        const char *path = option_text(call, reports[i].option);
        struct output_file file;
        struct error err;
        if (path == NULL) {
            continue;
        }
        if (output_open(&file, path, &err)) {
            const bool whole = reports[i].write(file.stream, results);
            if (output_commit(&file, &err) &&
                (whole || fail_in(&err, path, "is incomplete: out of memory"))) {
                continue;
            }
        }
        complain(&err, EXIT_BROKEN);
        all_written = false;
    }
    return all_written;
}

static enum exit_status status_of(const struct run_results *results)
{
    if (results_count_errors(results) > 0) {
        return results_count(results, VERDICT_BAD_INPUT) == results_count_errors(results)
                   ? EXIT_BAD_INPUT
                   : EXIT_BROKEN;
    }
    if (results_count(results, VERDICT_FAILED) > 0) {
        return EXIT_FAILED;
    }
    if (results_count(results, VERDICT_PASSED) == 0) {
        return complain(
            &(struct error){
                "nothing ran, so nothing was proven; check \"requires\", --board and --shard"},
            EXIT_BAD_INPUT);
    }
    return EXIT_PASSED;
}

static void show_result(void *terminal, const struct result *result)
{
    terminal_case(terminal, result);
}

static enum exit_status run_plan(const struct invocation *call, struct plan *plan)
{
    struct terminal terminal;
    struct pool_options options = {.on_result = show_result, .context = &terminal};
    struct run_results results;
    struct error err;
    if (!read_options(call, plan, &options, &err)) {
        return complain(&err, EXIT_BAD_INPUT);
    }
    terminal_begin(&terminal, plan->n_cases, option_text(call, "--quiet") != NULL);
    pool_run(plan, &options, &results);
    terminal_end(&terminal, &results);
    const enum exit_status status =
        write_reports(call, &results) ? status_of(&results) : EXIT_BROKEN;
    arena_free(&results.arena);
    return status;
}

static enum exit_status run(struct invocation *call)
{
    struct plan plan;
    const enum exit_status status =
        plan_from_arguments(&plan, call) ? run_plan(call, &plan) : EXIT_BAD_INPUT;
    plan_free(&plan);
    return status;
}

static const struct option_help options[] = {
    PLANNING_OPTIONS,
    {"--firmware", "FILE.so", "test this firmware instead of the reference"},
    {"--seed", "N", "seeds the cells' spread and the sensors' errors (default 1)"},
    {"--jobs", "N", "cases at a time (default: one for each processor)"},
    {"--shard", "I/N", "run only the I-th of N shares of the cases, from 1"},
    {"--junit", "FILE", "write a JUnit XML report"},
    {"--json", "FILE", "write a JSON report"},
    {"--trace", "F.csv|F.vcd", "write every signal; with several cases, to F-NUMBER.csv"},
    {"--quiet", NULL, "print only the cases that did not pass, and the totals"},
    {0},
};

const struct command run_command = {
    .name = "run",
    .arguments = "PATH... [OPTION...]",
    .summary = "Runs scenario files, or folders of them.\n\"scenarios\" names the suite that ships "
               "with packsim, from any folder without one.",
    .example = "packsim run scenarios --board enjie-1103d --junit report.xml",
    .options = options,
    .run = run,
};
