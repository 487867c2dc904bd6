/* A trial as the solver sees it: fewer rows to play, and a weighted sample of them to compare. */
#ifndef SIM_FIT_EVIDENCE_H
#define SIM_FIT_EVIDENCE_H

#include "sim/fit/replay.h"

struct sample {
    size_t row;
    double tolerance_v;
};

struct evidence {
    struct trial trial; /* with rows of steady current joined */
    struct sample *samples;
    size_t n_samples;
    size_t n_residuals; /* for each sample, the voltage and the measured temperatures */
    bool slow;          /* it never exceeds C/10 */
    bool has_temperature;
};

void evidence_init(struct evidence *evidence, struct arena *arena, const struct trial *trial,
                   size_t n_samples);

/* `modelled` has a row for each sample. The squares add up to about 1 for a log that is met within
 * its tolerances, however long it is. */
void evidence_residuals(const struct evidence *evidence, const struct replay_row *modelled,
                        double *residuals);

#endif
