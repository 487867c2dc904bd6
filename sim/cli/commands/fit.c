/* packsim fit: identifies a cell from cycler logs. */
#include <stdlib.h>
#include <string.h>

#include "sim/cli/options/logs.h"
#include "sim/files/cell_file.h"
#include "sim/fit/cell_json.h"
#include "sim/fit/index.h"
#include "sim/fit/plot.h"
#include "sim/fit/selection.h"
#include "sim/input/text.h"

struct job {
    struct selection selection;
    struct parameters parameters;
    const char *cell_path;
    const char *plot_path;
    struct solution solution;
};

static bool select_trials(struct invocation *call, struct selection *selection, struct error *err)
{
    struct trial_setup defaults;
    struct trial_list listed = {0};
    bool ok = log_options_read(call, &defaults, err);
    for (size_t i = 0; ok && i < call->arguments.count; i++) {
        ok = index_add(&listed, &call->arena, call->arguments.paths[i], defaults, err);
    }
    return ok && selection_load(selection, &call->arena, listed, option_text(call, "--only"),
                                option_text(call, "--leave-out"), err);
}

static bool hold_parameters(struct invocation *call, struct parameters *parameters,
                            struct error *err)
{
    for (const char *next = option_text(call, "--hold"); next != NULL;) {
        const size_t len = strcspn(next, "=,");
        char *end = NULL;
        const double value = next[len] == '=' ? strtod(next + len + 1, &end) : 0;
        if (end == NULL || end == next + len + 1 || (*end != ',' && *end != '\0')) {
            return fail_with(err, "--hold takes NAME=NUMBER with commas between, not \"%s\"", next);
        }
        if (!parameters_hold(parameters, arena_strndup(&call->arena, next, len), value, err)) {
            return false;
        }
        next = *end == ',' ? end + 1 : NULL;
    }
    return true;
}

static bool check_label(struct invocation *call, const char *option, struct error *err)
{
    const char *text = option_text(call, option);
    return text == NULL || strlen(text_printable(&call->arena, text)) < CELL_MAX_TEXT ||
           fail_with(err, "%s takes up to %d bytes", option, CELL_MAX_TEXT - 1);
}

/* Everything that can be refused is, before the long search. */
static bool prepare(struct invocation *call, struct job *job, struct error *err)
{
    job->cell_path = option_text(call, "-o");
    if (job->cell_path == NULL || call->arguments.count == 0 ||
        !text_has_suffix(job->cell_path, ".json")) {
        return fail_with(err, "give an index or logs, and -o CELL.json, as in: %s",
                         call->command->example);
    }
    job->plot_path = option_text(call, "--plot");
    if (job->plot_path == NULL) {
        const int len = (int)(strlen(job->cell_path) - strlen(".json"));
        job->plot_path = arena_format(&call->arena, "%.*s.svg", len, job->cell_path);
    }
    if (!check_label(call, "--description", err) || !check_label(call, "--credit", err) ||
        !select_trials(call, &job->selection, err)) {
        return false;
    }
    parameters_init(&job->parameters, job->selection.capacity_ah);
    return hold_parameters(call, &job->parameters, err) &&
           log_options_check_output(job->cell_path, job->selection.all, err) &&
           log_options_check_output(job->plot_path, job->selection.all, err);
}

static void label(const struct invocation *call, struct job *job)
{
    struct cell_type *cell = &job->solution.cell;
    const char *description = option_text(call, "--description");
    const char *credit = option_text(call, "--credit");
    snprintf(cell->credit, sizeof cell->credit, "%s", credit != NULL ? credit : "");
    if (description != NULL) {
        snprintf(cell->description, sizeof cell->description, "%s", description);
    } else {
        snprintf(cell->description, sizeof cell->description, "A fitted %.3g Ah cell",
                 cell->capacity_ah);
    }
}

/* The errors are those of the file as written, so they are what packsim replay gives. */
static bool conclude(struct invocation *call, struct job *job, struct error *err)
{
    const struct trial_list all = job->selection.all;
    struct comparison *comparisons = arena_alloc(&call->arena, all.count * sizeof *comparisons);
    struct cell_type written;
    bool ok = cell_json_save(&job->solution.cell, job->cell_path, err) &&
              cell_file_load(job->cell_path, &written, err);
    for (size_t i = 0; ok && i < all.count; i++) {
        comparisons[i].left_out = i >= job->selection.n_fitted;
        ok = compare(&comparisons[i], &call->arena, &written, &all.trials[i], err);
    }
    if (!ok || !plot_save(comparisons, all.count, job->plot_path, err)) {
        return false;
    }
    report_errors(stdout, comparisons, all.count);
    printf("\nWrote %s and %s\n", text_printable(&call->arena, job->cell_path),
           text_printable(&call->arena, job->plot_path));
    return true;
}

static enum exit_status fit(struct invocation *call)
{
    struct job *job = arena_alloc(&call->arena, sizeof *job);
    struct error err;
    if (!prepare(call, job, &err)) {
        return complain(&err, EXIT_BAD_INPUT);
    }
    report_notes(stdout, job->selection.all);
    fflush(stdout);
    const struct trial_list fitted = {job->selection.all.trials, job->selection.n_fitted};
    solve(&job->solution, &job->parameters, fitted, stderr);
    label(call, job);
    report_parameters(stdout, &job->parameters, &job->solution);
    return conclude(call, job, &err) ? EXIT_PASSED : complain(&err, EXIT_BROKEN);
}

static const struct option_help options[] = {
    {"-o", "CELL.json", "the cell file to write"},
    {"--only", "FOLDER", "takes only the index's logs in that folder"},
    {"--leave-out", "TEXT,...", "logs with that in their name are not fitted, only judged"},
    {"--hold", "NAME=VALUE,...", "fixes parameters; NAME* means all that start so"},
    LOG_OPTIONS,
    {"--plot", "F.svg", "where to draw measured against modelled; by default CELL.svg"},
    {"--description", "TEXT", "for the cell file"},
    {"--credit", "TEXT", "likewise: whose logs these are"},
    {0},
};

const struct command fit_command = {
    .name = "fit",
    .arguments = "INDEX.csv|LOG... -o CELL.json [OPTION...]",
    .summary = "Identifies a cell from cycler logs.",
    .example = "packsim fit logs/index.csv -o my-cell.json",
    .options = options,
    .run = fit,
};
