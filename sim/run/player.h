/* Plays one case against firmware on the host target. */
#ifndef SIM_RUN_PLAYER_H
#define SIM_RUN_PLAYER_H

#include "sim/run/outcome.h"

/* Somebody outside who follows a case as it plays. The case then goes on after its last step, until
 * they stop it; stopped earlier than that, it ends as skipped. */
struct audience {
    /* Called at the start and then at each *next_ns. False stops the case. */
    bool (*attend)(void *context, struct bench *bench, bool host_port_is_free, int64_t *next_ns);
    void (*on_last_step)(void *context); /* may be NULL */
    void *context;
};

struct play_options {
    const char *firmware_path;
    const char *trace_path; /* may be NULL */
    uint64_t seed;
    const struct audience *audience; /* may be NULL */
};

/* outcome has outcome_size() zeroed bytes. Call it in a process of its own: it takes over the
 * signals that guard.h names, and firmware may leave the process in any state. */
void play_case(const struct scenario *scenario, const struct play_options *options,
               struct outcome *outcome);

#endif
