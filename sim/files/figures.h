/* A board's figures by dotted name: what its file states and scenarios read as spec.*. */
#ifndef SIM_FILES_FIGURES_H
#define SIM_FILES_FIGURES_H

#include "sim/input/json.h"
#include "sim/input/units.h"

struct figure {
    const char *name;
    enum measure measure;
    double value;
    const char *word; /* instead of a value, for a key that takes text */
    bool assumed;     /* marked "?": the maker's sheet lacks it */
    struct location at;
};

struct figures {
    struct figure *items;
    size_t count;
};

/* Adds an object's keys, nested or dotted. They replace earlier ones; null removes a key or group.
 */
bool figures_merge(struct figures *figures, struct arena *arena, const struct json *object,
                   struct error *err);

/* Fills in defaults, and checks that the figures are whole and agree. `at` is the board's file. */
bool figures_complete(struct figures *figures, struct arena *arena, struct location at,
                      struct error *err);

/* NULL if the board lacks it. */
const struct figure *figures_find(const struct figures *figures, const char *name);
/* 0 if the board lacks it. */
double figures_value(const struct figures *figures, const char *name);
/* Whether a key or group is there and not switched off. */
bool figures_have(const struct figures *figures, const char *name);

/* The text of packsim_factory_page(). */
const char *figures_factory_page(const struct figures *figures, struct arena *arena);

#endif
