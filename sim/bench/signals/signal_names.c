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

static struct signal_name name_on_pack(struct signal signal)
{
    if (signal_is_reported(signal)) {
        const struct field_name field = field_name(signal.index);
        return with_place(REPORTED_PREFIX "N", field.text, strlen(field.text));
    }
    if (signal.kind->place == PLACE_NONE) {
        return with_place("N", signal.kind->name, strlen(signal.kind->name));
    }
    char number[16];
    snprintf(number, sizeof number, "%d", signal.index + 1);
    const char *place = signal.index == INDEX_MIN         ? "min"
                        : signal.index == INDEX_MAX       ? "max"
                        : signal.kind->place == PLACE_NTC ? ntc_names[signal.index]
                                                          : number;
    return with_place(signal.kind->name, place, strlen(place));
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
    const char *names[NTC_SLOTS + 3] = {0};
    int indices[NTC_SLOTS + 2] = {0};
    int count = 0;
    int last_on_cells = -1;
    for (int slot = 0; slot < NTC_SLOTS; slot++) {
        if (board == NULL || board->wiring.ntcs[slot].reader != NTC_NOT_FITTED) {
            last_on_cells = slot < BOARD_MAX_CELL_NTCS ? slot : last_on_cells;
            names[count] = ntc_names[slot];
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

static bool wrong_use(const char *name, const struct signal_kind *found, enum signal_use use,
                      struct location at, struct error *err)
{
    const char *verb = use == USE_SET ? "set" : "forced";
    if (allows(found, use == USE_SET ? USE_FORCE : USE_SET)) {
        return fail_at(err, at, "%s cannot be %s; use \"%s\"", name, verb,
                       use == USE_SET ? "force" : "set");
    }
    error_set(err, at, "%s can only be read; what can be %s:", name, verb);
    for (const struct signal_kind *kind = signal_kinds; kind->name != NULL; kind++) {
        if (allows(kind, use)) {
            error_append(err, " %s", kind->name);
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

/* These have no N. */
static const struct signal_kind *const plain_lists[] = {afe_signal_kinds, bank_signal_kinds};

static const struct signal_kind *find_plain(const char *name)
{
    for (size_t i = 0; i < LENGTH_OF(plain_lists); i++) {
        for (const struct signal_kind *kind = plain_lists[i]; kind->name != NULL; kind++) {
            if (strcmp(kind->name, name) == 0) {
                return kind;
            }
        }
    }
    return NULL;
}

static void suggest_plain(struct suggestion *suggestion, enum signal_use use)
{
    for (size_t i = 0; i < LENGTH_OF(plain_lists); i++) {
        for (const struct signal_kind *kind = plain_lists[i]; kind->name != NULL; kind++) {
            if (allows(kind, use)) {
                suggest_consider(suggestion, kind->name);
            }
        }
    }
}

bool signal_find(const char *name, enum signal_use use, const struct board *board,
                 struct signal *signal, struct location at, struct error *err)
{
    if (name_is_reported(name)) {
        return reported_find(name, board, signal, at, err) &&
               (use == USE_READ || wrong_use(name, signal->kind, use, at, err));
    }
    const struct signal_kind *plain = find_plain(name);
    if (plain != NULL) {
        *signal = signal_of(plain, plain->pin);
        return allows(plain, use) || wrong_use(name, plain, use, at, err);
    }
    size_t len = 0;
    for (const struct signal_kind *kind = signal_kinds; kind->name != NULL; kind++) {
        const char *place = place_in(name, kind->name, &len);
        if (strcmp(with_place(kind->name, place, len).text, name) != 0) {
            continue;
        }
        *signal = signal_of(kind, kind->pin);
        if (!allows(kind, use)) {
            return wrong_use(name, kind, use, at, err);
        }
        return kind->place == PLACE_NONE ||
               place_find(with_place("N", place, len).text, kind->place, use, board, &signal->index,
                          at, err);
    }
    struct suggestion suggestion = {.wrong = name};
    for (const struct signal_kind *kind = signal_kinds; kind->name != NULL; kind++) {
        const char *place = place_in(name, kind->name, &len);
        const bool has_place = len > 0 && (place[len] == '.' || strspn(place, "0123456789") == len);
        if (allows(kind, use)) {
            suggest_consider(
                &suggestion,
                with_place(kind->name, has_place ? place : "1", has_place ? len : 1).text);
        }
    }
    suggest_plain(&suggestion, use);
    suggest_report(&suggestion, "signal", at, err);
    error_append(err, " (see: packsim list signals)");
    return false;
}
