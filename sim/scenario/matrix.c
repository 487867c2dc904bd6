#include "sim/scenario/matrix.h"

#include <string.h>

#include "sim/input/suggest.h"
#include "sim/input/text.h"

#define MAX_EXPANDED 4096

struct binding {
    const char *name;
    const char *text;
};

struct expansion {
    struct arena *arena;
    const struct json *matrix;
    struct binding *bindings;
    size_t count;
    struct error *err;
    char text[MAX_EXPANDED]; /* the one being put together */
    size_t len;
    size_t total_len;
};

static const char *scalar_text(const struct json *value)
{
    return value->type == JSON_BOOL ? value->boolean ? "on" : "off" : value->string;
}

static bool check_value(const struct json *value, struct error *err)
{
    if (value->type != JSON_OBJECT || value->count == 0) {
        return scalar_text(value) != NULL ||
               fail_at(err, value->at, "a matrix value is text, a number, or an object of these");
    }
    JSON_FOR_EACH (field, value) {
        if (scalar_text(field) == NULL) {
            return fail_at(err, field->at, "a field of a matrix value is text or a number");
        }
    }
    return true;
}

size_t matrix_count(const struct json *scenario, struct error *err)
{
    const struct json *matrix = json_get(scenario, "matrix");
    if (matrix == NULL) {
        return 1;
    }
    if (!json_check_type(matrix, JSON_OBJECT, err)) {
        return 0;
    }
    size_t count = matrix->count > 0;
    JSON_FOR_EACH (axis, matrix) {
        if (!json_check_type(axis, JSON_ARRAY, err)) {
            return 0;
        }
        JSON_FOR_EACH (value, axis) {
            if (!check_value(value, err)) {
                return 0;
            }
        }
        count *= axis->count;
        if (count > MATRIX_MAX_COMBINATIONS) {
            error_set(err, axis->at, "the matrix has more than %d combinations; split it",
                      MATRIX_MAX_COMBINATIONS);
            return 0;
        }
    }
    if (count == 0) {
        error_set(err, matrix->at,
                  "the matrix is empty, so nothing would run; give each name at least one value");
    }
    return count;
}

/* The last axis changes fastest, as in nested loops. */
static const struct json *value_of(const struct json *axis, size_t combination)
{
    for (const struct json *after = axis->next; after != NULL; after = after->next) {
        combination /= after->count;
    }
    const struct json *value = axis->first;
    for (size_t i = combination % axis->count; i > 0; i--) {
        value = value->next;
    }
    return value;
}

static const struct json *first_axis(const struct json *scenario)
{
    const struct json *matrix = json_get(scenario, "matrix");
    return matrix != NULL ? matrix->first : NULL;
}

static const char *title_of(const struct json *value)
{
    return scalar_text(value->first != NULL ? value->first : value);
}

const char *matrix_label(struct arena *arena, const struct json *scenario, size_t combination)
{
    const char *label = "";
    for (const struct json *axis = first_axis(scenario); axis != NULL; axis = axis->next) {
        label = arena_format(arena, "%s, %s=%s", label, axis->key,
                             title_of(value_of(axis, combination)));
    }
    return label;
}

static const char *look_up(const struct expansion *expansion, const char *name, size_t len,
                           struct location at)
{
    for (size_t i = 0; i < expansion->count; i++) {
        if (text_is(name, len, expansion->bindings[i].name)) {
            return expansion->bindings[i].text;
        }
    }
    struct suggestion suggestion = {.wrong = arena_strndup(expansion->arena, name, len)};
    for (size_t i = 0; i < expansion->count; i++) {
        suggest_consider(&suggestion, expansion->bindings[i].name);
    }
    suggest_report(&suggestion, "matrix name", at, expansion->err);
    return NULL;
}

static bool append(struct expansion *expansion, const char *text, size_t len, struct location at)
{
    if (expansion->len + len > MAX_EXPANDED) {
        return fail_at(expansion->err, at,
                       "with its matrix values this text is longer than %d characters",
                       MAX_EXPANDED);
    }
    expansion->total_len += len;
    memcpy(expansion->text + expansion->len, text, len);
    expansion->len += len;
    return expansion->total_len <= JSON_MAX_BYTES ||
           fail_at(
               expansion->err, at,
               "with its matrix values the scenario is larger than the limit of %zu MB; split it",
               JSON_MAX_BYTES >> 20);
}

static bool substitute(struct expansion *expansion, const char **text, struct location at)
{
    const char *rest = *text;
    if (rest == NULL || strstr(rest, "${") == NULL) {
        return true;
    }
    expansion->len = 0;
    for (const char *open = NULL; (open = strstr(rest, "${")) != NULL;) {
        const char *close = strchr(open, '}');
        if (close == NULL) {
            return fail_at(expansion->err, at, "\"${\" has no closing \"}\"");
        }
        const char *value = look_up(expansion, open + 2, (size_t)(close - open - 2), at);
        if (value == NULL || !append(expansion, rest, (size_t)(open - rest), at) ||
            !append(expansion, value, strlen(value), at)) {
            return false;
        }
        rest = close + 1;
    }
    if (!append(expansion, rest, strlen(rest), at)) {
        return false;
    }
    *text = arena_strndup(expansion->arena, expansion->text, expansion->len);
    return true;
}

static struct json *expand(struct expansion *expansion, const struct json *value)
{
    struct json *copy = arena_alloc(expansion->arena, sizeof *copy);
    *copy = *value;
    copy->next = NULL;
    /* Copying every value for every combination would take quadratic time. */
    if (value == expansion->matrix) {
        return copy;
    }
    copy->first = NULL;
    if (!substitute(expansion, &copy->key, copy->key_at) ||
        !substitute(expansion, &copy->string, copy->at)) {
        return NULL;
    }
    copy->verbatim = value->verbatim && copy->string == value->string;
    const struct json **tail = &copy->first;
    JSON_FOR_EACH (child, value) {
        struct json *expanded = expand(expansion, child);
        if (expanded == NULL ||
            (child->key != NULL &&
             !json_check_new_key(copy, expanded->key, child->key_at, expansion->err))) {
            return NULL;
        }
        *tail = expanded;
        tail = &expanded->next;
    }
    return copy;
}

const struct json *matrix_expand(struct arena *arena, const struct json *scenario,
                                 size_t combination, const struct json *part, struct error *err)
{
    struct expansion expansion = {
        .arena = arena, .matrix = json_get(scenario, "matrix"), .err = err};
    for (const struct json *axis = first_axis(scenario); axis != NULL; axis = axis->next) {
        const struct json *value = value_of(axis, combination);
        *ARENA_APPEND(arena, expansion.bindings, expansion.count) =
            (struct binding){axis->key, title_of(value)};
        JSON_FOR_EACH (field, value) {
            *ARENA_APPEND(arena, expansion.bindings, expansion.count) = (struct binding){
                arena_format(arena, "%s.%s", axis->key, field->key), scalar_text(field)};
        }
    }
    return expansion.count > 0 ? expand(&expansion, part) : part;
}
