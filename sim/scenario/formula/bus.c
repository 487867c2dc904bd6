/* What a formula may ask of the inverter's bus: can.* and inverter.*. */
#include <string.h>

#include "sim/inverter/signals.h"
#include "sim/scenario/formula/parser.h"

bool formula_is_on_bus(const char *name)
{
    struct board_key key;
    return (name_is_can(name) || strncmp(name, INVERTER_PREFIX, strlen(INVERTER_PREFIX)) == 0) &&
           !board_key_find(name, &key);
}

static bool find_of_inverter(struct scope *scope, const char *name, struct signal_kind *kind,
                             struct location at, struct error *err)
{
    struct suggestion suggestion = {.wrong = name};
    for (size_t i = 0; inverter_signal_at(scope->arena, i, kind); i++) {
        if (strcmp(kind->name, name) == 0) {
            return true;
        }
    }
    for (size_t i = 0; inverter_signal_at(scope->arena, i, kind); i++) {
        suggest_consider(&suggestion, kind->name);
    }
    suggest_report(&suggestion, "signal", at, err);
    error_append(err, " (see: packsim list signals)");
    return false;
}

static bool find_on_can(struct formula_parser *parser, const char *name, struct signal_kind *kind,
                        struct location at)
{
    struct scope *scope = parser->scope;
    struct can_probe probe;
    if (!can_probe_find(scope->arena, scope_dbc(scope), name, &probe, at, parser->err)) {
        parser->formula->is_unchecked = scope->lenient;
        return false;
    }
    *kind = can_signal_kind(name, probe.unit.measure);
    kind->index = (int)scope->n_probes;
    parser->has_board_can = scope->dbc == NULL;
    if (!scope->lenient) {
        *ARENA_APPEND(scope->arena, scope->probes, scope->n_probes) = probe;
    }
    return true;
}

bool formula_find_on_bus(struct formula_parser *parser, const char *name, struct signal *signal,
                         struct location at)
{
    struct scope *scope = parser->scope;
    for (size_t i = 0; i < scope->n_on_bus; i++) {
        if (strcmp(scope->on_bus[i].kind->name, name) == 0) {
            *signal = scope->on_bus[i];
            return true;
        }
    }
    struct signal_kind *kind = arena_alloc(scope->arena, sizeof *kind);
    if (!(name_is_can(name) ? find_on_can(parser, name, kind, at)
                            : find_of_inverter(scope, name, kind, at, parser->err))) {
        return false;
    }
    *signal = (struct signal){.kind = kind, .index = kind->index};
    if (!scope->lenient) {
        *ARENA_APPEND(scope->arena, scope->on_bus, scope->n_on_bus) = *signal;
    }
    return true;
}

bool formula_has_on_can(const struct scope *scope, const char *name)
{
    struct can_probe probe;
    struct error unused;
    const struct location nowhere = {0};
    return can_message_find(scope_dbc(scope), name, nowhere, &unused) != NULL ||
           can_probe_find(scope->arena, scope_dbc(scope), name, &probe, nowhere, &unused);
}
