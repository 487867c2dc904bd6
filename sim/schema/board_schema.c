/* The schema of a board file. Each key and group is one definition, since it may be reached by any
 * mix of nesting and dots. */
#include <string.h>

#include "models/afe/afe.h"
#include "sim/files/afe_options.h"
#include "sim/files/board_keys.h"
#include "sim/files/choices.h"
#include "sim/schema/parts.h"
#include "sim/schema/schema.h"

static cJSON *word_node(struct schema *schema, const char *name)
{
    cJSON *node = schema_node(schema, "{'type': ['string', 'null']}");
    const char *kind = strcmp(name, "cell") == 0      ? "cell"
                       : strcmp(name, "can.dbc") == 0 ? "dbc"
                                                      : NULL;
    if (kind != NULL) {
        cJSON *id = schema_id(schema, kind);
        cJSON_AddItemToObject(node, "examples", cJSON_DetachItemFromObject(id, "examples"));
        cJSON_Delete(id);
    }
    for (const struct afe_chip *chip = afe_next(NULL); chip != NULL && strcmp(name, "afe") == 0;
         chip = afe_next(chip)) {
        schema_append(node, "examples", cJSON_CreateString(chip->name));
    }
    return node;
}

static cJSON *amount_node(struct schema *schema, struct range range)
{
    if (range.measure == MEASURE_SWITCH) {
        return schema_node(schema, "{'type': ['boolean', 'string', 'null']}");
    }
    if (range.measure == MEASURE_COUNT) {
        return schema_node(
            schema, "{'type': ['integer', 'string', 'null'], 'minimum': %.17g, 'maximum': %.17g}",
            range.min, range.max);
    }
    return schema_node(schema, "{'type': ['string', 'null']}");
}

static const char *describe(struct arena *arena, const struct board_key *key)
{
    const struct dimension dimension = dimension_of(key->range.measure);
    const char *text = key->is_word ? "text" : dimension_describe(dimension);
    if (!key->is_word && key->range.measure != MEASURE_SWITCH) {
        text = arena_format(arena, "%s, %s to %s", text,
                            quantity_format(key->range.min, dimension).text,
                            quantity_format(key->range.max, dimension).text);
    }
    return key->fallback != NULL ? arena_format(arena, "%s; by default %s", text, key->fallback)
                                 : text;
}

/* NULL for any other key. */
static const struct afe_option *option_of(const struct board_key *key)
{
    const struct afe_option *option = NULL;
    for (const struct afe_chip *chip = afe_next(NULL);
         chip != NULL && option == NULL && name_is_within(key->name, AFE_OPTIONS_GROUP);
         chip = afe_next(chip)) {
        option = afe_option_named(chip, key->name + sizeof AFE_OPTIONS_GROUP);
    }
    return option;
}

/* Names the chips that have the option, and what it is to each family of them. */
static void describe_option(struct schema *schema, cJSON *node, const struct afe_option *option)
{
    struct arena *arena = &schema->arena;
    const char *text = "";
    for (const struct afe_chip *chip = afe_next(NULL); chip != NULL; chip = afe_next(chip)) {
        const struct afe_option *own = afe_option_named(chip, option->name);
        const bool ends_family = afe_next(chip) == NULL || afe_next(chip)->options != chip->options;
        if (own != NULL) {
            text = arena_format(arena, "%s%s%s", text, *text != '\0' ? " " : "", chip->name);
            text = ends_family ? arena_format(arena, "%s: %s; %s; by default %s.", text,
                                              own->meaning, afe_option_values_text(own, arena),
                                              afe_option_default_text(own, arena))
                               : arena_format(arena, "%s,", text);
        }
    }
    for (size_t i = 0; option->choices != NULL && option->choices[i] != NULL; i++) {
        schema_append(node, "examples", cJSON_CreateString(option->choices[i]));
    }
    schema_describe(node, text);
}

/* Defines name, and offers it in each group above it under the rest of its name. */
static void define(struct schema *schema, cJSON *top, const char *name, cJSON *node)
{
    cJSON_AddItemToObject(schema->definitions, arena_format(&schema->arena, "board.%s", name),
                          node);
    const char *rest = name;
    for (cJSON *group = top; group != NULL;) {
        schema_add_property(group, rest,
                            schema_node(schema, "{'$ref': '#/definitions/board.%s'}", name));
        const char *dot = strchr(rest, '.');
        if (dot == NULL) {
            break;
        }
        const char *above = arena_format(&schema->arena, "board.%.*s", (int)(dot - name), name);
        if (cJSON_GetObjectItemCaseSensitive(schema->definitions, above) == NULL) {
            define(schema, top, above + strlen("board."),
                   schema_close(schema, schema_node(schema, "{'type': ['object', 'null']}")));
        }
        group = cJSON_GetObjectItemCaseSensitive(schema->definitions, above);
        rest = dot + 1;
    }
}

void schema_add_board_keys(struct schema *schema, cJSON *node)
{
    struct board_key key;
    for (size_t cursor = 0; board_key_next(&cursor, &key);) {
        if (strcmp(key.name, "format") == 0) {
            key.range.max = BOARD_FORMAT;
        }
        cJSON *value = key.is_word ? word_node(schema, key.name) : amount_node(schema, key.range);
        for (int n = (int)key.range.min; choice_name(key.name, n) != NULL; n++) {
            schema_append(value, "examples", cJSON_CreateString(choice_name(key.name, n)));
        }
        if (option_of(&key) != NULL) {
            describe_option(schema, value, option_of(&key));
        } else {
            schema_describe(value, describe(&schema->arena, &key));
        }
        define(schema, node, key.name, value);
    }
}

/* A key inside a group has too many spellings to require. */
static void require_keys(struct schema *schema)
{
    struct board_key key;
    cJSON_AddItemToObject(schema->root, "if", schema_node(schema, "{'required': ['based_on']}"));
    for (size_t cursor = 0; board_key_next(&cursor, &key);) {
        if (key.presence == KEY_REQUIRED && key.fallback == NULL && strchr(key.name, '.') == NULL) {
            schema_append(schema_object(schema->root, "else"), "required",
                          cJSON_CreateString(key.name));
        }
    }
}

bool schema_write_board(FILE *out, const struct library *library)
{
    struct schema schema = schema_begin(library, "packsim board", false);
    schema_close(&schema, schema.root);
    schema_add_property(schema.root, "$schema", schema_node(&schema, "{'type': 'string'}"));
    schema_add_property(schema.root, "based_on", schema_id(&schema, "board"));
    schema_add_board_keys(&schema, schema.root);
    require_keys(&schema);
    return schema_finish(&schema, out);
}
