#include "sim/bench/signals/signal_names.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/bench/signals/afe_signals.h"
#include "sim/bench/signals/bank_signals.h"
#include "sim/bench/signals/reported.h"
#include "sim/hostport/fields.h"

static struct signal_name with_place(const char *pattern, const char *place, size_t len)
{
    struct signal_name name;
    const char *n = strchr(pattern, 'N');
    if (n == NULL) {
        snprintf(name.text, sizeof name.text, "%s", pattern);
    } else {
        snprintf(name.text, sizeof name.text, "%.*s%.*s%s", (int)(n - pattern), pattern, (int)len,
                 place, n + 1);
    }
    return name;
}

/* Only a signal that has a place has an N to fill in, whatever letters a pin's name has. */
static struct signal_name spell(struct signal signal, const char *place, size_t len)
{
    const char *pattern = signal_pattern(signal);
    return signal.kind->place != PLACE_NONE ? with_place(pattern, place, len)
                                            : with_place("N", pattern, strlen(pattern));
}

static struct signal_name name_on_pack(struct signal signal)
{
    if (signal_is_reported(signal)) {
        const struct field_name field = field_name(signal.index);
        return with_place(REPORTED_PREFIX "N", field.text, strlen(field.text));
    }
    char number[16];
    snprintf(number, sizeof number, "%d", signal.index + 1);
    const char *place = signal.index == INDEX_MIN   ? "min"
                        : signal.index == INDEX_MAX ? "max"
                        : signal.kind->place == PLACE_NTC
                            ? board_sensors(signal.board)->items[signal.index].name
                            : number;
    return spell(signal, place, strlen(place));
}

struct signal_name signal_name(struct signal signal)
{
    const struct signal_name own = name_on_pack(signal);
    char number[16];
    struct signal_name name;
    snprintf(number, sizeof number, "%d", signal.pack);
    snprintf(name.text, sizeof name.text, PACKS_PREFIX "%.3s.%.80s",
             signal.pack > 0            ? number
             : signal.pack == INDEX_MIN ? "min"
             : signal.pack == INDEX_MAX ? "max"
                                        : "*",
             own.text);
    return signal.pack != 0 ? name : own;
}

static bool find_cell(const char *word, enum signal_use use, const struct board *board, int *index,
                      struct location at, struct error *err)
{
    const int n_cells = board != NULL ? board->pack.n_cells : PACK_MAX_CELLS;
    if (*word != '\0' && word[strspn(word, "0123456789.-")] == '\0') {
        char *end = NULL;
        const long cell = strtol(word, &end, 10);
        if (*end != '\0' || cell < 1 || cell > n_cells) {
            return fail_at(err, at, "cell %.20s is not in this pack (use 1..%d)", word, n_cells);
        }
        *index = (int)cell - 1;
        return true;
    }
    static const char *const readable[] = {"last", "min", "max", NULL};
    static const char *const writable[] = {"last", "*", NULL};
    const int choice = choose(word, "cell", use == USE_READ ? readable : writable, at, err);
    if (choice < 0) {
        error_append(err, "; or a number in 1..%d", n_cells);
        return false;
    }
    *index = choice == 0       ? n_cells - 1
             : use != USE_READ ? INDEX_ALL
             : choice == 1     ? INDEX_MIN
                               : INDEX_MAX;
    return true;
}

static bool find_ntc(const char *word, enum signal_use use, const struct board *board, int *index,
                     struct location at, struct error *err)
{
    const char *names[BOARD_MAX_SENSORS + 3] = {0};
    int indices[BOARD_MAX_SENSORS + 2] = {0};
    int count = 0;
    int last_on_cells = -1;
    for (int slot = 0; slot < board_sensors(board)->count; slot++) {
        const struct board_sensor *sensor = &board_sensors(board)->items[slot];
        if (board == NULL || sensor_is_fitted(sensor)) {
            last_on_cells = sensor->place == SENSOR_ON_CELL ? slot : last_on_cells;
            names[count] = sensor->name;
            indices[count++] = slot;
        }
    }
    if (last_on_cells >= 0) {
        names[count] = "last";
        indices[count++] = last_on_cells;
        names[count] = use != USE_READ ? "*" : NULL;
        indices[count] = INDEX_ALL;
    }
    const int choice = choose(word, "NTC", names, at, err);
    *index = choice >= 0 ? indices[choice] : 0;
    return choice >= 0;
}

bool place_find(const char *word, enum place_kind place, enum signal_use use,
                const struct board *board, int *index, struct location at, struct error *err)
{
    return (place == PLACE_CELL ? find_cell : find_ntc)(word, use, board, index, at, err);
}

static bool allows(const struct signal_kind *kind, enum signal_use use)
{
    return use == USE_READ || (use == USE_SET ? kind->set : kind->force) != NULL;
}

static bool wrong_use(const char *name, struct signal found, enum signal_use use,
                      struct location at, struct error *err)
{
    const char *verb = use == USE_SET ? "set" : "forced";
    if (allows(found.kind, use == USE_SET ? USE_FORCE : USE_SET)) {
        return fail_at(err, at, "%s cannot be %s; use \"%s\"", name, verb,
                       use == USE_SET ? "force" : "set");
    }
    error_set(err, at, "%s can only be read; what can be %s:", name, verb);
    FOR_EACH_SIGNAL (signal, signal_kinds, found.board) {
        if (allows(signal.kind, use)) {
            error_append(err, " %s", signal_pattern(signal));
        }
    }
    return false;
}

/* The part of the name that stands where the pattern has its N. */
static const char *place_in(const char *name, const char *pattern, size_t *len)
{
    for (; *pattern != '\0' && *pattern != 'N'; pattern++) {
        if (*pattern == '.') {
            name += strcspn(name, ".");
            name += *name == '.';
        }
    }
    *len = strcspn(name, ".");
    return name;
}

static const struct signal_kind *const lists[] = {signal_kinds, afe_signal_kinds,
                                                  bank_signal_kinds};

/* Leaves any N in the name unread. */
static bool match(const char *name, const struct board *board, struct signal *found)
{
    for (size_t i = 0; i < LENGTH_OF(lists); i++) {
        FOR_EACH_SIGNAL (signal, lists[i], board) {
            size_t len = 0;
            const char *place = place_in(name, signal_pattern(signal), &len);
            if (strcmp(spell(signal, place, len).text, name) == 0) {
                *found = signal;
                return true;
            }
        }
    }
    return false;
}

static bool report_unknown(const char *name, enum signal_use use, const struct board *board,
                           struct location at, struct error *err)
{
    struct suggestion suggestion = {.wrong = name};
    for (size_t i = 0; i < LENGTH_OF(lists); i++) {
        FOR_EACH_SIGNAL (signal, lists[i], board) {
            size_t len = 0;
            const char *place = place_in(name, signal_pattern(signal), &len);
            const bool has_place =
                len > 0 && (place[len] == '.' || strspn(place, "0123456789") == len);
            if (allows(signal.kind, use)) {
                suggest_consider(&suggestion,
                                 spell(signal, has_place ? place : "1", has_place ? len : 1).text);
            }
        }
    }
    suggest_report(&suggestion, "signal", at, err);
    error_append(err, " (see: packsim list signals)");
    return false;
}

bool signal_find(const char *name, enum signal_use use, const struct board *board,
                 struct signal *signal, struct location at, struct error *err)
{
    if (name_is_reported(name)) {
        return reported_find(name, board, signal, at, err) &&
               (use == USE_READ || wrong_use(name, *signal, use, at, err));
    }
    if (!match(name, board, signal)) {
        return report_unknown(name, use, board, at, err);
    }
    if (!allows(signal->kind, use)) {
        return wrong_use(name, *signal, use, at, err);
    }
    size_t len = 0;
    const char *place = place_in(name, signal->kind->name, &len);
    return signal->kind->place == PLACE_NONE ||
           place_find(with_place("N", place, len).text, signal->kind->place, use, board,
                      &signal->index, at, err);
}
