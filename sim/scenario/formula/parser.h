/* What the grammar (parse.c) and the names in it (names.c) share. */
#ifndef SIM_SCENARIO_FORMULA_PARSER_H
#define SIM_SCENARIO_FORMULA_PARSER_H

#include "sim/scenario/formula/formula.h"

struct formula_parser {
    struct scope *scope;
    struct formula *formula;
    const struct json *source;
    const char *next;
    int depth;
    bool has_board_can; /* it names a CAN signal, whose unit is up to the board's DBC file */
    struct error *err;
};

struct expr *formula_new_constant(struct formula_parser *parser, struct quantity quantity,
                                  struct location at);

/* A signal, a spec.* figure, or on or off. All three are NULL on failure. */
const struct expr *formula_name(struct formula_parser *parser, const char *name,
                                struct location at);
const struct expr *formula_changes(struct formula_parser *parser, const char *name,
                                   struct location at);
const struct expr *formula_has(struct formula_parser *parser, const char *name, struct location at);
/* The argument of these three may be NULL, after a failure. */
const struct expr *formula_logged(struct formula_parser *parser, const char *phrase,
                                  struct location at);
const struct expr *formula_is_board(struct formula_parser *parser, const char *id,
                                    struct location at);
const struct expr *formula_held(struct formula_parser *parser, const struct expr *condition,
                                struct location at);

/* Gives a node for a bms.* signal its page, or marks it as missing. */
void formula_bind_reported(struct scope *scope, struct expr *node);
bool formula_fail_unreported(const struct scope *scope, const struct expr *node, struct error *err);
/* The features that a host port gives: "bms.soc" and "parameter.capacity". */
bool formula_is_port_feature(const char *name);
bool formula_has_port_feature(const struct scope *scope, const char *name, bool *has,
                              struct location at, struct error *err);

/* The names that the inverter's bus gives: can.* and inverter.*, less the board's keys. */
bool formula_is_on_bus(const char *name);
bool formula_find_on_bus(struct formula_parser *parser, const char *name, struct signal *signal,
                         struct location at);
/* Whether the DBC has this message, signal or named value. */
bool formula_has_on_can(const struct scope *scope, const char *name);

#endif
