#include "sim/report/json/fields.h"

#include <math.h>
#include <stdlib.h>

#include "sim/input/text.h"

const struct json *report_load(struct arena *arena, const char *path, int format, const char *list,
                               const char *command, struct error *err)
{
    const struct json *root = json_load(arena, path, err);
    if (root == NULL || !json_check_type(root, JSON_OBJECT, err)) {
        return NULL;
    }
    const struct json *stated = json_get(root, "format");
    if (stated == NULL || stated->number != format || json_get(root, list) == NULL) {
        error_set(
            err, root->at,
            "this is not a report of packsim %s in format %d; write one with: packsim %s --json",
            command, format, command);
        return NULL;
    }
    return json_check_type(json_get(root, list), JSON_ARRAY, err) ? root : NULL;
}

bool report_whole(const struct json *value, double least, double most, uint64_t *whole,
                  struct error *err)
{
    if (value == NULL || !json_check_type(value, JSON_NUMBER, err)) {
        return false;
    }
    if (value->number < least || value->number > most || value->number != floor(value->number)) {
        return fail_at(err, value->at, "this must be a whole number in %.0f..%.0f", least, most);
    }
    *whole = (uint64_t)value->number;
    return true;
}

bool report_count(const struct json *object, const char *key, double least, double most,
                  uint64_t *count, struct error *err)
{
    return report_whole(json_require(object, key, JSON_NUMBER, err), least, most, count, err);
}

bool report_seed(const struct json *root, uint64_t *seed, struct error *err)
{
    const struct json *value = json_require(root, "seed", JSON_NUMBER, err);
    /* From its digits, since a double does not hold every seed. */
    *seed = value != NULL ? strtoull(value->string, NULL, 10) : 0;
    return value != NULL;
}

bool report_text(const struct json *object, const char *key, const char **text, struct arena *arena,
                 struct error *err)
{
    const struct json *value = json_require(object, key, JSON_STRING, err);
    *text = value != NULL ? text_printable(arena, value->string) : NULL;
    return value != NULL;
}

bool report_optional_text(const struct json *object, const char *key, const char **text,
                          struct arena *arena, struct error *err)
{
    return json_get(object, key) == NULL || report_text(object, key, text, arena, err);
}

bool report_optional_reasons(const struct json *object, const char *key, struct reasons *reasons,
                             struct arena *arena, struct error *err)
{
    const struct json *list = json_get(object, key);
    if (list == NULL || !json_check_type(list, JSON_ARRAY, err)) {
        return list == NULL;
    }
    JSON_FOR_EACH (item, list) {
        if (!json_check_type(item, JSON_STRING, err)) {
            return false;
        }
        reasons_add(reasons, text_printable(arena, item->string), arena);
    }
    return true;
}
