/* A value or condition as a scenario writes it, compiled for one board. */
#ifndef SIM_SCENARIO_FORMULA_FORMULA_H
#define SIM_SCENARIO_FORMULA_FORMULA_H

#include "sim/can/probe.h"
#include "sim/scenario/expr.h"

#define FORMULA_MAX_LENGTH 2000
#define FORMULA_MAX_DEPTH  32
/* Of each kind that is judged at every instant: "always", held(), logged(), and windows with
 * "since". */
#define MAX_WATCHED 1000

struct formula {
    const struct expr *root;
    const char *text;
    struct location at;
    const struct expr **mentions; /* its signals, counts and figures, each once */
    size_t n_mentions;
    bool is_unchecked; /* in a lenient scope: it names CAN signals whose units no DBC tells */
};

/* What the formulas of one scenario are compiled against, and what they turn out to use. */
struct scope {
    struct arena *arena;
    const struct board *board;
    int n_packs; /* 0 unless the scenario has a bank */
    /* For text that will not run on this board: names and units are still checked, but the board
     * need not have the figures, cells and NTCs that it mentions. */
    bool lenient;
    bool checks_literals; /* even if lenient, a value that uses no figure must be in range */
    struct signal counted[EXPR_MAX_COUNTED];
    size_t n_counted;
    const struct expr **held; /* the condition of each held(), inner ones first */
    size_t n_held;
    const char **phrases; /* of each logged() */
    size_t n_phrases;
    const struct figure **assumed;
    size_t n_assumed;
    unsigned counted_pages;
    struct signal *reported; /* the bms.* signals, each once */
    size_t n_reported;
    const char **extended; /* the signals and parameters that the maker's protocol lacks */
    size_t n_extended;
    const struct dbc *dbc; /* the scenario's own; may be NULL */
    struct signal *on_bus; /* the can.* and inverter.* signals, each once */
    size_t n_on_bus;
    struct can_probe *probes; /* by the index of each can.* signal */
    size_t n_probes;
};

static inline const struct dbc *scope_dbc(const struct scope *scope)
{
    return scope->dbc != NULL ? scope->dbc : scope->board->dbc;
}

static inline void scope_note_extension(struct scope *scope, const char *name)
{
    *ARENA_APPEND(scope->arena, scope->extended, scope->n_extended) = name;
}

/* The board whose cells and NTCs names must match, or NULL for any. */
static inline const struct board *scope_board(const struct scope *scope)
{
    return scope->lenient ? NULL : scope->board;
}

/* source is a string, a number or a boolean. NULL on failure. */
const struct formula *formula_parse(struct scope *scope, const struct json *source,
                                    struct error *err);

/* These also check the unit, and a constant's range. name is the key, for messages. */
const struct formula *formula_condition(struct scope *scope, const struct json *source,
                                        struct error *err);
const struct formula *formula_amount(struct scope *scope, const struct json *source,
                                     struct range range, const char *name, struct error *err);
/* May use figures, but no signals. In a lenient scope the value is only kept in range. */
bool formula_constant(struct scope *scope, const struct json *source, struct range range,
                      const char *name, double *value, struct error *err);

/* Writes "pack.current = 8 A, spec.rated_current = 50 A". */
void formula_describe(const struct formula *formula, const struct expr_context *context, char *text,
                      size_t size);

#endif
