#include "sim/input/suggest.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#define EDIT_COST 3

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

static int replace_cost(char a, char b)
{
    return a == b ? 0 : tolower((unsigned char)a) == tolower((unsigned char)b) ? 1 : EDIT_COST;
}

/* Edit distance in which a swap of neighbours is one edit, and a wrong case less than one. */
static int distance(const char *a, const char *b)
{
    const size_t len_a = strnlen(a, SUGGEST_MAX_NAME - 1);
    const size_t len_b = strnlen(b, SUGGEST_MAX_NAME - 1);
    int cost[SUGGEST_MAX_NAME][SUGGEST_MAX_NAME];
    int last = 0;
    for (size_t i = 0; i <= len_a; i++) {
        for (size_t j = 0; j <= len_b; j++) {
            last = (int)(i + j) * EDIT_COST;
            if (i > 0 && j > 0) {
                last = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + EDIT_COST,
                               cost[i - 1][j - 1] + replace_cost(a[i - 1], b[j - 1]));
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                last = smaller(last, cost[i - 2][j - 2] + EDIT_COST);
            }
            cost[i][j] = last;
        }
    }
    return last;
}

void suggest_consider(struct suggestion *suggestion, const char *name)
{
    int found = distance(suggestion->wrong, name);
    /* "kosun" means kosun-48300, however many letters it lacks. */
    if (strlen(suggestion->wrong) >= 3 && strstr(name, suggestion->wrong) != NULL) {
        found = smaller(found, EDIT_COST + 1);
    }
    if (suggestion->best[0] == '\0' || found < suggestion->distance) {
        snprintf(suggestion->best, sizeof suggestion->best, "%s", name);
        suggestion->distance = found;
    }
}

void suggest_report(const struct suggestion *suggestion, const char *what, struct location at,
                    struct error *err)
{
    error_set(err, at, "unknown %s \"%.200s\"", what, suggestion->wrong);
    if (suggestion->best[0] != '\0') {
        error_append(err, "; did you mean \"%s\"?", suggestion->best);
    }
}

int choose(const char *name, const char *what, const char *const *choices, struct location at,
           struct error *err)
{
    for (int i = 0; choices[i] != NULL; i++) {
        if (strcmp(choices[i], name) == 0) {
            return i;
        }
    }
    struct suggestion suggestion = {.wrong = name};
    for (int i = 0; choices[i] != NULL; i++) {
        suggest_consider(&suggestion, choices[i]);
    }
    suggest_report(&suggestion, what, at, err);
    for (int i = 0; choices[i] != NULL; i++) {
        error_append(err, "%s%s%s", i == 0 ? " (valid: " : ", ", choices[i],
                     choices[i + 1] == NULL ? ")" : "");
    }
    return -1;
}
