/* Finds messages and signals by name. Files in use do hold names twice, so that is an error only
 * for those who ask for one. */
#include <string.h>

#include "sim/can/dbc/dbc.h"
#include "sim/input/suggest.h"

struct search {
    struct suggestion suggestion;
    const void *found;
    struct location first, second;
};

static void consider(struct search *search, const void *item, const char *name,
                     const char *long_name, struct location at)
{
    const char *wanted = search->suggestion.wrong;
    if (strcmp(name, wanted) == 0 || (long_name != NULL && strcmp(long_name, wanted) == 0)) {
        *(search->found == NULL ? &search->first : &search->second) = at;
        search->found = item;
    }
}

static const void *conclude(const struct search *search, const char *what, struct location at,
                            struct error *err)
{
    if (search->found == NULL) {
        suggest_report(&search->suggestion, what, at, err);
    } else if (search->second.line != 0) {
        error_set(err, at, "%s has the %s \"%s\" at lines %d and %d; rename one of them",
                  search->first.file, what, search->suggestion.wrong, search->first.line,
                  search->second.line);
        return NULL;
    }
    return search->found;
}

const struct dbc_message *dbc_find_message(const struct dbc *dbc, const char *name,
                                           struct location at, struct error *err)
{
    struct search search = {.suggestion.wrong = name};
    for (size_t i = 0; i < dbc->n_messages; i++) {
        const struct dbc_message *message = &dbc->messages[i];
        consider(&search, message, message->name, message->long_name, message->at);
    }
    for (size_t i = 0; search.found == NULL && i < dbc->n_messages; i++) {
        suggest_consider(&search.suggestion, dbc->messages[i].name);
    }
    return conclude(&search, "CAN message", at, err);
}

static struct search search_signals(const struct dbc_message *message, const char *name)
{
    struct search search = {.suggestion.wrong = name};
    for (size_t i = 0; i < message->n_signals; i++) {
        const struct dbc_signal *signal = &message->signals[i];
        consider(&search, signal, signal->name, signal->long_name, signal->at);
    }
    return search;
}

const struct dbc_signal *dbc_find_signal(const struct dbc_message *message, const char *name,
                                         struct location at, struct error *err)
{
    struct search search = search_signals(message, name);
    for (size_t i = 0; search.found == NULL && i < message->n_signals; i++) {
        suggest_consider(&search.suggestion, message->signals[i].name);
    }
    return conclude(&search, "CAN signal", at, err);
}

bool dbc_has_signal(const struct dbc_message *message, const char *name)
{
    return search_signals(message, name).found != NULL;
}
