/* packsim replay: drives one cell with a log, and prints the error. */
#include <math.h>

#include "sim/cli/options/logs.h"
#include "sim/files/cell_file.h"
#include "sim/files/output_file.h"
#include "sim/fit/plot.h"

static bool load_cell(struct invocation *call, struct cell_type *type, struct error *err)
{
    const char *name = option_text(call, "--cell");
    if (name == NULL || call->arguments.count != 1) {
        return fail_with(err, "give --cell and one log, as in: %s", call->command->example);
    }
    const char *path =
        library_find(&call->library, &call->arena, "cell", name, (struct location){0}, err);
    return path != NULL && cell_file_load(path, type, err);
}

static bool load_trial(struct invocation *call, const struct cell_type *type, struct trial *trial,
                       struct error *err)
{
    *trial = (struct trial){.name = call->arguments.paths[0], .log.path = call->arguments.paths[0]};
    if (!log_options_read(call, &trial->setup, err)) {
        return false;
    }
    if (isnan(trial->setup.capacity_ah)) {
        trial->setup.capacity_ah = type->capacity_ah;
    }
    return trial_load(trial, &call->arena, err) && trial_place(trial, err);
}

static bool save_rows(const struct comparison *comparison, bool with_core, const char *path,
                      struct error *err)
{
    const struct log *log = &comparison->trial->log;
    struct output_file file;
    if (!output_open(&file, path, err)) {
        return false;
    }
    fprintf(file.stream, "time_s,voltage_v,temperature_c%s\n", with_core ? ",core_c" : "");
    for (size_t i = 0; i < log->count; i++) {
        const struct replay_row *row = &comparison->rows[i];
        fprintf(file.stream, "%.14g,%.6f,%.4f", log->first_time_s + log->values[LOG_TIME][i],
                row->voltage_v, row->surface_c);
        if (with_core) {
            fprintf(file.stream, ",%.4f", row->core_c);
        }
        fputc('\n', file.stream);
    }
    return output_commit(&file, err);
}

static enum exit_status replay_log(struct invocation *call)
{
    const char *out = option_text(call, "--out");
    const char *plot = option_text(call, "--plot");
    struct error err;
    struct cell_type type;
    struct trial trial;
    const struct trial_list list = {&trial, 1};
    struct comparison comparison = {0};
    if (!load_cell(call, &type, &err) || !load_trial(call, &type, &trial, &err) ||
        (out != NULL && !log_options_check_output(out, list, &err)) ||
        (plot != NULL && !log_options_check_output(plot, list, &err)) ||
        !compare(&comparison, &call->arena, &type, &trial, &err)) {
        return complain(&err, EXIT_BAD_INPUT);
    }
    if ((out != NULL && !save_rows(&comparison, option_text(call, "--core") != NULL, out, &err)) ||
        (plot != NULL && !plot_save(&comparison, 1, plot, &err))) {
        return complain(&err, EXIT_BROKEN);
    }
    report_notes(stdout, list);
    printf("%zu rows over %g s, from SOC %.3f to %.3f\n", trial.log.count,
           trial.log.values[LOG_TIME][trial.log.count - 1], trial.setup.soc,
           comparison.rows[trial.log.count - 1].soc);
    report_errors(stdout, &comparison, 1);
    return EXIT_PASSED;
}

static const struct option_help options[] = {
    {"--cell", "ID|FILE", "the cell to drive"},
    LOG_OPTIONS,
    {"--out", "F.csv", "writes time_s,voltage_v,temperature_c, a row for each of the log's"},
    {"--core", NULL, "adds core_c to that file"},
    {"--plot", "F.svg", "draws measured against modelled"},
    {0},
};

const struct command replay_command = {
    .name = "replay",
    .arguments = "--cell ID|FILE LOG [OPTION...]",
    .summary = "Drives one cell with a log's current and ambient, and prints the error.",
    .example = "packsim replay --cell a123-26650 log.csv --soc 1 --last-direction charge --out "
               "model.csv",
    .options = options,
    .run = replay_log,
};
