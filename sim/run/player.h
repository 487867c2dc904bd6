/* Plays one case against firmware on the host target. */
#ifndef SIM_RUN_PLAYER_H
#define SIM_RUN_PLAYER_H

#include "sim/run/outcome.h"

struct play_options {
    const char *firmware_path;
    const char *trace_path; /* may be NULL */
    uint64_t seed;
};

/* outcome has outcome_size() zeroed bytes. Call it in a process of its own: it takes over the
 * signals that guard.h names, and firmware may leave the process in any state. */
void play_case(const struct scenario *scenario, const struct play_options *options,
               struct outcome *outcome);

#endif
