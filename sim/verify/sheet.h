/* The measured data sheet: each specified figure beside what the board did. */
#ifndef SIM_VERIFY_SHEET_H
#define SIM_VERIFY_SHEET_H

#include "sim/input/arena.h"
#include "sim/input/units.h"
#include "sim/run/reasons.h"

enum row_verdict {
    ROW_ERROR, /* the bench failed; first, so that all zero is never a pass */
    ROW_PASSED,
    ROW_FAILED,
    ROW_MASKED,     /* another rule acts first, and could not be moved */
    ROW_UNMEASURED, /* it cannot be seen from outside */
    ROW_VERDICTS,
};

/* NULL ends them. */
extern const char *const row_verdict_names[ROW_VERDICTS + 1];

struct row {
    const char *name; /* the board's key: "protection.cell_overvoltage.trip" */
    enum measure measure;
    double specified;
    bool assumed;
    double min; /* the window that passes */
    double max;
    double measured;   /* NaN if there is no figure */
    double resolution; /* two runs that differ by no more than this agree */
    enum row_verdict verdict;
    const char *note; /* may be NULL */
};

/* A figure that is not as an earlier sheet had it. */
struct change {
    const char *name;
    const char *before;
    const char *after;
};

struct sheet {
    const char *board;
    uint64_t seed;
    struct row *rows;
    size_t n_rows;
    double simulated_s;
    size_t n_boots;
    struct reasons why; /* from the trials that failed before they came to a figure */

    const char *compared_with; /* may be NULL */
    struct change *changes;
    size_t n_changes;
};

size_t sheet_count(const struct sheet *sheet, enum row_verdict verdict);
/* "85 passed, 0 failed, 3 masked" */
const char *sheet_summary(const struct sheet *sheet, struct arena *arena);

/* How far the measured figure is inside its window; negative outside it. */
double row_margin(const struct row *row);

enum column {
    COLUMN_FIGURE,
    COLUMN_SPECIFIED,
    COLUMN_MEASURED,
    COLUMN_ALLOWED,
    COLUMN_MARGIN,
    COLUMN_VERDICT,
    COLUMNS,
};

extern const char *const column_titles[COLUMNS];

/* For people. An assumed figure ends in "?". */
const char *row_cell(const struct row *row, enum column column, struct arena *arena);

#endif
