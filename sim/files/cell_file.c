/* Reads a cell file: its labels, the file it is based on, and how it is scaled. */
#include "sim/files/cell_file.h"

#include <math.h>
#include <string.h>

#include "sim/files/cell_sections.h"
#include "sim/files/library.h"

#define MAX_BASES 8

static bool read_text(const struct json *root, const char *key, char out[CELL_MAX_TEXT],
                      struct error *err)
{
    const struct json *text = json_require(root, key, JSON_STRING, err);
    if (text == NULL) {
        return false;
    }
    const size_t len = strlen(text->string);
    if (len >= CELL_MAX_TEXT) {
        return fail_at(err, text->at, "\"%s\" has %zu bytes; shorten it to %d", key, len,
                       CELL_MAX_TEXT - 1);
    }
    memcpy(out, text->string, len + 1);
    return true;
}

static bool read_labels(const struct json *root, struct cell_type *type, struct error *err)
{
    const struct json *estimate = json_require(root, "estimate", JSON_BOOL, err);
    if (estimate == NULL) {
        return false;
    }
    type->estimate = estimate->boolean;
    return read_text(root, "description", type->description, err) &&
           (json_get(root, "credit") == NULL || read_text(root, "credit", type->credit, err));
}

/* The format comes first, since a later one would have keys that this one does not know. */
static bool check_format(const struct json *root, struct error *err)
{
    static const char *const keys[] = {"format",      "description", "credit",
                                       "estimate",    "based_on",    "ocv",
                                       "capacity_ah", "spread",      "resistance_factor",
                                       "impedance",   "thermal",     "self_discharge",
                                       "parallel",    "fade",        "runaway",
                                       NULL};
    if (!json_check_type(root, JSON_OBJECT, err)) {
        return false;
    }
    const struct json *format = json_get(root, "format");
    if (format != NULL && format->type == JSON_NUMBER && format->number != 1) {
        return fail_at(err, format->at, "this packsim reads cell files of format 1, not %.40s",
                       format->string);
    }
    return json_check_keys(root, keys, err) &&
           json_require(root, "format", JSON_NUMBER, err) != NULL;
}

static bool load(struct arena *arena, const char *path, int depth, struct cell_type *type,
                 struct error *err);

/* A name without a folder or a dot is a shipped cell's id. */
static const char *find_base(struct arena *arena, const char *path, const struct json *name,
                             struct error *err)
{
    if (strpbrk(name->string, "/.") != NULL) {
        return path_beside(arena, path, name->string);
    }
    struct library library;
    return library_locate(&library, arena, err)
               ? library_find(&library, arena, "cell", name->string, name->at, err)
               : NULL;
}

static bool load_base(struct arena *arena, const char *path, const struct json *name, int depth,
                      struct cell_type *type, struct error *err)
{
    if (!json_check_type(name, JSON_STRING, err)) {
        return false;
    }
    if (depth == MAX_BASES) {
        return fail_at(err, name->at, "\"based_on\" goes more than %d files deep; is it a circle?",
                       MAX_BASES);
    }
    const char *base = find_base(arena, path, name, err);
    if (base == NULL) {
        return false;
    }
    if (load(arena, base, depth + 1, type, err)) {
        return true;
    }
    if (depth == 0) {
        error_append(err, " (reached from \"based_on\" at %s:%d:%d)", path, name->at.line,
                     name->at.column);
    }
    return false;
}

static bool apply_factors(const struct json *root, struct cell_type *type, struct error *err)
{
    double factor = 1;
    double parallel = 1;
    if (!cell_read_optional(root, (struct cell_key){"resistance_factor", 0.01, 100}, &factor,
                            err) ||
        !cell_read_optional(root, (struct cell_key){"parallel", 1, 1000}, &parallel, err)) {
        return false;
    }
    if (parallel != floor(parallel)) {
        return fail_at(err, json_get(root, "parallel")->at, "\"parallel\" must be a whole number");
    }
    cell_type_scale_resistance(type, factor);
    cell_type_parallel(type, (int)parallel);
    return true;
}

static bool load(struct arena *arena, const char *path, int depth, struct cell_type *type,
                 struct error *err)
{
    const struct cell_key capacity = {"capacity_ah", 0.01, 1e4};
    const struct json *root = json_load(arena, path, err);
    if (root == NULL || !check_format(root, err)) {
        return false;
    }
    const struct json *base = json_get(root, "based_on");
    *type = (struct cell_type){0};
    if (base != NULL ? !load_base(arena, path, base, depth, type, err)
                     : json_require(root, capacity.key, JSON_NUMBER, err) == NULL) {
        return false;
    }
    double capacity_ah = type->capacity_ah;
    if (!cell_read_optional(root, capacity, &capacity_ah, err)) {
        return false;
    }
    if (base != NULL) {
        cell_type_resize(type, capacity_ah);
    }
    type->capacity_ah = capacity_ah;
    return read_labels(root, type, err) && cell_read_sections(root, type, err) &&
           apply_factors(root, type, err) && cell_check_lead(root, type, err);
}

bool cell_file_load(const char *path, struct cell_type *out, struct error *err)
{
    struct arena arena = {0};
    const bool ok = load(&arena, path, 0, out, err);
    arena_free(&arena);
    return ok;
}
