/* The schema of a scenario. The reader's tables say which keys there are. Each holds an expression,
 * unless a row here gives it another shape. */
#include <math.h>
#include <string.h>

#include "sim/bench/signals/bank_signals.h"
#include "sim/bench/signals/signal_names.h"
#include "sim/files/afe_options.h"
#include "sim/inverter/readings.h"
#include "sim/scenario/steps/steps.h"
#include "sim/schema/parts.h"
#include "sim/schema/schema.h"

#define SCALAR            "'type': ['string', 'number', 'boolean']"
#define TEXT              "'type': 'string'"
#define ONE_OR_MANY(item) "'anyOf': [{" item "}, {'type': 'array', 'items': {" item "}}]"
#define REF(name)         "'$ref': '#/definitions/" name "'"
#define PREFIX            "packs[.]([0-9]+|last|[*])[.]"

static const struct {
    const char *key;
    const char *shape;
} shapes[] = {
    {"$schema", TEXT},
    {"name", TEXT},
    {"description", TEXT},
    {"board", ONE_OR_MANY(REF("board"))},
    {"variant", REF("variant")},
    {"requires", ONE_OR_MANY(TEXT)},
    {"portable", "'type': 'boolean'"},
    {"matrix", REF("matrix")},
    {"initial", REF("initial")},
    {"packs", "'type': ['string', 'integer', 'array'], 'minItems': 1, 'items': {" REF("pack") "}"},
    {"always", ONE_OR_MANY(SCALAR)},
    {"format", REF("format")},
    {"steps", "'type': 'array', 'minItems': 1, 'items': {" REF("step") "}"},
    {"charger", REF("charger")},
    {"load", REF("load")},
    {"profile", TEXT},
    {"loop", "'type': 'boolean'"},
    {"force", REF("forced")},
    {"release", REF("forced")},
    {"set", REF("settable")},
    {"press", TEXT ", 'examples': ['button']"},
    {"parameter", REF("parameter")},
    {"refused", "'type': 'boolean'"},
    {"dbc", REF("dbc")},
    {"send", TEXT ", 'examples': ['305#0000000000000000', 'can.keep_alive', 'off']"},
    {"with", "'type': 'object', 'additionalProperties': {" SCALAR "}"},
    {"inverter", REF("inverter")},
    {"protocol", REF("inverter_protocol")},
    {"reads", REF("readings")},
    {"mark", TEXT},
    {"since", TEXT},
};

/* What a step cannot do without, beside its verb. */
static const char *const companions[STEP_KINDS] = {
    [STEP_FORCE] = "to", [STEP_SET] = "to", [STEP_REPEAT] = "steps", [STEP_IF] = "steps"};

static cJSON *shape_of(struct schema *schema, const char *key)
{
    for (size_t i = 0; i < LENGTH_OF(shapes); i++) {
        if (strcmp(shapes[i].key, key) == 0) {
            return schema_node(schema, "{%s}", shapes[i].shape);
        }
    }
    return schema_node(schema, "{" SCALAR "}");
}

static cJSON *add_keys(struct schema *schema, cJSON *node, const char *const *keys)
{
    for (; *keys != NULL; keys++) {
        schema_add_property(node, *keys, shape_of(schema, *keys));
    }
    return schema_close(schema, node);
}

/* The missing key may be the one that the matrix names. */
static void require(struct schema *schema, cJSON *node, const char *key)
{
    schema_append(node, "allOf",
                  schema_node(schema,
                              "{'if': {'propertyNames': {'not': {'pattern': '[$][{]'}}},"
                              " 'then': {'required': ['%s']}}",
                              key));
}

/* Conditions, unlike a list of alternatives, let an editor name the one key that is wrong. */
static void add_case(cJSON *node, cJSON *condition, cJSON *consequence)
{
    cJSON *both = cJSON_CreateObject();
    cJSON_AddItemToObject(both, "if", condition);
    cJSON_AddItemToObject(both, "then", consequence);
    schema_append(node, "allOf", both);
}

static cJSON *one_fault(struct schema *schema, const struct fault_kind *fault, enum step_kind kind)
{
    const struct fault_place *place = &fault->place;
    cJSON *node = schema_close(schema, cJSON_CreateObject());
    schema_describe(schema_object(schema_object(node, "properties"), step_keys(kind)[0]),
                    fault->summary);
    if (place->key != NULL) {
        schema_add_property(node, place->key,
                            place->choices != NULL
                                ? schema_choice(schema, place->choices)
                                : schema_node(schema, "{'type': ['string', 'integer']}"));
    }
    if (place->key != NULL && !place->optional && kind == STEP_FAULT) {
        require(schema, node, place->key);
    }
    for (size_t i = 0; kind == STEP_FAULT && i < FAULT_MAX_AMOUNTS && fault->amounts[i].key != NULL;
         i++) {
        const struct fault_amount *amount = &fault->amounts[i];
        cJSON *value = shape_of(schema, amount->key);
        schema_describe(value, dimension_describe(dimension_of(amount->range.measure)));
        schema_add_property(node, amount->key, value);
        if (isnan(amount->fallback)) {
            require(schema, node, amount->key);
        }
    }
    return node;
}

/* One of these names, which NULL ends, with or without a pack's prefix. */
static cJSON *choice_on_pack(struct schema *schema, const char *const *names)
{
    const char *any = names[0];
    for (const char *const *name = names + 1; *name != NULL; name++) {
        any = arena_format(&schema->arena, "%s|%s", any, *name);
    }
    cJSON *node = schema_node(schema, "{'if': {" TEXT ", 'pattern': '^" PREFIX "'}}");
    cJSON_AddStringToObject(schema_object(node, "then"), "pattern",
                            arena_format(&schema->arena, "[$][{]|^" PREFIX "(%s)$", any));
    cJSON_AddItemToObject(node, "else", schema_choice(schema, names));
    return node;
}

static cJSON *fault_step(struct schema *schema, enum step_kind kind)
{
    const char *verb = step_keys(kind)[0];
    struct path_list names = {0};
    cJSON *node = cJSON_CreateObject();
    for (const struct fault_kind *fault = fault_kinds; fault->name != NULL; fault++) {
        if (kind == STEP_FAULT || !fault->momentary) {
            *ARENA_APPEND(&schema->arena, names.paths, names.count) = fault->name;
            add_case(node,
                     schema_node(schema,
                                 "{'properties': {'%s': {'type': 'string', 'pattern': '^(" PREFIX
                                 ")?%s$'}}}",
                                 verb, fault->name),
                     one_fault(schema, fault, kind));
        }
    }
    *ARENA_APPEND(&schema->arena, names.paths, names.count) = NULL;
    schema_add_property(node, verb, choice_on_pack(schema, names.paths));
    return node;
}

static cJSON *any_step(struct schema *schema)
{
    cJSON *node = schema_node(schema, "{'type': 'object', 'anyOf': [{'not': {'propertyNames': "
                                      "{'not': {'pattern': '[$][{]'}}}}]}");
    for (enum step_kind kind = 0; kind < STEP_KINDS; kind++) {
        const char *const *keys = step_keys(kind);
        cJSON *step = kind == STEP_FAULT || kind == STEP_CLEAR
                          ? fault_step(schema, kind)
                          : add_keys(schema, cJSON_CreateObject(), keys);
        if (companions[kind] != NULL) {
            require(schema, step, companions[kind]);
        }
        schema_add_property(node, keys[0], cJSON_CreateObject());
        schema_append(node, "anyOf", schema_node(schema, "{'required': ['%s']}", keys[0]));
        add_case(node, schema_node(schema, "{'required': ['%s']}", keys[0]), step);
    }
    return node;
}

static cJSON *off_or(struct schema *schema, cJSON *settings)
{
    static const char *const off[] = {"off", NULL};
    cJSON *node = schema_node(schema, "{'if': {'type': 'object'}}");
    cJSON_AddItemToObject(node, "then", settings);
    cJSON_AddItemToObject(node, "else", schema_choice(schema, off));
    return node;
}

/* Returns their names as alternatives of a pattern. */
static const char *add_signals(struct schema *schema, cJSON *node, const struct signal_kind *kinds,
                               enum signal_use use)
{
    const char *pattern = "";
    FOR_EACH_SIGNAL (example, kinds, NULL) {
        if ((use == USE_SET ? example.kind->set : example.kind->force) == NULL) {
            continue;
        }
        const char *name = signal_pattern(example);
        const int before = (int)strcspn(name, "N");
        example.pack = signal_needs_bank(example);
        pattern =
            arena_format(&schema->arena, "%s|^(" PREFIX ")%s%.*s%s%s$", pattern,
                         example.pack != 0 ? "" : "?", before, name,
                         name[before] == 'N' ? "[^.]+" : "", name + before + (name[before] == 'N'));
        schema_append(node, "examples", cJSON_CreateString(signal_name(example).text));
    }
    return pattern;
}

static cJSON *signals(struct schema *schema, enum signal_use use)
{
    cJSON *node = schema_node(schema, "{" TEXT "}");
    const char *of_packs = add_signals(schema, node, signal_kinds, use);
    const char *of_banks = add_signals(schema, node, bank_signal_kinds, use);
    cJSON_AddStringToObject(node, "pattern",
                            arena_format(&schema->arena, "[$][{]%s%s", of_packs, of_banks));
    return node;
}

static cJSON *parameters(struct schema *schema)
{
    struct path_list names = {0};
    struct board_key key;
    for (size_t cursor = 0; board_key_next(&cursor, &key);) {
        if (!key.is_word && !name_is_within(key.name, AFE_OPTIONS_GROUP)) {
            *ARENA_APPEND(&schema->arena, names.paths, names.count) =
                arena_format(&schema->arena, "%s", key.name);
        }
    }
    *ARENA_APPEND(&schema->arena, names.paths, names.count) = NULL;
    return choice_on_pack(schema, names.paths);
}

static cJSON *readings(struct schema *schema)
{
    cJSON *node = schema_close(schema, cJSON_CreateObject());
    for (int i = 0; i < NAMED_READINGS; i++) {
        schema_add_property(node, reading_kinds[i].name, schema_node(schema, "{" TEXT "}"));
    }
    return node;
}

bool schema_write_scenario(FILE *out, const struct library *library)
{
    struct schema whole = schema_begin(library, "packsim scenario", true);
    struct schema *schema = &whole;
    cJSON *charger = add_keys(schema, cJSON_CreateObject(), charger_keys);
    cJSON *variant = schema_close(schema, cJSON_CreateObject());
    require(schema, charger, "voltage");
    require(schema, charger, "current");
    const struct {
        const char *name;
        cJSON *node;
    } definitions[] = {
        {"step", any_step(schema)},
        {"charger", off_or(schema, charger)},
        {"load",
         off_or(schema, add_keys(schema, schema_node(schema, "{'minProperties': 1}"), load_keys))},
        {"inverter", off_or(schema, add_keys(schema, cJSON_CreateObject(), inverter_keys))},
        {"inverter_protocol", schema_choice(schema, inverter_protocol_names(&schema->arena))},
        {"readings", readings(schema)},
        {"dbc", schema_id(schema, "dbc")},
        {"initial", add_keys(schema, cJSON_CreateObject(), initial_keys)},
        {"pack", add_keys(schema, cJSON_CreateObject(), pack_keys)},
        {"matrix",
         schema_node(schema,
                     "{'type': 'object', 'minProperties': 1, 'additionalProperties': {"
                     "'type': 'array', 'minItems': 1, 'items': {'anyOf': [{" SCALAR "}, {"
                     "'type': 'object', 'minProperties': 1, 'additionalProperties': {" SCALAR
                     "}}]}}}")},
        {"format", schema_node(schema, "{'const': %d}", SCENARIO_FORMAT)},
        {"forced", signals(schema, USE_FORCE)},
        {"settable", signals(schema, USE_SET)},
        {"parameter", parameters(schema)},
        {"board", schema_id(schema, "board")},
        {"variant", variant},
    };
    for (size_t i = 0; i < LENGTH_OF(definitions); i++) {
        cJSON_AddItemToObject(schema->definitions, definitions[i].name, definitions[i].node);
    }
    schema_add_board_keys(schema, variant);
    schema_append(add_keys(schema, schema->root, scenario_keys), "required",
                  cJSON_CreateString("steps"));
    return schema_finish(schema, out);
}
