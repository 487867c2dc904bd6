/* One case as the reports tell it. All of its text is printable UTF-8. */
#ifndef SIM_RUN_RESULT_H
#define SIM_RUN_RESULT_H

#include "sim/record/outcome.h"
#include "sim/run/reasons.h"
#include "sim/scenario/plan.h"

struct expectation_result {
    int line;
    const char *condition;
    enum window window;
    int64_t after_ns;
    int64_t duration_ns;
    struct timing timing;
};

struct step_result {
    int line;
    int depth;
    bool ended_the_case; /* without a pass */
    const char *text;
    const struct expectation_result *expectation; /* NULL for any other step */
};

struct assumed_figure {
    const char *name;
    struct quantity_text value;
};

struct event_result {
    int64_t time_ns;
    const char *text;
};

struct note_result {
    struct event_result first;
    uint64_t count;
    int64_t last_ns;
};

struct result {
    enum verdict verdict;
    size_t number;
    const char *name;
    const char *file;
    const char *board;
    int64_t time_ns;     /* when it ended */
    const char *cause;   /* why it did not pass */
    const char *trace;   /* may be NULL */
    const char *bus_log; /* likewise */
    const char *can_log;
    struct lateness lateness;
    const char *note; /* a line that goes with the measurements; may be NULL */
    bool abandoned;   /* the run was stopped before its turn */

    /* Where a case that was played went wrong; step is NULL for any other. */
    const char *step;
    int line;
    int column;
    bool parameter_failed; /* as in struct outcome */
    const char *expected;  /* these two may be NULL */
    const char *seen;
    struct event_result *events;
    size_t n_events;
    struct reasons fets_off;
    struct note_result *notes;
    size_t n_notes;

    struct expectation_result *expectations;
    size_t n_expectations;
    struct assumed_figure *assumed;
    size_t n_assumed;
    uint32_t afe_warnings[AFE_WARNINGS];

    /* Only for a case that drew plots. */
    struct step_result *steps;
    size_t n_steps;
    const char *plots; /* HTML */
};

struct run_results {
    struct arena arena;
    struct result *cases;
    size_t count;
    uint64_t seed;
    struct plan_share share;
};

void result_unplayed(struct result *result, struct arena *arena, const struct plan_case *which,
                     enum verdict verdict, const char *cause);
void result_played(struct result *result, struct arena *arena, const struct plan_case *which,
                   const struct scenario *scenario, const struct outcome *outcome);

/* "fet.charge == off between 800 ms and 1.5 s" */
const char *expectation_describe(struct arena *arena, const struct expectation_result *expectation);

/* Adds why the FETs were off and the notes, for a report that has no failure block. */
void result_add_reasons(const struct result *result, struct reasons *reasons, struct arena *arena);

size_t results_count(const struct run_results *results, enum verdict verdict);
/* Cases that the bench or their own input kept from a verdict. */
size_t results_count_errors(const struct run_results *results);

#endif
