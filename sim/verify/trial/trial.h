/* Plays scenarios that exist only in memory, as "packsim run" would play their files. */
#ifndef SIM_VERIFY_TRIAL_TRIAL_H
#define SIM_VERIFY_TRIAL_TRIAL_H

#include "sim/run/pool.h"

struct rig {
    const struct library *library;
    const struct board *board;
    struct pool_options pool;

    double simulated_s;
    size_t n_played;
    bool has_failed; /* the bench has, or the run was interrupted */
    size_t n_beyond; /* calls that asked for a level or a time beyond the bench's ranges */
};

/* Gives each text a result that has passed, failed, or been skipped by a dongle. False if the bench
 * failed, the run was interrupted, or a text asks for more than the bench can apply. Free
 * results->arena either way. */
bool rig_play(struct rig *rig, const char *const *texts, size_t count, struct run_results *results,
              struct error *err);

/* From here on Ctrl-C waits for the next rig_play() and fails that, so that reports get written. */
void rig_defer_interrupts(void);

/* A failure in one line. */
const char *result_describe(const struct result *result, struct arena *arena);

#endif
