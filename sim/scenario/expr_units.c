/* Which units go together, and what unit the result has. */
#include "sim/scenario/expr.h"

bool expr_is_bare_zero(const struct expr *expr)
{
    return expr->is_number && expr->value == 0 &&
           dimension_equal(expr->dimension, dimension_of(MEASURE_COUNT));
}

static bool is(struct dimension dimension, enum measure measure)
{
    return dimension_equal(dimension, dimension_of(measure));
}

static bool has_no_unit(struct dimension dimension)
{
    return is(dimension, MEASURE_COUNT) || dimension.kind == KIND_PERCENT ||
           dimension.kind == KIND_RATIO;
}

static bool adapts_to(const struct expr *expr, struct dimension other)
{
    return (expr_is_bare_zero(expr) && other.kind != KIND_SWITCH) ||
           (expr->dimension.kind == KIND_RATIO && has_no_unit(other));
}

static bool common(const struct expr *a, const struct expr *b, struct dimension *result)
{
    const bool a_adapts = adapts_to(a, b->dimension);
    *result = a_adapts ? b->dimension : a->dimension;
    return a_adapts || adapts_to(b, a->dimension) || dimension_equal(a->dimension, b->dimension);
}

static bool sum(enum expr_op op, const struct expr *a, const struct expr *b,
                struct dimension *result)
{
    const bool a_celsius = is(a->dimension, MEASURE_CELSIUS);
    const bool b_celsius = is(b->dimension, MEASURE_CELSIUS);
    if (!a_celsius && !b_celsius) {
        return common(a, b, result) && result->kind != KIND_SWITCH;
    }
    *result = dimension_of(a_celsius && b_celsius ? MEASURE_KELVIN : MEASURE_CELSIUS);
    if (op == OP_SUBTRACT) {
        return a_celsius && (b_celsius || is(b->dimension, MEASURE_KELVIN));
    }
    return is(a->dimension, MEASURE_KELVIN) || is(b->dimension, MEASURE_KELVIN);
}

static bool product(enum expr_op op, struct dimension a, struct dimension b,
                    struct dimension *result)
{
    const int sign = op == OP_DIVIDE ? -1 : 1;
    *result = (struct dimension){KIND_PLAIN, a.volt + sign * b.volt, a.ampere + sign * b.ampere,
                                 a.second + sign * b.second, a.kelvin + sign * b.kelvin};
    if (is(*result, MEASURE_COUNT) && !(is(a, MEASURE_COUNT) && is(b, MEASURE_COUNT))) {
        const bool scales_percent =
            (a.kind == KIND_PERCENT && is(b, MEASURE_COUNT)) ||
            (b.kind == KIND_PERCENT && is(a, MEASURE_COUNT) && op == OP_MULTIPLY);
        result->kind = scales_percent ? KIND_PERCENT : KIND_RATIO;
    }
    return a.kind != KIND_CELSIUS && b.kind != KIND_CELSIUS && a.kind != KIND_SWITCH &&
           b.kind != KIND_SWITCH;
}

/* Returns what could not be done, or NULL. */
static const char *derive(enum expr_op op, const struct expr *a, const struct expr *b,
                          struct dimension *result)
{
    struct dimension shared;
    *result = a->dimension;
    switch (op) {
    case OP_NEGATE:
        return result->kind != KIND_SWITCH ? NULL : "negate";
    case OP_ABS:
        return result->kind != KIND_SWITCH && result->kind != KIND_CELSIUS ? NULL : "take abs() of";
    case OP_NOT:
        return result->kind == KIND_SWITCH ? NULL : "use \"not\" on";
    case OP_ADD:
    case OP_SUBTRACT:
        return sum(op, a, b, result) ? NULL : op == OP_ADD ? "add" : "take the difference of";
    case OP_MULTIPLY:
    case OP_DIVIDE:
        return product(op, a->dimension, b->dimension, result) ? NULL
               : op == OP_MULTIPLY                             ? "multiply"
                                                               : "divide";
    case OP_MIN:
    case OP_MAX:
        return common(a, b, result) ? NULL : "compare";
    case OP_AND:
    case OP_OR:
        return result->kind == KIND_SWITCH && b->dimension.kind == KIND_SWITCH
                   ? NULL
                   : "use \"and\" or \"or\" on";
    default:
        *result = dimension_of(MEASURE_SWITCH);
        return common(a, b, &shared) &&
                       (shared.kind != KIND_SWITCH || op == OP_EQUAL || op == OP_UNEQUAL)
                   ? NULL
                   : "compare";
    }
}

static void report_mismatch(const char *action, const struct expr *a, const struct expr *b,
                            struct location at, struct error *err)
{
    error_set(err, at, "unit mismatch: cannot %s %s", action, dimension_describe(a->dimension));
    if (b == NULL) {
        return;
    }
    error_append(err, " and %s", dimension_describe(b->dimension));
    if (a->dimension.kind == KIND_SWITCH || b->dimension.kind == KIND_SWITCH) {
        error_append(err, "; compare a pin with on or off, and join comparisons with \"and\"");
    } else if (is(a->dimension, MEASURE_COUNT) != is(b->dimension, MEASURE_COUNT)) {
        error_append(err, "; give the number its unit");
    } else if (a->dimension.kind == KIND_CELSIUS || b->dimension.kind == KIND_CELSIUS) {
        error_append(err, "; write a temperature in C and a difference in K");
    } else {
        error_append(err, "; give both sides the same unit");
    }
}

const struct expr *expr_combine(struct arena *arena, enum expr_op op, const struct expr *left,
                                const struct expr *right, struct location at, struct error *err)
{
    const struct expr *second = right != NULL ? right : left;
    struct expr *node = arena_alloc(arena, sizeof *node);
    *node = (struct expr){.op = op, .left = left, .right = right, .at = at};
    const char *impossible = derive(op, left, second, &node->dimension);
    if (impossible != NULL) {
        report_mismatch(impossible, left, right, at, err);
        return NULL;
    }
    /* has(x) and spec.x > 0 must not need x. */
    if (left->op == OP_CONSTANT &&
        ((op == OP_AND && left->value == 0) || (op == OP_OR && left->value == 1))) {
        return left;
    }
    node->pages = left->pages | second->pages;
    node->missing = left->missing != NULL ? left->missing : second->missing;
    if (left->op == OP_CONSTANT && second->op == OP_CONSTANT) {
        node->value = expr_eval(node, &(struct expr_context){0});
        node->op = OP_CONSTANT;
    }
    return node;
}
