/* Works out an expression's value. */
#include "sim/scenario/expr.h"

/* 3.65 V + 30 mV must equal 3.68 V, whatever the last bit says. */
#define EQUAL_WITHIN 1e-12

static double compare(enum expr_op op, double a, double b)
{
    if (isnan(a) || isnan(b)) {
        return NAN;
    }
    const bool equal = fabs(a - b) <= EQUAL_WITHIN * fabs(a);
    switch (op) {
    case OP_LESS:
        return a < b && !equal;
    case OP_AT_MOST:
        return a < b || equal;
    case OP_GREATER:
        return a > b && !equal;
    case OP_AT_LEAST:
        return a > b || equal;
    default:
        return equal == (op == OP_EQUAL);
    }
}

static double finite_or_unknown(double value)
{
    return isfinite(value) ? value : NAN;
}

static double apply(enum expr_op op, double a, double b)
{
    switch (op) {
    case OP_NEGATE:
        return -a;
    case OP_ABS:
        return fabs(a);
    case OP_NOT:
        return 1 - a;
    case OP_ADD:
        return finite_or_unknown(a + b);
    case OP_SUBTRACT:
        return finite_or_unknown(a - b);
    case OP_MULTIPLY:
        return finite_or_unknown(a * b);
    case OP_DIVIDE:
        return finite_or_unknown(a / b);
    case OP_MIN:
        return a < b || isnan(a) ? a : b;
    case OP_MAX:
        return a > b || isnan(a) ? a : b;
    case OP_AND:
        return a == 0 || b == 0 ? 0 : a * b;
    case OP_OR:
        return a == 1 || b == 1 ? 1 : a + b;
    default:
        return compare(op, a, b);
    }
}

double expr_eval(const struct expr *expr, const struct expr_context *context)
{
    if (expr->op == OP_CONSTANT) {
        return expr->value;
    }
    if (expr->op == OP_SIGNAL) {
        return signal_read(expr->signal, context->bench);
    }
    if (expr->op == OP_CHANGES) {
        return (double)(context->now->of[expr->counter] - context->base->of[expr->counter]);
    }
    const double left = expr_eval(expr->left, context);
    return apply(expr->op, left, expr->right != NULL ? expr_eval(expr->right, context) : 0);
}
