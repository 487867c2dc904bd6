/* Checks that a formula suits the key it was written for, and says what it saw. */
#include "sim/scenario/formula/formula.h"

#include <stdio.h>
#include <string.h>

const struct formula *formula_condition(struct scope *scope, const struct json *source,
                                        struct error *err)
{
    const struct formula *formula = formula_parse(scope, source, err);
    if (formula != NULL && !formula->is_unchecked && formula->root->dimension.kind != KIND_SWITCH) {
        error_set(err, source->at, "this is %s, not a condition; compare it with something",
                  dimension_describe(formula->root->dimension));
        return NULL;
    }
    return formula;
}

const struct formula *formula_amount(struct scope *scope, const struct json *source,
                                     struct range range, const char *name, struct error *err)
{
    const struct formula *formula = formula_parse(scope, source, err);
    if (formula == NULL || formula->is_unchecked) {
        return formula;
    }
    const struct expr *root = formula->root;
    if (!expr_is_bare_zero(root) &&
        !range_check_dimension(range, root->dimension, name, source->at, err)) {
        return NULL;
    }
    const bool is_checked = !scope->lenient || (scope->checks_literals && formula->n_mentions == 0);
    const bool known = root->op == OP_CONSTANT && is_checked;
    return !known || range_check_value(range, root->value, name, source->at, err) ? formula : NULL;
}

bool formula_constant(struct scope *scope, const struct json *source, struct range range,
                      const char *name, double *value, struct error *err)
{
    const struct formula *formula = formula_amount(scope, source, range, name, err);
    if (formula == NULL) {
        return false;
    }
    if (formula->root->op != OP_CONSTANT) {
        return fail_at(
            err, source->at,
            "%s must be known before the run; use numbers and spec.* figures, not signals", name);
    }
    const bool usable = formula->root->value >= range.min && formula->root->value <= range.max;
    *value = usable || !scope->lenient ? formula->root->value : range.min;
    return true;
}

void formula_describe(const struct formula *formula, const struct expr_context *context, char *text,
                      size_t size)
{
    text[0] = '\0';
    for (size_t i = 0; i < formula->n_mentions; i++) {
        const struct expr *mention = formula->mentions[i];
        const size_t used = strlen(text);
        snprintf(text + used, size - used, "%s%s = %s", i > 0 ? ", " : "", mention->name,
                 quantity_format(expr_eval(mention, context), mention->dimension).text);
    }
}
