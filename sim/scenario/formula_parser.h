/* What the grammar (formula_parse.c) and the names in it (formula_names.c) share. */
#ifndef SIM_SCENARIO_FORMULA_PARSER_H
#define SIM_SCENARIO_FORMULA_PARSER_H

#include "sim/scenario/formula.h"

struct formula_parser {
    struct scope *scope;
    struct formula *formula;
    const struct json *source;
    const char *next;
    int depth;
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

#endif
