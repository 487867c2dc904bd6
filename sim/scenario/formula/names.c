/* Resolves the names in a formula against the board. */
#include <string.h>

#include "sim/bench/signals/reported.h"
#include "sim/bench/signals/signal_names.h"
#include "sim/scenario/formula/parser.h"
#include "sim/scenario/packs.h"

#define SPEC     "spec."
#define SPEC_LEN (sizeof SPEC - 1)

struct expr *formula_new_constant(struct formula_parser *parser, struct quantity quantity,
                                  struct location at)
{
    struct expr *node = arena_alloc(parser->scope->arena, sizeof *node);
    *node = (struct expr){
        .op = OP_CONSTANT, .dimension = quantity.dimension, .value = quantity.value, .at = at};
    return node;
}

static struct expr *new_switch(struct formula_parser *parser, bool on, struct location at)
{
    return formula_new_constant(parser, (struct quantity){on, dimension_of(MEASURE_SWITCH)}, at);
}

static const struct expr *mention(struct formula_parser *parser, struct expr *node,
                                  const char *name)
{
    struct formula *formula = parser->formula;
    node->name = name;
    for (size_t i = 0; i < formula->n_mentions; i++) {
        if (strcmp(formula->mentions[i]->name, name) == 0) {
            return node;
        }
    }
    *ARENA_APPEND(parser->scope->arena, formula->mentions, formula->n_mentions) = node;
    return node;
}

static void note_assumed(struct scope *scope, const struct figure *figure)
{
    for (size_t i = 0; i < scope->n_assumed; i++) {
        if (scope->assumed[i] == figure) {
            return;
        }
    }
    *ARENA_APPEND(scope->arena, scope->assumed, scope->n_assumed) = figure;
}

static const struct expr *find_figure(struct formula_parser *parser, const char *name,
                                      struct location at)
{
    struct scope *scope = parser->scope;
    struct board_key key;
    if (!board_key_find(name + SPEC_LEN, &key)) {
        const char *trip = arena_format(scope->arena, "%s.trip", name);
        if (board_key_find(trip + SPEC_LEN, &key)) {
            error_set(parser->err, at, "unknown figure \"%s\"; did you mean \"%s\"?", name, trip);
        } else {
            board_key_report_unknown(SPEC, name + SPEC_LEN, "figure", at, parser->err);
        }
        return NULL;
    }
    if (key.is_word) {
        error_set(parser->err, at, "%s is text and has no value; test it with has(%s)", name,
                  key.name);
        return NULL;
    }
    const struct figure *figure = figures_find(&scope->board->figures, key.name);
    struct expr *node = formula_new_constant(
        parser,
        (struct quantity){figure != NULL ? figure->value : NAN, dimension_of(key.range.measure)},
        at);
    node->missing = figure == NULL ? node : NULL;
    if (figure != NULL && figure->assumed && !scope->lenient) {
        note_assumed(scope, figure);
    }
    return mention(parser, node, name);
}

static struct expr *find_signal(struct formula_parser *parser, const char *whole,
                                struct location at)
{
    struct signal signal;
    struct pack_name split;
    if (!pack_name_split(parser->scope, whole, USE_READ, at, &split, parser->err)) {
        return NULL;
    }
    const char *name = split.rest;
    if (formula_is_on_bus(name)) {
        if (!formula_find_on_bus(parser, name, &signal, at)) {
            return NULL;
        }
    } else if (!signal_find(name, USE_READ, scope_board(parser->scope), &signal, at, parser->err)) {
        struct board_key key;
        const bool is_key = board_key_find(name, &key);
        if (is_key && !key.is_word) {
            error_set(parser->err, at, "unknown signal \"%s\"; did you mean \"" SPEC "%s\"?", name,
                      name);
        } else if (!is_key && board_key_or_group_exists(name)) {
            error_append(parser->err, "; a board feature is tested as has(%s)", name);
        } else if (!is_key && strchr(whole, '.') == NULL) {
            error_append(parser->err, "; a matrix value is written ${%.60s}", name);
        }
        return NULL;
    }
    if (!pack_name_bind(parser->scope, &split, &signal, parser->err)) {
        return NULL;
    }
    struct expr *node = arena_alloc(parser->scope->arena, sizeof *node);
    *node = (struct expr){.op = OP_SIGNAL,
                          .dimension = dimension_of(signal.kind->range.measure),
                          .signal = signal,
                          .at = at};
    if (signal_is_reported(signal)) {
        formula_bind_reported(parser->scope, node);
    }
    return node;
}

const struct expr *formula_name(struct formula_parser *parser, const char *name, struct location at)
{
    static const char *const switches[] = {"off", "on", "false", "true"};
    for (size_t i = 0; i < LENGTH_OF(switches); i++) {
        if (strcmp(name, switches[i]) == 0) {
            return new_switch(parser, i % 2 != 0, at);
        }
        if (strcasecmp(name, switches[i]) == 0) {
            error_set(parser->err, at, "unknown word \"%s\"; did you mean \"%s\"?", name,
                      switches[i]);
            return NULL;
        }
    }
    if (strncmp(name, SPEC, SPEC_LEN) == 0) {
        return find_figure(parser, name, at);
    }
    struct expr *node = find_signal(parser, name, at);
    return node != NULL ? mention(parser, node, name) : NULL;
}

const struct expr *formula_changes(struct formula_parser *parser, const char *name,
                                   struct location at)
{
    struct scope *scope = parser->scope;
    struct expr *node = find_signal(parser, name, at);
    if (node == NULL) {
        return NULL;
    }
    if (node->dimension.kind != KIND_SWITCH) {
        error_set(parser->err, at,
                  "changes() counts the edges of a signal that is on or off, and %s is %s", name,
                  dimension_describe(node->dimension));
        return NULL;
    }
    while (node->counter < scope->n_counted &&
           !signal_equals(scope->counted[node->counter], node->signal)) {
        node->counter++;
    }
    if (node->counter == EXPR_MAX_COUNTED) {
        error_set(parser->err, at,
                  "one scenario can count the changes of at most %d signals; split it",
                  EXPR_MAX_COUNTED);
        return NULL;
    }
    if (node->counter == scope->n_counted && !scope->lenient) {
        scope->counted[scope->n_counted++] = node->signal;
        scope->counted_pages |= node->pages;
    }
    node->op = OP_CHANGES;
    node->dimension = dimension_of(MEASURE_COUNT);
    return mention(parser, node, arena_format(scope->arena, "changes(%s)", name));
}

const struct expr *formula_held(struct formula_parser *parser, const struct expr *condition,
                                struct location at)
{
    struct scope *scope = parser->scope;
    if (condition == NULL) {
        return NULL;
    }
    if (condition->dimension.kind != KIND_SWITCH) {
        error_set(parser->err, at,
                  "held() times a condition, and this is %s; compare it with something",
                  dimension_describe(condition->dimension));
        return NULL;
    }
    if (condition->pages != 0) {
        error_set(parser->err, at,
                  "held() cannot time a bms.* signal, which is only polled; use \"for\" instead");
        return NULL;
    }
    if (scope->n_held == MAX_WATCHED) {
        error_set(parser->err, at,
                  "a scenario may have at most %d held(); use \"repeat\" or \"for\"", MAX_WATCHED);
        return NULL;
    }
    struct expr *node = arena_alloc(scope->arena, sizeof *node);
    *node = (struct expr){.op = OP_HELD,
                          .dimension = dimension_of(MEASURE_TIME),
                          .counter = scope->n_held,
                          .left = condition,
                          .missing = condition->missing,
                          .at = at};
    if (!scope->lenient && condition->missing == NULL) {
        *ARENA_APPEND(scope->arena, scope->held, scope->n_held) = condition;
    }
    return node;
}

const struct expr *formula_logged(struct formula_parser *parser, const char *phrase,
                                  struct location at)
{
    struct scope *scope = parser->scope;
    if (phrase == NULL) {
        return NULL;
    }
    if (scope->n_phrases == MAX_WATCHED) {
        error_set(parser->err, at, "a scenario may have at most %d logged(); split it",
                  MAX_WATCHED);
        return NULL;
    }
    struct expr *node = arena_alloc(scope->arena, sizeof *node);
    *node = (struct expr){.op = OP_LOGGED,
                          .dimension = dimension_of(MEASURE_COUNT),
                          .counter = scope->n_phrases,
                          .at = at};
    if (!scope->lenient) {
        *ARENA_APPEND(scope->arena, scope->phrases, scope->n_phrases) = phrase;
    }
    return mention(parser, node, arena_format(scope->arena, "logged('%s')", phrase));
}

const struct expr *formula_has(struct formula_parser *parser, const char *name, struct location at)
{
    if (formula_is_port_feature(name)) {
        bool has = false;
        return formula_has_port_feature(parser->scope, name, &has, at, parser->err)
                   ? new_switch(parser, has, at)
                   : NULL;
    }
    name += strncmp(name, SPEC, SPEC_LEN) == 0 ? SPEC_LEN : 0;
    if (name_is_can(name) && !board_key_or_group_exists(name)) {
        return new_switch(parser, formula_has_on_can(parser->scope, name), at);
    }
    if (!board_key_or_group_exists(name)) {
        board_key_report_unknown("", name, "board feature", at, parser->err);
        return NULL;
    }
    return new_switch(parser, figures_have(&parser->scope->board->figures, name), at);
}

const struct expr *formula_is_board(struct formula_parser *parser, const char *id,
                                    struct location at)
{
    return id != NULL ? new_switch(parser, strcmp(id, parser->scope->board->id) == 0, at) : NULL;
}
