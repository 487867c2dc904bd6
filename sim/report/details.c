#include "sim/report/details.h"

#include <inttypes.h>
#include <stdlib.h>

#include "sim/record/markup.h"

static void write_expectation(FILE *out, const struct expectation_result *expectation,
                              const char *indent)
{
    struct arena scratch = {0};
    const struct timing *timing = &expectation->timing;
    const bool timed = expectation->window == WINDOW_WITHIN;
    fprintf(out, "%s%11s  line %d: %s", indent,
            timed ? duration_format(timing->longest_ns).text : "held", expectation->line,
            expectation_describe(&scratch, expectation));
    if (timing->n_met > 1 && timed) {
        fprintf(out, " (slowest of %" PRIu64 "; fastest %s)", timing->n_met,
                duration_format(timing->shortest_ns).text);
    } else if (timing->n_met > 1) {
        fprintf(out, " (%" PRIu64 " times)", timing->n_met);
    }
    fputc('\n', out);
    arena_free(&scratch);
}

static void write_lateness(FILE *out, const struct lateness *lateness, const char *indent)
{
    fprintf(out, "%s%11s  values up to %s (%s allowed), steps %s, the dongle's pins %s\n", indent,
            "lateness", duration_format(lateness->values_ns).text,
            duration_format(lateness->allowed_ns).text, duration_format(lateness->steps_ns).text,
            duration_format(lateness->pins_ns).text);
}

void details_write_measurements(FILE *out, const struct result *result, const char *indent)
{
    for (size_t i = 0; i < result->n_expectations; i++) {
        if (result->expectations[i].timing.n_met > 0) {
            write_expectation(out, &result->expectations[i], indent);
        }
    }
    details_write_conditions(out, result, indent);
}

void details_write_conditions(FILE *out, const struct result *result, const char *indent)
{
    for (size_t i = 0; i < result->n_assumed; i++) {
        fprintf(out, "%s%11s  %s = %s\n", indent, "assumed", result->assumed[i].name,
                result->assumed[i].value.text);
    }
    if (result->lateness.measured) {
        write_lateness(out, &result->lateness, indent);
    }
    if (result->note != NULL) {
        fprintf(out, "%s%s\n", indent, result->note);
    }
    for (int i = 0; i < AFE_WARNINGS; i++) {
        if (result->afe_warnings[i] > 0) {
            fprintf(out, "%s%11s  %" PRIu32 " x %s: %s\n", indent, "AFE warning",
                    result->afe_warnings[i], afe_warning_texts[i].name, afe_warning_texts[i].text);
        }
    }
    if (result->trace != NULL) {
        fprintf(out, "%s%11s  %s\n", indent, "trace", result->trace);
    }
    if (result->bus_log != NULL) {
        fprintf(out, "%s%11s  %s\n", indent, "bus log", result->bus_log);
    }
    if (result->can_log != NULL) {
        fprintf(out, "%s%11s  %s\n", indent, "CAN log", result->can_log);
    }
    if (result->bus_log != NULL && result->lateness.n_unlogged > 0) {
        fprintf(out, "%s%11s  it lacks %" PRIu32 " transactions, for which USB had no room\n",
                indent, "", result->lateness.n_unlogged);
    }
}

static void write_why(FILE *out, const struct result *result, const char *indent)
{
    for (size_t i = 0; i < result->fets_off.count; i++) {
        fprintf(out, "%s%11s  %s\n", indent, i == 0 ? "FETs" : "", result->fets_off.lines[i]);
    }
    for (size_t i = 0; i < result->n_notes; i++) {
        const struct note_result *note = &result->notes[i];
        fprintf(out, "%s%11s  %.6f s  %s", indent, i == 0 ? "notes" : "",
                to_seconds(note->first.time_ns), note->first.text);
        if (note->count > 1) {
            fprintf(out, " (%" PRIu64 " more like it, until %.6f s)", note->count - 1,
                    to_seconds(note->last_ns));
        }
        fputc('\n', out);
    }
}

void details_write_failure(FILE *out, const struct result *result, const char *indent)
{
    if (result->step == NULL) {
        fprintf(out, "%s%s: %s\n", indent, result->file, result->cause);
        return;
    }
    fprintf(out, "%s%s:%d:%d: %s\n", indent, result->file, result->line, result->column,
            result->cause);
    const char *const rows[][2] = {
        {"step", result->step}, {"expected", result->expected}, {"seen", result->seen}};
    for (size_t i = 0; i < LENGTH_OF(rows); i++) {
        if (rows[i][1] != NULL) {
            fprintf(out, "%s%11s  %s\n", indent, rows[i][0], rows[i][1]);
        }
    }
    fprintf(out, "%s%11s  %.6f s\n", indent, "at", to_seconds(result->time_ns));
    write_why(out, result, indent);
    for (size_t i = 0; i < result->n_events; i++) {
        fprintf(out, "%s%11s  %.6f s  %s\n", indent, i == 0 ? "last events" : "",
                to_seconds(result->events[i].time_ns), result->events[i].text);
    }
}

bool details_write_markup(FILE *out, const struct result *result,
                          void (*write)(FILE *, const struct result *, const char *))
{
    char *text = NULL;
    size_t len = 0;
    FILE *memory = open_memstream(&text, &len);
    if (memory == NULL) {
        return false;
    }
    write(memory, result, "");
    const bool ok = fclose(memory) == 0;
    markup_write(out, ok ? text : "");
    free(text);
    return ok;
}
