/* Prints a fit's findings. */
#include "sim/fit/report.h"

#include <math.h>
#include <string.h>

#include "sim/input/text.h"

#define LINE_WIDTH 100

bool compare(struct comparison *comparison, struct arena *arena, const struct cell_type *type,
             const struct trial *trial, struct error *err)
{
    comparison->trial = trial;
    comparison->rows = arena_alloc(arena, trial->log.count * sizeof(struct replay_row));
    if (!replay(type, 1, trial, comparison->rows)) {
        return fail_in(err, trial->log.path,
                       "the cell's state ceased to be finite; is this log of a cell of that size?");
    }
    comparison->errors = replay_errors(trial, comparison->rows);
    return true;
}

void report_notes(FILE *out, struct trial_list list)
{
    struct arena scratch = {0};
    for (size_t i = 0, n_alike = 0; i < list.count; i++) {
        const char *notes = list.trials[i].log.notes;
        if (i + 1 < list.count && strcmp(notes, list.trials[i + 1].log.notes) == 0) {
            n_alike++;
            continue;
        }
        if (notes[0] != '\0') {
            fprintf(out, "%s%s: %s\n", text_printable(&scratch, list.trials[i - n_alike].name),
                    n_alike > 0 ? arena_format(&scratch, " and %zu more", n_alike) : "",
                    text_printable(&scratch, notes));
        }
        n_alike = 0;
    }
    arena_free(&scratch);
}

static void print_figure(FILE *out, double value, int decimals)
{
    if (isnan(value)) {
        fprintf(out, "%11s", "-");
    } else {
        fprintf(out, "%11.*f", decimals, value);
    }
}

void report_errors(FILE *out, const struct comparison *comparisons, size_t count)
{
    struct arena scratch = {0};
    fputs("\n 10-90 % mV   whole mV  surface K     core K  RMS error of\n", out);
    for (const struct comparison *each = comparisons; each < comparisons + count; each++) {
        print_figure(out, each->errors.midrange_v * 1e3, 1);
        print_figure(out, each->errors.whole_v * 1e3, 1);
        print_figure(out, each->errors.surface_k, 2);
        print_figure(out, each->errors.core_k, 2);
        fprintf(out, "  %s%s\n", text_printable(&scratch, each->trial->name),
                each->left_out ? " (left out)" : "");
    }
    arena_free(&scratch);
}

static void print_group(FILE *out, const char *title, const struct parameters *parameters,
                        const double *values, const bool *chosen)
{
    int used = 0;
    for (int i = 0; i < P_LOG_SIZE; i++) {
        if (!chosen[i]) {
            continue;
        }
        char item[80];
        const int len =
            snprintf(item, sizeof item, "  %s=%.4g", parameters->list[i].name, values[i]);
        if (used == 0) {
            fprintf(out, "\n%s:\n", title);
        } else if (used + len > LINE_WIDTH) {
            fputc('\n', out);
            used = 0;
        }
        fputs(item, out);
        used += len;
    }
    fputs(used > 0 ? "\n" : "", out);
}

void report_parameters(FILE *out, const struct parameters *parameters,
                       const struct solution *solution)
{
    bool held[P_LOG_SIZE];
    bool found[P_LOG_SIZE];
    for (int i = 0; i < P_LOG_SIZE; i++) {
        held[i] = parameters->list[i].held;
        found[i] = !held[i] && !solution->unidentified[i] && !solution->on_bound[i];
    }
    print_group(out, "Identified", parameters, solution->values, found);
    print_group(out, "Not identified by these logs, so guided by what is typical of LFP cells",
                parameters, solution->values, solution->unidentified);
    print_group(out, "On a bound", parameters, solution->values, solution->on_bound);
    print_group(out, "Held", parameters, solution->values, held);
    if (!solution->converged) {
        fputs("\nThe search was stopped before it had converged.\n", out);
    }
}
