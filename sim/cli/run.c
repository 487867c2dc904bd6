/* packsim run: plays scenarios and reports on them. */
#include "sim/cli/planning.h"
#include "sim/cli/playing.h"
#include "sim/report/reports.h"
#include "sim/report/terminal.h"
#include "sim/report/trace.h"

static const struct {
    const char *option;
    bool (*write)(FILE *out, const void *results);
} reports[] = {{"--junit", report_junit}, {"--json", report_json}};

static bool read_options(const struct invocation *call, struct plan *plan,
                         struct pool_options *options, struct error *err)
{
    static const char *const outputs[] = {"--trace", "--junit", "--json", NULL};
    const char *trace_path = options->play.trace_path = option_text(call, "--trace");
    size_t index = 0;
    size_t count = 0;
    if (trace_path != NULL && !trace_has_format(trace_path)) {
        return fail_with(err, "--trace takes a file that ends in .csv or .vcd, not \"%s\"",
                         trace_path);
    }
    if (!options_check_outputs(call, outputs, plan, err) ||
        !option_shard(call, &index, &count, err)) {
        return false;
    }
    plan_keep_shard(plan, index, count);
    return options_pool(call, options, err);
}

static bool write_reports(const struct invocation *call, const struct run_results *results)
{
    bool all_written = true;
    for (size_t i = 0; i < LENGTH_OF(reports); i++) {
        all_written &= option_write_file(call, reports[i].option, reports[i].write, results);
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
    PLAY_OPTIONS,
    JOBS_OPTION,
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
