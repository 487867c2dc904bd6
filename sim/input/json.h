/* JSON documents whose values know where they stand in the file. Comments are allowed; duplicate
 * keys and text after the document are not. */
#ifndef SIM_INPUT_JSON_H
#define SIM_INPUT_JSON_H

#include "sim/input/arena.h"
#include "sim/input/error.h"

#define JSON_MAX_BYTES ((size_t)8 << 20)
#define JSON_MAX_DEPTH 64
#define JSON_MAX_KEYS  1024 /* in one object */

#define JSON_DUPLICATE_KEY "duplicate key \"%s\" (first at line %d); keep one of them"

enum json_type { JSON_NULL, JSON_BOOL, JSON_NUMBER, JSON_STRING, JSON_ARRAY, JSON_OBJECT };

struct json {
    enum json_type type;
    struct location at;
    const char *key; /* in an object */
    struct location key_at;
    bool boolean;
    double number;      /* finite */
    const char *string; /* a string's UTF-8, or a number as it was written */
    bool verbatim;      /* the string stands in the file character for character */
    size_t count;       /* members or items */
    const struct json *first;
    const struct json *next;
};

#define JSON_FOR_EACH(item, parent)                                                                \
    for (const struct json *(item) = (parent)->first; (item) != NULL; (item) = (item)->next)

/* The document lives in the arena. NULL on failure. */
const struct json *json_load(struct arena *arena, const char *path, struct error *err);
const struct json *json_parse(struct arena *arena, const char *path, const char *utf8,
                              struct error *err);

/* NULL if the key is absent. */
const struct json *json_get(const struct json *object, const char *key);
/* NULL, with an error, if the key is absent or its value has another type. */
const struct json *json_require(const struct json *object, const char *key, enum json_type type,
                                struct error *err);
bool json_check_type(const struct json *value, enum json_type type, struct error *err);
/* Checks that the value is an object and has no key outside the list, which NULL ends. */
bool json_check_keys(const struct json *object, const char *const *keys, struct error *err);
/* Checks that the object does not have this key yet. */
bool json_check_new_key(const struct json *object, const char *key, struct location at,
                        struct error *err);
/* The index of a string value in a list that NULL ends; -1, with an error, if it is not there. */
int json_choice(const struct json *value, const char *what, const char *const *choices,
                struct error *err);

#endif
