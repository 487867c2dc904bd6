#include "sim/live/history/csv.h"

#include <inttypes.h>

#include "sim/files/output_file.h"

static void write_header(FILE *out, const struct csv_column *columns, size_t n_columns)
{
    fputs("time (s)", out);
    for (size_t i = 0; i < n_columns; i++) {
        const char *unit = measure_symbol(columns[i].channel->measure);
        fprintf(out, *unit != '\0' ? ",%s (%s)" : ",%s%s", columns[i].channel->name.text, unit);
    }
    fputc('\n', out);
}

/* Takes from each column at most one point at this instant, and moves next[] past it. */
static void write_row(FILE *out, const struct csv_column *columns, size_t *next, size_t n_columns,
                      int64_t time_ns)
{
    fprintf(out, "%" PRId64 ".%09" PRId64, time_ns / NS_PER_S, time_ns % NS_PER_S);
    for (size_t i = 0; i < n_columns; i++) {
        const struct history *history = columns[i].history;
        const bool has_point =
            next[i] < history->count && history->points[next[i]].time_ns == time_ns;
        const float value =
            has_point ? history->points[next[i]++].value : history_value(history, time_ns);
        fputc(',', out);
        if (!isnan(value)) {
            fprintf(out, "%.7g", value / measure_scale(columns[i].channel->measure));
        }
    }
    fputc('\n', out);
}

static int64_t next_instant(const struct csv_column *columns, const size_t *next, size_t n_columns)
{
    int64_t time_ns = NEVER;
    for (size_t i = 0; i < n_columns; i++) {
        if (next[i] < columns[i].history->count) {
            time_ns = earlier(time_ns, columns[i].history->points[next[i]].time_ns);
        }
    }
    return time_ns;
}

bool history_write_csv(const char *path, const struct csv_column *columns, size_t n_columns,
                       int64_t from_ns, int64_t to_ns, struct error *err)
{
    struct output_file file;
    if (!output_open(&file, path, err)) {
        return false;
    }
    struct arena scratch = {0};
    size_t *next = arena_alloc(&scratch, (n_columns + 1) * sizeof *next);
    for (size_t i = 0; i < n_columns; i++) {
        next[i] = history_after(columns[i].history, from_ns - 1);
    }
    write_header(file.stream, columns, n_columns);
    for (int64_t time_ns = from_ns; time_ns <= to_ns;) {
        write_row(file.stream, columns, next, n_columns, time_ns);
        time_ns = earlier(next_instant(columns, next, n_columns), time_ns < to_ns ? to_ns : NEVER);
    }
    arena_free(&scratch);
    return output_commit(&file, err);
}
