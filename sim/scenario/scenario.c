/* Reads a scenario's top-level keys. */
#include "sim/scenario/scenario.h"

#include <string.h>

#include "sim/scenario/packs.h"
#include "sim/scenario/steps/steps.h"

#define DEFAULT_SOC     0.5
#define DEFAULT_CELSIUS 25.0

const char *const scenario_keys[] = {"name",    "description", "board",  "variant",  "requires",
                                     "matrix",  "initial",     "always", "steps",    "format",
                                     "$schema", "dbc",         "packs",  "portable", NULL};

bool scenario_check_keys(const struct json *document, struct error *err)
{
    if (!json_check_type(document, JSON_OBJECT, err)) {
        return false;
    }
    if (json_get(document, "steps") == NULL &&
        (json_get(document, "based_on") != NULL || json_get(document, "cells") != NULL)) {
        return fail_at(err, document->at,
                       "this is a board file, not a scenario; pass it as --board, and keep it out "
                       "of the folders that you run");
    }
    const struct json *format = json_get(document, "format");
    if (format != NULL && format->number != SCENARIO_FORMAT) {
        return fail_at(
            err, format->at,
            "this packsim reads scenarios of format %d; update it, or correct \"format\"",
            SCENARIO_FORMAT);
    }
    const struct json *name = json_get(document, "name");
    const struct json *description = json_get(document, "description");
    const struct json *portable = json_get(document, "portable");
    return json_check_keys(document, scenario_keys, err) &&
           (portable == NULL || json_check_type(portable, JSON_BOOL, err)) &&
           (name == NULL || json_check_type(name, JSON_STRING, err)) &&
           (description == NULL || json_check_type(description, JSON_STRING, err)) &&
           json_require(document, "steps", JSON_ARRAY, err) != NULL;
}

/* A list's items, or a lone value as if it were a list of one. */
static const struct json *first_item(const struct json *list)
{
    return list != NULL && list->type == JSON_ARRAY ? list->first : list;
}

static const struct json *next_item(const struct json *list, const struct json *item)
{
    return item == list ? NULL : item->next;
}

static bool read_requirement(struct scenario *scenario, const struct json *item, struct error *err)
{
    struct scope scope = {.arena = scenario->scope.arena,
                          .board = scenario->scope.board,
                          .dbc = scenario->scope.dbc,
                          .lenient = true};
    if (!json_check_type(item, JSON_STRING, err)) {
        return false;
    }
    struct json source = *item;
    if (strpbrk(item->string, " (<>=") == NULL) {
        source.string = arena_format(scope.arena, "has(%s)", item->string);
        source.verbatim = false;
    }
    const struct formula *formula = formula_condition(&scope, &source, err);
    if (formula == NULL) {
        return false;
    }
    if (formula->root->op != OP_CONSTANT) {
        return fail_at(err, item->at,
                       "a requirement is a board feature or a condition on spec.*, not on signals");
    }
    if (formula->root->value != 1 && scenario->skip_reason == NULL) {
        scenario->skip_reason = arena_format(scope.arena, "requires %s", item->string);
    }
    return true;
}

static bool read_requirements(struct scenario *scenario, const struct json *list, struct error *err)
{
    for (const struct json *item = first_item(list); item != NULL; item = next_item(list, item)) {
        if (!read_requirement(scenario, item, err)) {
            return false;
        }
    }
    return true;
}

/* The requirements are about the board as it is; only a board that meets them is varied. */
static bool read_variant(struct scenario *scenario, const struct json *variant,
                         const struct library *library, struct error *err)
{
    struct scope *scope = &scenario->scope;
    if (variant == NULL) {
        return true;
    }
    const struct json *base = json_get(variant, "based_on");
    if (base != NULL) {
        return fail_at(err, base->key_at,
                       "a variant starts from the case's \"board\"; remove this");
    }
    if (scenario->skip_reason == NULL && !figures_have(&scope->board->figures, "factory_page")) {
        scenario->skip_reason =
            "requires factory_page, through which the firmware learns of a variant";
    }
    if (scenario->skip_reason != NULL) {
        struct figures unused = {0};
        if (!json_check_type(variant, JSON_OBJECT, err) ||
            !figures_merge(&unused, scope->arena, variant, err)) {
            return false;
        }
        const struct figure *afe = scope->checks_literals ? figures_find(&unused, "afe") : NULL;
        return afe == NULL || board_find_afe(afe->word, afe->at, err) != NULL;
    }
    scope->board = board_vary(scope->board, variant, library, scope->arena, err);
    return scope->board != NULL;
}

static bool read_dbc(struct scope *scope, const struct json *name, const struct library *library,
                     struct error *err)
{
    if (name != NULL && json_check_type(name, JSON_STRING, err)) {
        scope->dbc = board_find_dbc(library, scope->arena, name->string, name->at, err);
    }
    return name == NULL || scope->dbc != NULL;
}

const char *const initial_keys[] = {"soc", "temperature", "uptime", NULL};

static bool read_initial(struct scenario *scenario, const struct json *initial, struct error *err)
{
    static const struct range ranges[] = {
        INITIAL_SOC_RANGE, INITIAL_CELSIUS_RANGE, {MEASURE_TIME, 0, 36500 * SECONDS_PER_DAY}};
    double values[] = {DEFAULT_SOC, DEFAULT_CELSIUS, 0};
    if (initial != NULL && !json_check_keys(initial, initial_keys, err)) {
        return false;
    }
    for (size_t i = 0; initial != NULL && i < LENGTH_OF(values); i++) {
        const struct json *value = json_get(initial, initial_keys[i]);
        if (value != NULL && !formula_constant(&scenario->scope, value, ranges[i], initial_keys[i],
                                               &values[i], err)) {
            return false;
        }
    }
    scenario->start = (struct bench_start){
        .soc = values[0], .temperature_c = values[1], .uptime_ns = to_ns(values[2])};
    return true;
}

static bool read_always(struct scenario *scenario, const struct json *list, struct error *err)
{
    for (const struct json *item = first_item(list); item != NULL; item = next_item(list, item)) {
        const struct formula *condition = formula_condition(&scenario->scope, item, err);
        if (condition == NULL) {
            return false;
        }
        if (scenario->n_always == MAX_WATCHED) {
            return fail_at(err, item->at,
                           "\"always\" may have at most %d conditions; split the scenario",
                           MAX_WATCHED);
        }
        *ARENA_APPEND(scenario->scope.arena, scenario->always, scenario->n_always) = condition;
    }
    return true;
}

static bool settles(const struct expr *expr, const struct expr *operand)
{
    return (expr->op == OP_AND || expr->op == OP_OR) && operand->op == OP_CONSTANT &&
           operand->value == (expr->op == OP_OR);
}

/* A signal that cannot matter on this board, as in "pin.heater or not has(heater)", does not count.
 */
static bool uses_a_name(const struct expr *expr)
{
    return expr != NULL && !settles(expr, expr->right) &&
           (expr->name != NULL || uses_a_name(expr->left) || uses_a_name(expr->right));
}

static bool check_asserts_something(const struct scenario *scenario, struct error *err)
{
    bool asserts = scenario->judges_parameter;
    for (size_t i = 0; i < scenario->n_always; i++) {
        asserts = asserts || uses_a_name(scenario->always[i]->root);
    }
    for (size_t i = 0; i < scenario->n_expectations; i++) {
        asserts = asserts || uses_a_name(scenario->expectations[i]->condition->root);
    }
    return asserts || fail_at(err, scenario->at,
                              "this scenario asserts nothing on %s; add an \"expect\" step "
                              "or an \"always\" condition about a signal",
                              scenario->scope.board->id);
}

/* With a misfit, the scenario is skipped for that reason whatever it requires. */
static const struct scenario *read_document(struct arena *arena, const struct library *library,
                                            const struct json *document, const struct board *board,
                                            const char *misfit, struct error *err)
{
    struct scenario *scenario = arena_alloc(arena, sizeof *scenario);
    const struct json *name = json_get(document, "name");
    scenario->name = name != NULL ? name->string : path_stem(arena, document->at.file);
    scenario->at = document->at;
    scenario->skip_reason = misfit;
    scenario->scope =
        (struct scope){.arena = arena, .board = board, .checks_literals = misfit != NULL};
    if (!read_dbc(&scenario->scope, json_get(document, "dbc"), library, err) ||
        !read_requirements(scenario, json_get(document, "requires"), err) ||
        !read_variant(scenario, json_get(document, "variant"), library, err)) {
        return NULL;
    }
    scenario->scope.lenient = scenario->skip_reason != NULL;
    const bool ok = read_initial(scenario, json_get(document, "initial"), err) &&
                    packs_read(scenario, json_get(document, "packs"), err) &&
                    read_always(scenario, json_get(document, "always"), err) &&
                    steps_read(scenario, json_get(document, "steps"), err);
    return ok ? scenario : NULL;
}

const struct scenario *scenario_read(struct arena *arena, const struct library *library,
                                     const struct json *document, const struct board *board,
                                     struct error *err)
{
    return read_document(arena, library, document, board, NULL, err);
}

const struct scenario *scenario_compile(struct arena *arena, const struct library *library,
                                        const struct json *document, const struct board *board,
                                        struct error *err)
{
    const struct scenario *scenario = scenario_read(arena, library, document, board, err);
    const bool ok = scenario != NULL &&
                    (scenario->skip_reason != NULL || check_asserts_something(scenario, err));
    return ok ? scenario : NULL;
}

/* An error without its remedy, which is advice for the scenario's author. */
static const char *misfit_reason(struct arena *arena, const struct error *err)
{
    const char *remedy = strstr(err->text, "; ");
    const size_t len = remedy != NULL ? (size_t)(remedy - err->text) : strlen(err->text);
    return arena_format(arena, "does not fit this board: %.*s", (int)len, err->text);
}

/* Text that is skipped is checked for all that does not depend on the board. So if the scenario
 * reads as a skipped one, the board was the cause, and if not, the error is the author's. */
const struct scenario *scenario_compile_or_skip(struct arena *arena, const struct library *library,
                                                const struct json *document,
                                                const struct board *board, struct error *err)
{
    const struct scenario *scenario = scenario_compile(arena, library, document, board, err);
    const struct json *portable = json_get(document, "portable");
    if (scenario != NULL || portable == NULL || !portable->boolean) {
        return scenario;
    }
    return read_document(arena, library, document, board, misfit_reason(arena, err), err);
}
