/* packsim run: plays scenarios and reports on them. */
#include "sim/cli/options/planning.h"
#include "sim/cli/options/playing.h"
#include "sim/cli/options/ports.h"
#include "sim/input/text.h"
#include "sim/record/trace.h"
#include "sim/report/reports.h"
#include "sim/report/terminal.h"

static const struct {
    const char *option;
    bool (*write)(FILE *out, const void *results);
} reports[] = {{"--junit", report_junit}, {"--json", report_json}, {"--html", report_html}};

static void show_start(void *context, const struct plan_case *which)
{
    (void)context;
    struct arena scratch = {0};
    fprintf(stderr, "START %s\n", text_printable(&scratch, which->name));
    arena_free(&scratch);
}

/* Unbuffered, so that it is in step with a debugger and outlives a crash. */
static void show_event(void *context, const struct event *event)
{
    (void)context;
    struct arena scratch = {0};
    fprintf(stderr, "%13.6f s  %s\n", to_seconds(event->time_ns),
            text_printable(&scratch, event->text));
    arena_free(&scratch);
}

static bool read_debugging(const struct invocation *call, const struct plan *plan,
                           struct pool_options *options, struct error *err)
{
    static const struct play_hooks timeline = {.events = {show_event, NULL}};
    if (option_text(call, "--timeline") != NULL) {
        options->play.hooks = &timeline;
        options->on_start = show_start;
        options->n_jobs = 1;
    }
    options->in_process = option_text(call, "--no-fork") != NULL;
    return !options->in_process || plan->n_cases <= 1 ||
           fail_with(err,
                     "--no-fork plays one case, and this run has %zu; name one file and one "
                     "--board, or pick a case with --shard, as in --shard 2/%zu",
                     plan->n_cases, plan->n_cases);
}

/* A numbered trace may have a profile's name although --trace does not. */
static bool check_traces(struct plan *plan, const char *path, struct error *err)
{
    bool ok = true;
    for (size_t i = 0; ok && path != NULL && plan->profiles.count > 0 && i < plan->n_cases; i++) {
        ok = options_check_not_input(pool_path_for(plan, &plan->cases[i], path, &plan->arena),
                                     plan->profiles, err);
    }
    return ok;
}

static bool read_options(struct invocation *call, struct plan *plan, struct pool_options *options,
                         struct error *err)
{
    static const char *const outputs[] = {"--trace", "--bus-log", "--can-log", "--junit",
                                          "--json",  "--html",    NULL};
    const char *trace_path = options->play.trace_path = option_text(call, "--trace");
    size_t index = 0;
    size_t count = 0;
    if (trace_path != NULL && !trace_has_format(trace_path)) {
        return fail_with(err, "--trace takes a file that ends in .csv or .vcd, not \"%s\"",
                         trace_path);
    }
    if (option_text(call, "--can") != NULL && option_text(call, "--dongle") == NULL) {
        return fail_with(err, "--can is for a real board; add --dongle, or put a simulated one on "
                              "that bus with packsim serve");
    }
    if (!options_check_outputs(call, outputs, plan->profiles, err) ||
        !option_shard(call, &index, &count, err)) {
        return false;
    }
    plan_keep_shard(plan, index, count);
    options->play.draws_plots = option_text(call, "--html") != NULL;
    options->play.bus_log_path = option_text(call, "--bus-log");
    options->play.can_log_path = option_text(call, "--can-log");
    options->play.refuses_time_0 = true;
    return check_traces(plan, trace_path, err) && options_pool(call, options, err) &&
           read_debugging(call, plan, options, err) &&
           target_plan(&options->play, plan, stdout, err);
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

static enum exit_status run_plan(struct invocation *call, struct plan *plan)
{
    struct terminal terminal;
    struct pool_options options = {.on_result = show_result, .context = &terminal};
    struct run_results results;
    struct error err;
    if (!read_options(call, plan, &options, &err)) {
        return complain(&err, EXIT_BAD_INPUT);
    }
    /* With no cases to count, there is no progress bar for the timeline or a debugger to break. */
    const bool shares_terminal = options.on_start != NULL || options.in_process;
    terminal_begin(&terminal, shares_terminal ? 0 : plan->n_cases,
                   option_text(call, "--quiet") != NULL);
    pool_run(plan, &options, &results);
    terminal_end(&terminal, &results);
    const enum exit_status status =
        write_reports(call, &results) ? status_of(&results) : EXIT_BROKEN;
    arena_free(&results.arena);
    if (options.in_process) {
        target_exit(&options.play, (int)(ferror(stdout) ? EXIT_BROKEN : status));
    }
    return status;
}

static enum exit_status merge(const struct invocation *call)
{
    struct run_results results = {0};
    struct error err;
    enum exit_status status = EXIT_BAD_INPUT;
    if (options_check_merge(call, &err) && report_merge(&results, call->arguments, &err)) {
        struct terminal terminal;
        terminal_begin(&terminal, 0, true);
        for (size_t i = 0; i < results.count; i++) {
            terminal_case(&terminal, &results.cases[i]);
        }
        terminal_end(&terminal, &results);
        status = write_reports(call, &results) ? status_of(&results) : EXIT_BROKEN;
    } else {
        complain(&err, status);
    }
    arena_free(&results.arena);
    return status;
}

static enum exit_status run(struct invocation *call)
{
    if (option_text(call, "--merge") != NULL) {
        return merge(call);
    }
    struct plan plan;
    const enum exit_status status =
        plan_from_arguments(&plan, call) ? run_plan(call, &plan) : EXIT_BAD_INPUT;
    plan_free(&plan);
    return status;
}

static const struct option_help options[] = {
    PLANNING_OPTIONS,
    PLAY_OPTIONS,
    CAN_OPTIONS,
    {"--inverter-port", "PORT", "with a dongle, the serial port on the board's inverter RS485"},
    JOBS_OPTION,
    {"--shard", "I/N", "run only the I-th of N shares of the cases, from 1"},
    MERGE_OPTION,
    {"--junit", "FILE", "write a JUnit XML report"},
    {"--json", "FILE", "write a JSON report"},
    {"--html", "FILE", "write a page with each case's steps, times and plots"},
    {"--trace", "F.csv|F.vcd", "write every signal; with several cases, to F-NUMBER.csv"},
    {"--bus-log", "FILE", "write the AFE's bus traffic by register name; numbered likewise"},
    {"--can-log", "FILE", "write every CAN frame as candump -l does; numbered likewise"},
    {"--quiet", NULL, "print only the cases that did not pass, and the totals"},
    {"--timeline", NULL, "print every event and log line as it happens, one case at a time"},
    {"--no-fork", NULL, "play a single case in this process, for a debugger"},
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
