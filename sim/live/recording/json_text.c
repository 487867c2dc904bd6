#include "sim/live/recording/json_text.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/files/library.h"
#include "sim/input/text.h"

const char *json_quote(struct arena *arena, const char *text)
{
    const char *printable = text_printable(arena, text);
    char *quoted = arena_alloc(arena, 2 * strlen(printable) + 3);
    char *end = quoted;
    *end++ = '"';
    for (const char *next = printable; *next != '\0'; next++) {
        if (*next == '"' || *next == '\\') {
            *end++ = '\\';
        }
        *end++ = *next;
    }
    *end = '"';
    return quoted;
}

const char *path_from(struct arena *arena, const char *from, const char *to)
{
    char folder[PATH_MAX];
    char target[PATH_MAX];
    if (realpath(path_beside(arena, from, "."), folder) == NULL || realpath(to, target) == NULL) {
        return to;
    }
    const char *base = arena_format(arena, "%s/", strcmp(folder, "/") != 0 ? folder : "");
    size_t shared = 0;
    for (size_t i = 0; base[i] != '\0' && base[i] == target[i]; i++) {
        shared = base[i] == '/' ? i + 1 : shared;
    }
    const char *path = target + shared;
    for (const char *rest = base + shared; *rest != '\0'; rest++) {
        path = *rest == '/' ? arena_format(arena, "../%s", path) : path;
    }
    /* Without a folder, a name could be taken for an id. */
    return arena_format(arena, "%s%s", strchr(path, '/') == NULL ? "./" : "", path);
}

bool name_is_path(const char *name)
{
    return strchr(name, '/') != NULL || text_has_suffix(name, ".json") ||
           text_has_suffix(name, ".dbc");
}

static bool names_file(const struct json *value)
{
    const char *key = value->key != NULL ? value->key : "";
    return strcmp(key, "profile") == 0 ||
           ((strcmp(key, "cell") == 0 || text_has_suffix(key, "dbc")) &&
            name_is_path(value->string));
}

const char *json_text(struct arena *arena, const struct json *value, const char *path)
{
    const char *items = "";
    switch (value->type) {
    case JSON_NULL:
        return "null";
    case JSON_BOOL:
        return value->boolean ? "true" : "false";
    case JSON_NUMBER:
        return value->string;
    case JSON_STRING:
        return json_quote(
            arena, names_file(value)
                       ? path_from(arena, path, path_beside(arena, value->at.file, value->string))
                       : value->string);
    default:
        JSON_FOR_EACH (item, value) {
            const char *key = value->type == JSON_OBJECT
                                  ? arena_format(arena, "%s: ", json_quote(arena, item->key))
                                  : "";
            items = arena_format(arena, "%s%s%s%s", items, item != value->first ? ", " : "", key,
                                 json_text(arena, item, path));
        }
        return arena_format(arena, value->type == JSON_OBJECT ? "{%s}" : "[%s]", items);
    }
}
