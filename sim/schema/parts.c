#include "sim/schema/parts.h"

#include <assert.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define HAS_PLACEHOLDER "[$][{]"

struct schema schema_begin(const struct library *library, const char *title, bool in_scenario)
{
    struct schema schema = {
        .library = library, .definitions = cJSON_CreateObject(), .in_scenario = in_scenario};
    schema.root = schema_node(
        &schema, "{'$schema': 'http://json-schema.org/draft-07/schema#', 'title': '%s'}", title);
    return schema;
}

bool schema_finish(struct schema *schema, FILE *out)
{
    cJSON_AddItemToObject(schema->root, "definitions", schema->definitions);
    char *text = cJSON_Print(schema->root);
    const bool whole = text != NULL;
    if (whole) {
        fprintf(out, "%s\n", text);
    }
    cJSON_free(text);
    cJSON_Delete(schema->root);
    arena_free(&schema->arena);
    return whole;
}

cJSON *schema_node(struct schema *schema, const char *format, ...)
{
    enum { MAX_TEXT = 512 };
    char *text = arena_alloc(&schema->arena, MAX_TEXT);
    va_list args;
    va_start(args, format);
    vsnprintf(text, MAX_TEXT, format, args);
    va_end(args);
    for (char *quote = text; (quote = strchr(quote, '\'')) != NULL;) {
        *quote = '"';
    }
    cJSON *node = cJSON_Parse(text);
    assert(node != NULL);
    return node;
}

cJSON *schema_object(cJSON *parent, const char *key)
{
    cJSON *member = cJSON_GetObjectItemCaseSensitive(parent, key);
    return member != NULL ? member : cJSON_AddObjectToObject(parent, key);
}

void schema_append(cJSON *parent, const char *key, cJSON *item)
{
    cJSON *member = cJSON_GetObjectItemCaseSensitive(parent, key);
    cJSON_AddItemToArray(member != NULL ? member : cJSON_AddArrayToObject(parent, key), item);
}

void schema_describe(cJSON *node, const char *description)
{
    cJSON_AddStringToObject(node, "description", description);
}

cJSON *schema_close(const struct schema *schema, cJSON *node)
{
    if (!cJSON_HasObjectItem(node, "type")) {
        cJSON_AddStringToObject(node, "type", "object");
    }
    cJSON_AddFalseToObject(node, "additionalProperties");
    if (schema->in_scenario) {
        schema_object(schema_object(node, "patternProperties"), HAS_PLACEHOLDER);
    }
    return node;
}

void schema_add_property(cJSON *node, const char *key, cJSON *value)
{
    cJSON_AddItemToObject(schema_object(node, "properties"), key, value);
}

cJSON *schema_choice(struct schema *schema, const char *const *words)
{
    cJSON *listed = cJSON_CreateObject();
    for (; *words != NULL; words++) {
        schema_append(listed, "enum", cJSON_CreateString(*words));
    }
    if (!schema->in_scenario) {
        return listed;
    }
    cJSON *node = cJSON_CreateObject();
    schema_append(node, "anyOf", listed);
    schema_append(node, "anyOf",
                  schema_node(schema, "{'type': 'string', 'pattern': '" HAS_PLACEHOLDER "'}"));
    return node;
}

cJSON *schema_id(struct schema *schema, const char *kind)
{
    cJSON *node = schema_node(schema, "{'type': 'string', 'description': 'a %s id or file'}", kind);
    const struct path_list ids = library_ids(schema->library, &schema->arena, kind);
    for (size_t i = 0; i < ids.count; i++) {
        schema_append(node, "examples", cJSON_CreateString(ids.paths[i]));
    }
    return node;
}
