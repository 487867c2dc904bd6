/* Builds the document. cJSON keeps no positions and accepts duplicate keys and trailing text, so
 * the brackets and commas are followed here, and cJSON decodes each string and number. */
#include <cjson/cJSON.h>
#include <math.h>
#include <string.h>

#include "sim/input/json.h"
#include "sim/input/json_tokens.h"

struct parser {
    struct arena *arena;
    struct text_cursor cursor;
    struct json_token token;
    struct error *err;
};

static bool parse_value(struct parser *parser, struct json *value, int depth);

static bool advance(struct parser *parser)
{
    return json_next_token(&parser->cursor, &parser->token, parser->err);
}

static bool expected(const struct parser *parser, const char *what)
{
    const struct json_token *token = &parser->token;
    if (token->len == 0) {
        return fail_at(parser->err, token->at, "the file ends where %s should follow", what);
    }
    return fail_at(parser->err, token->at, "expected %s before %.*s", what,
                   (int)(token->len < 40 ? token->len : 40), token->start);
}

static bool parse_scalar(struct parser *parser, struct json *value)
{
    const struct json_token *token = &parser->token;
    cJSON *item = cJSON_ParseWithLength(token->start, token->len);
    if (item == NULL) {
        return fail_at(parser->err, token->at,
                       "this value cannot be decoded; check its \\u escapes");
    }
    if (cJSON_IsString(item)) {
        value->type = JSON_STRING;
        value->string = arena_format(parser->arena, "%s", item->valuestring);
        value->verbatim = memchr(token->start, '\\', token->len) == NULL;
    } else if (cJSON_IsNumber(item)) {
        value->type = JSON_NUMBER;
        value->number = item->valuedouble;
        value->string = arena_strndup(parser->arena, token->start, token->len);
    } else {
        value->type = cJSON_IsNull(item) ? JSON_NULL : JSON_BOOL;
        value->boolean = cJSON_IsTrue(item);
    }
    cJSON_Delete(item);
    /* cJSON reads only the first 63 characters of a number. */
    if (value->type == JSON_NUMBER && (token->len > 63 || !isfinite(value->number))) {
        return fail_at(parser->err, token->at, "this number is too large or too long");
    }
    return advance(parser);
}

static bool parse_key(struct parser *parser, const struct json *object, struct json *member)
{
    struct json key = {.string = ""};
    member->key_at = parser->token.at;
    if (*parser->token.start != '"') {
        return expected(parser, "a key in double quotes");
    }
    if (!parse_scalar(parser, &key) ||
        !json_check_new_key(object, key.string, member->key_at, parser->err)) {
        return false;
    }
    if (object->count == JSON_MAX_KEYS) {
        return fail_at(parser->err, member->key_at, "an object may have at most %d keys",
                       JSON_MAX_KEYS);
    }
    member->key = key.string;
    return *parser->token.start == ':' ? advance(parser) : expected(parser, "':'");
}

static bool parse_comma(struct parser *parser, char closer)
{
    const struct location comma = parser->token.at;
    if (*parser->token.start != ',') {
        return expected(parser, closer == '}' ? "',' or '}'" : "',' or ']'");
    }
    if (!advance(parser)) {
        return false;
    }
    return *parser->token.start != closer ||
           fail_at(parser->err, comma, "JSON allows no comma before '%c'; remove it", closer);
}

static bool parse_container(struct parser *parser, struct json *container, int depth)
{
    const bool is_object = *parser->token.start == '{';
    const char closer = is_object ? '}' : ']';
    container->type = is_object ? JSON_OBJECT : JSON_ARRAY;
    if (depth == JSON_MAX_DEPTH) {
        return fail_at(parser->err, container->at, "brackets nest deeper than %d levels",
                       JSON_MAX_DEPTH);
    }
    if (!advance(parser)) {
        return false;
    }
    for (const struct json **tail = &container->first; *parser->token.start != closer;) {
        struct json *child = arena_alloc(parser->arena, sizeof *child);
        if ((container->count > 0 && !parse_comma(parser, closer)) ||
            (is_object && !parse_key(parser, container, child)) ||
            !parse_value(parser, child, depth + 1)) {
            return false;
        }
        *tail = child;
        tail = &child->next;
        container->count++;
    }
    return advance(parser);
}

static bool parse_value(struct parser *parser, struct json *value, int depth)
{
    const char first = *parser->token.start;
    value->at = parser->token.at;
    if (first == '{' || first == '[') {
        return parse_container(parser, value, depth);
    }
    if (first == '\0' || strchr(",:]}", first) != NULL) {
        return expected(parser, "a value");
    }
    return parse_scalar(parser, value);
}

const struct json *json_parse(struct arena *arena, const char *path, const char *utf8,
                              struct error *err)
{
    struct parser parser = {
        .arena = arena, .cursor = {utf8, {arena_format(arena, "%s", path), 1, 1}}, .err = err};
    struct json *root = arena_alloc(arena, sizeof *root);
    if (!advance(&parser) || !parse_value(&parser, root, 0)) {
        return NULL;
    }
    if (parser.token.len > 0) {
        error_set(err, parser.token.at,
                  "text follows the end of the document; remove it, or check the brackets above");
        return NULL;
    }
    return root;
}

const struct json *json_load(struct arena *arena, const char *path, struct error *err)
{
    const char *text = text_load(arena, path, JSON_MAX_BYTES, err);
    return text != NULL ? json_parse(arena, path, text, err) : NULL;
}
