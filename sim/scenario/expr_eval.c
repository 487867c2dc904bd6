/* Works out an expression's value. */
#include "sim/scenario/expr.h"

#include "sim/bench/lines/host_link.h"

/* 3.65 V + 30 mV must equal 3.68 V, whatever the last bit says. */
#define EQUAL_WITHIN 1e-12

static inline double compare(enum expr_op op, double a, double b)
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

static double read_signal(const struct expr *expr, const struct expr_context *context)
{
    const bool is_fresh =
        expr->pages == 0 || host_link_has_asked(context->bank, expr->pages, context->asked_from_ns);
    return is_fresh ? signal_read(expr->signal, context->bank) : NAN;
}

static double count_changes(const struct expr *expr, const struct expr_context *context)
{
    const size_t i = expr->counter;
    const bool is_known =
        context->now->gaps[i] == context->base->gaps[i] && !isnan(read_signal(expr, context));
    return is_known ? (double)(context->now->of[i] - context->base->of[i]) : NAN;
}

static double time_held(const struct expr *expr, const struct expr_context *context)
{
    const double held_s = to_seconds(context->bank->now_ns) - context->held_since_s[expr->counter];
    return held_s < 0 ? 0 : held_s;
}

static double operate(const struct expr *expr, const struct expr_context *context);

/* Most nodes are leaves, and are worked out without a call. */
static inline double value_of(const struct expr *expr, const struct expr_context *context)
{
    return expr->op == OP_CONSTANT ? expr->value
           : expr->op == OP_SIGNAL ? read_signal(expr, context)
           : expr->op == OP_HELD   ? time_held(expr, context)
                                   : operate(expr, context);
}

__attribute__((noinline)) static double operate(const struct expr *expr,
                                                const struct expr_context *context)
{
    if (expr->op == OP_CHANGES) {
        return count_changes(expr, context);
    }
    if (expr->op == OP_LOGGED) {
        const struct log_watch *log = &context->bank->log;
        return expr->counter < log->n_phrases ? (double)log->n_lines[expr->counter] : NAN;
    }
    const double left = value_of(expr->left, context);
    if ((expr->op == OP_AND && left == 0) || (expr->op == OP_OR && left == 1)) {
        return left;
    }
    return apply(expr->op, left, expr->right != NULL ? value_of(expr->right, context) : 0);
}

/* The commonest condition holds a signal of the bench against a constant. */
static bool is_threshold(const struct expr *expr)
{
    return expr->op >= OP_LESS && expr->op <= OP_UNEQUAL && expr->pages == 0 &&
           expr->left->op == OP_SIGNAL && expr->right->op == OP_CONSTANT;
}

double expr_eval(const struct expr *expr, const struct expr_context *context)
{
    if (is_threshold(expr)) {
        const double level = signal_read(expr->left->signal, context->bank);
        return compare(expr->op, level, expr->right->value);
    }
    return value_of(expr, context);
}
