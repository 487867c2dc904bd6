/* The tree of a value or condition. Switches and conditions are 1 and 0. NaN is "unknown": it
 * satisfies no comparison, and `not` leaves it unknown. */
#ifndef SIM_SCENARIO_EXPR_H
#define SIM_SCENARIO_EXPR_H

#include "sim/bench/signals/signals.h"

#define EXPR_MAX_COUNTED 32

enum expr_op {
    OP_CONSTANT,
    OP_SIGNAL,
    OP_CHANGES,
    OP_HELD,
    OP_LOGGED,
    OP_NEGATE,
    OP_ABS,
    OP_NOT,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_MIN,
    OP_MAX,
    OP_LESS,
    OP_AT_MOST,
    OP_GREATER,
    OP_AT_LEAST,
    OP_EQUAL,
    OP_UNEQUAL,
    OP_AND,
    OP_OR,
};

struct expr {
    enum expr_op op;
    struct dimension dimension;
    double value;
    struct signal signal;
    size_t counter;
    unsigned pages; /* of the host port that it and its operands read */
    const struct expr *left;
    const struct expr *right;
    const char *name;           /* of a signal, figure or count, as it was written */
    const struct expr *missing; /* a figure or bms.* signal in this that the board lacks */
    struct location at;
    bool is_number; /* written out, so that a bare 0 may stand for any unit */
};

/* How often each signal inside a changes() has changed. */
struct change_counts {
    uint64_t of[EXPR_MAX_COUNTED];
    uint64_t gaps[EXPR_MAX_COUNTED]; /* rises while it is unknown, and may change unseen */
};

struct expr_context {
    const struct bank *bank;
    const struct change_counts *now;
    const struct change_counts *base; /* where changes() counts from */
    int64_t asked_from_ns;            /* what the board said to an earlier request is unknown */
    const double *held_since_s; /* for each held(): infinite while its condition does not hold */
};

double expr_eval(const struct expr *expr, const struct expr_context *context);

/* Checks the units, and folds what is constant. right is NULL for one operand. NULL on failure. */
const struct expr *expr_combine(struct arena *arena, enum expr_op op, const struct expr *left,
                                const struct expr *right, struct location at, struct error *err);

bool expr_is_bare_zero(const struct expr *expr);

#endif
