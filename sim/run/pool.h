/* Plays a plan's cases, each in a child process and several at a time. */
#ifndef SIM_RUN_POOL_H
#define SIM_RUN_POOL_H

#include "sim/run/player.h"
#include "sim/run/result.h"

struct pool_options {
    /* With several cases, each trace and bus log gets the case's number before its extension. */
    struct play_options play;
    size_t n_jobs;
    /* Plays in the caller's process, for a debugger. The plan must then have one case, and the
     * process must end by firmware_exit(). */
    bool in_process;
    /* Called before a case is played. It may be NULL. */
    void (*on_start)(void *context, const struct plan_case *which);
    /* Called once for each case, in the plan's order whatever the order in which they end. */
    void (*on_result)(void *context, const struct result *result);
    void *context;
};

/* Where one case writes its trace or log. path may be NULL. */
const char *pool_path_for(const struct plan *plan, const struct plan_case *which, const char *path,
                          struct arena *arena);

/* Gives every case a result. SIGINT or SIGTERM ends the children, and what is left counts as
 * broken, as it does after a case that has lost its dongle. */
void pool_run(const struct plan *plan, const struct pool_options *options,
              struct run_results *results);

#endif
