#include "sim/record/trace.h"

#include <inttypes.h>
#include <string.h>

#include "sim/bench/bank.h"
#include "sim/bench/signals/bank_signals.h"
#include "sim/bench/signals/signal_names.h"
#include "sim/files/output_file.h"
#include "sim/input/text.h"

#define LONGEST_GAP_NS NS_PER_S

struct column {
    struct signal signal;
    enum measure measure;
    double scale;
};

struct sample {
    int64_t time_ns;
    double *values;
};

struct trace {
    struct output_file file;
    bool is_vcd;
    struct column *columns;
    size_t n_columns;
    struct sample written;
    struct sample previous;
    struct sample present;
    bool previous_is_written;
};

bool trace_has_format(const char *path)
{
    return text_has_suffix(path, ".csv") || text_has_suffix(path, ".vcd");
}

static void add_column(struct trace *trace, struct arena *arena, struct signal signal)
{
    const enum measure measure = signal.kind->range.measure;
    *ARENA_APPEND(arena, trace->columns, trace->n_columns) =
        (struct column){signal, measure, measure_scale(measure)};
}

/* A bank's shared signals count as those of pack 0. */
static void add_columns(struct trace *trace, struct arena *arena, const struct bank *bank,
                        const struct signal_kind *kinds, int pack)
{
    FOR_EACH_SIGNAL (signal, kinds, bank->board) {
        const struct signal_kind *kind = signal.kind;
        const bool belongs = kind->range.measure != MEASURE_TIME &&
                             (!bank->has_dc_bus || kind->is_shared == (pack == 0));
        for (int place = -1; belongs && place_next(kind->place, bank->board, &place);) {
            add_column(trace, arena,
                       (struct signal){kind, kind->place == PLACE_NONE ? signal.index : place, pack,
                                       signal.board});
        }
    }
}

static void write_header(const struct trace *trace)
{
    FILE *out = trace->file.stream;
    fputs(trace->is_vcd ? "$timescale 1 ns $end\n$scope module packsim $end\n" : "time_s", out);
    for (size_t i = 0; i < trace->n_columns; i++) {
        const struct column *column = &trace->columns[i];
        if (trace->is_vcd) {
            fprintf(out, "$var %s s%zu %s $end\n",
                    column->measure == MEASURE_SWITCH ? "wire 1" : "real 64", i,
                    signal_name(column->signal).text);
        } else {
            fprintf(out, ",%s", signal_name(column->signal).text);
        }
    }
    fputs(trace->is_vcd ? "$upscope $end\n$enddefinitions $end\n" : "\n", out);
}

struct trace *trace_open(struct arena *arena, const char *path, const struct bank *bank,
                         const struct signal *reported, size_t n_reported, struct error *err)
{
    struct trace *trace = arena_alloc(arena, sizeof *trace);
    if (!output_open(&trace->file, path, err)) {
        return NULL;
    }
    trace->is_vcd = text_has_suffix(path, ".vcd");
    add_columns(trace, arena, bank, signal_kinds, 0);
    for (int pack = 0; bank->has_dc_bus && pack <= bank->n_packs; pack++) {
        add_columns(trace, arena, bank, bank_signal_kinds, pack);
        add_columns(trace, arena, bank, signal_kinds, pack);
    }
    for (size_t i = 0; i < n_reported; i++) {
        add_column(trace, arena, reported[i]);
    }
    const size_t size = trace->n_columns * sizeof(double);
    trace->written = (struct sample){-1, arena_alloc(arena, size)};
    trace->previous.values = arena_alloc(arena, size);
    trace->present.values = arena_alloc(arena, size);
    trace->previous_is_written = true;
    write_header(trace);
    return trace;
}

static void write_csv_row(const struct trace *trace, const struct sample *sample)
{
    FILE *out = trace->file.stream;
    fprintf(out, "%" PRId64 ".%09" PRId64, sample->time_ns / NS_PER_S, sample->time_ns % NS_PER_S);
    for (size_t i = 0; i < trace->n_columns; i++) {
        fprintf(out, isnan(sample->values[i]) ? "," : ",%.6g", sample->values[i]);
    }
    fputc('\n', out);
}

static void write_vcd_changes(const struct trace *trace, const struct sample *sample)
{
    FILE *out = trace->file.stream;
    if (sample->time_ns != trace->written.time_ns) {
        fprintf(out, "#%" PRId64 "\n", sample->time_ns);
    }
    for (size_t i = 0; i < trace->n_columns; i++) {
        const double value = sample->values[i];
        const double before = trace->written.values[i];
        const bool is_switch = trace->columns[i].measure == MEASURE_SWITCH;
        if (trace->written.time_ns >= 0 && (value == before || (isnan(value) && isnan(before)))) {
            continue;
        }
        if (is_switch && isnan(value)) {
            fprintf(out, "xs%zu\n", i);
        } else {
            fprintf(out, is_switch ? "%.0fs%zu\n" : "r%.6g s%zu\n", value, i);
        }
    }
}

static void write_sample(struct trace *trace, const struct sample *sample)
{
    (trace->is_vcd ? write_vcd_changes : write_csv_row)(trace, sample);
    trace->written.time_ns = sample->time_ns;
    memcpy(trace->written.values, sample->values, trace->n_columns * sizeof(double));
}

double trace_resolution(enum measure measure, double value)
{
    switch (measure) {
    case MEASURE_VOLTAGE:
        return fmax(1e-3, 1e-3 * fabs(value) * (fabs(value) > 5));
    case MEASURE_CURRENT:
        return fmax(1e-2, 5e-3 * fabs(value));
    default:
        return 0.1;
    }
}

static bool differs(const struct trace *trace, const struct sample *a, const struct sample *b)
{
    for (size_t i = 0; i < trace->n_columns; i++) {
        if (!isnan(a->values[i]) != !isnan(b->values[i]) ||
            fabs(a->values[i] - b->values[i]) >
                trace_resolution(trace->columns[i].measure, a->values[i])) {
            return true;
        }
    }
    return false;
}

void trace_sample(struct trace *trace, const struct bank *bank)
{
    const struct sample present = {bank->now_ns, trace->present.values};
    for (size_t i = 0; i < trace->n_columns; i++) {
        present.values[i] =
            signal_read(trace->columns[i].signal, bank) / trace->columns[i].scale + 0.0;
    }
    const bool overdue =
        trace->written.time_ns < 0 || present.time_ns - trace->written.time_ns >= LONGEST_GAP_NS;
    const bool keep = overdue || differs(trace, &trace->written, &present);
    /* Without the instant before a jump, a plot would draw it as a slope and lose its peak. */
    if (keep && !trace->previous_is_written && differs(trace, &trace->previous, &present)) {
        write_sample(trace, &trace->previous);
    }
    if (keep) {
        write_sample(trace, &present);
    }
    trace->present = trace->previous;
    trace->previous = present;
    trace->previous_is_written = present.time_ns == trace->written.time_ns;
}

bool trace_close(struct trace *trace, struct error *err)
{
    if (!trace->previous_is_written) {
        write_sample(trace, &trace->previous);
    }
    return output_commit(&trace->file, err);
}
