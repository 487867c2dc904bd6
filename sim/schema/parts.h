/* What the two schemas are built from. A node belongs to the parent that it is added to. */
#ifndef SIM_SCHEMA_PARTS_H
#define SIM_SCHEMA_PARTS_H

#include <cjson/cJSON.h>
#include <stdio.h>

#include "sim/files/library.h"

struct schema {
    struct arena arena;
    const struct library *library;
    cJSON *root;
    cJSON *definitions;
    bool in_scenario; /* where any string or key may hold a ${name} of the matrix */
};

struct schema schema_begin(const struct library *library, const char *title, bool in_scenario);
/* Writes and frees it. */
bool schema_finish(struct schema *schema, FILE *out);

/* Parses JSON that is written with ' for ". */
__attribute__((format(printf, 2, 3))) cJSON *schema_node(struct schema *schema, const char *format,
                                                         ...);
/* The member of that name, which is created as an object or an array if it is not there. */
cJSON *schema_object(cJSON *parent, const char *key);
void schema_append(cJSON *parent, const char *key, cJSON *item);
void schema_describe(cJSON *node, const char *description);

/* Makes node an object that takes only the properties added to it. */
cJSON *schema_close(const struct schema *schema, cJSON *node);
void schema_add_property(cJSON *node, const char *key, cJSON *value);
/* One of these words, which NULL ends. */
cJSON *schema_choice(struct schema *schema, const char *const *words);
/* Any text, with the ids of a kind in the library as suggestions. */
cJSON *schema_id(struct schema *schema, const char *kind);

/* Adds every board key and group to a closed object, nested and dotted. */
void schema_add_board_keys(struct schema *schema, cJSON *node);

#endif
