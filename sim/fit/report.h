/* Tells how well a cell meets its trials, as text and as a plot. */
#ifndef SIM_FIT_REPORT_H
#define SIM_FIT_REPORT_H

#include "sim/fit/replay.h"
#include "sim/fit/solve.h"

struct comparison {
    const struct trial *trial;
    bool left_out; /* of the fit */
    struct replay_row *rows;
    struct replay_errors errors;
};

/* Replays the trial. */
bool compare(struct comparison *comparison, struct arena *arena, const struct cell_type *type,
             const struct trial *trial, struct error *err);

/* What had to be inferred about the logs. Those with the same notes share a line. */
void report_notes(FILE *out, struct trial_list list);
void report_errors(FILE *out, const struct comparison *comparisons, size_t count);
void report_parameters(FILE *out, const struct parameters *parameters,
                       const struct solution *solution);

#endif
