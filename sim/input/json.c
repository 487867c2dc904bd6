/* Looking things up in a parsed document. */
#include "sim/input/json.h"

#include <string.h>

#include "sim/input/suggest.h"

const struct json *json_get(const struct json *object, const char *key)
{
    JSON_FOR_EACH (member, object) {
        if (member->key != NULL && strcmp(member->key, key) == 0) {
            return member;
        }
    }
    return NULL;
}

const struct json *json_require(const struct json *object, const char *key, enum json_type type,
                                struct error *err)
{
    const struct json *value = json_get(object, key);
    if (value == NULL) {
        error_set(err, object->at, "\"%s\" is missing here; add it", key);
        return NULL;
    }
    return json_check_type(value, type, err) ? value : NULL;
}

bool json_check_type(const struct json *value, enum json_type type, struct error *err)
{
    static const char *const names[] = {
        [JSON_NULL] = "null",          [JSON_BOOL] = "true or false",
        [JSON_NUMBER] = "a number",    [JSON_STRING] = "text in quotes",
        [JSON_ARRAY] = "a list [...]", [JSON_OBJECT] = "an object {...}",
    };
    if (value->type == type) {
        return true;
    }
    if (value->key != NULL) {
        return fail_at(err, value->at, "\"%s\" must be %s, not %s", value->key, names[type],
                       names[value->type]);
    }
    return fail_at(err, value->at, "expected %s, not %s", names[type], names[value->type]);
}

bool json_check_keys(const struct json *object, const char *const *keys, struct error *err)
{
    if (!json_check_type(object, JSON_OBJECT, err)) {
        return false;
    }
    JSON_FOR_EACH (member, object) {
        if (choose(member->key, "key", keys, member->key_at, err) < 0) {
            return false;
        }
    }
    return true;
}

bool json_check_new_key(const struct json *object, const char *key, struct location at,
                        struct error *err)
{
    const struct json *earlier = json_get(object, key);
    return earlier == NULL || fail_at(err, at, JSON_DUPLICATE_KEY, key, earlier->key_at.line);
}

int json_choice(const struct json *value, const char *what, const char *const *choices,
                struct error *err)
{
    if (!json_check_type(value, JSON_STRING, err)) {
        return -1;
    }
    return choose(value->string, what, choices, value->at, err);
}
