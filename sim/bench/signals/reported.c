#include "sim/bench/signals/reported.h"

#include <stdio.h>
#include <string.h>

#include "sim/bench/signals/signal_names.h"
#include "sim/hostport/fields.h"
#include "sim/hostport/view.h"

static double read_field(const struct bench *bench, int field)
{
    return bench->host != NULL ? host_view_read(bench->host, field, bench->now_ns) : NAN;
}

#define KIND(measure)                                                                              \
    [measure] = {"bms", "", {measure, 0, 0}, .read = read_field, .to_read = {NEEDS_HOST_PORT, NULL}}

static const struct signal_kind kinds[] = {
    KIND(MEASURE_COUNT),   KIND(MEASURE_PERCENT), KIND(MEASURE_SWITCH),  KIND(MEASURE_VOLTAGE),
    KIND(MEASURE_CURRENT), KIND(MEASURE_CHARGE),  KIND(MEASURE_CELSIUS),
};

bool name_is_reported(const char *name)
{
    return strncmp(name, REPORTED_PREFIX, strlen(REPORTED_PREFIX)) == 0;
}

bool signal_is_reported(struct signal signal)
{
    return signal.kind->read == read_field;
}

struct signal reported_signal(int field)
{
    return signal_of(&kinds[field_family_of(field)->measure], field);
}

/* These are named as the true signals are, whose lookup knows the board's cells and NTCs. */
static int first_field_of(const char *name)
{
    static const struct {
        const char *pattern;
        int first;
    } placed[] = {{"cell.%*[^.].voltage%n", FIELD_CELL},
                  {"balance.%*[^.]%n", FIELD_BALANCE},
                  {"ntc.%*[^.].temperature%n", FIELD_NTC}};
    for (size_t i = 0; i < LENGTH_OF(placed); i++) {
        int len = 0;
        if (sscanf(name, placed[i].pattern, &len) == 0 && name[len] == '\0') {
            return placed[i].first;
        }
    }
    return -1;
}

_Static_assert(FIELD_CELL + INDEX_MIN == FIELD_CELL_MIN && FIELD_CELL + INDEX_MAX == FIELD_CELL_MAX,
               "a cell's index leads to its field");

static bool find_placed(const char *name, int first, const struct board *board,
                        struct signal *signal, struct location at, struct error *err)
{
    if (!signal_find(name, USE_READ, board, signal, at, err)) {
        return false;
    }
    if (signal->index >= HOST_CELLS && board != NULL) {
        return fail_at(err, at, "no host protocol reports more than %d cells", HOST_CELLS);
    }
    const int field = first + signal->index % HOST_CELLS;
    if (first == FIELD_NTC && field_family_of(field) != field_family_of(first)) {
        return fail_at(err, at, "no host protocol reports %s", name);
    }
    *signal = reported_signal(field);
    return true;
}

bool reported_find(const char *name, const struct board *board, struct signal *signal,
                   struct location at, struct error *err)
{
    const char *rest = name + strlen(REPORTED_PREFIX);
    const int first = first_field_of(rest);
    if (first >= 0) {
        return find_placed(rest, first, board, signal, at, err);
    }
    struct suggestion suggestion = {.wrong = name};
    for (int field = 0; field < HOST_FIELDS; field++) {
        *signal = reported_signal(field);
        const struct signal_name candidate = signal_name(*signal);
        if (strcmp(candidate.text, name) == 0) {
            return true;
        }
        suggest_consider(&suggestion, candidate.text);
    }
    suggest_report(&suggestion, "signal", at, err);
    error_append(err, " (see: packsim list signals)");
    return false;
}
