/* Finds the valid name that is nearest to a wrong one. */
#ifndef SIM_INPUT_SUGGEST_H
#define SIM_INPUT_SUGGEST_H

#include "sim/input/error.h"

#define SUGGEST_MAX_NAME    100
#define SUGGEST_MAX_CHOICES 64 /* room enough for a list of names that is built on the stack */

/* Set wrong and leave the rest zero. */
struct suggestion {
    const char *wrong;
    char best[SUGGEST_MAX_NAME];
    int distance;
};

void suggest_consider(struct suggestion *suggestion, const char *name);

/* Writes: unknown WHAT "wrong"; did you mean "best"? */
void suggest_report(const struct suggestion *suggestion, const char *what, struct location at,
                    struct error *err);

/* The index of name in a list that NULL ends. Otherwise -1, and an error with the choices. */
int choose(const char *name, const char *what, const char *const *choices, struct location at,
           struct error *err);

#endif
