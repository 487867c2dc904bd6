/* Writes a live session as a scenario file, and has `packsim run` confirm it. */
#ifndef SIM_LIVE_RECORDING_SAVE_H
#define SIM_LIVE_RECORDING_SAVE_H

#include <stdio.h>

#include "sim/live/live.h"

/* The steps that follow the scenario's own. A scenario must assert something, so if nothing is
 * expected, they end with the FETs as they are now. So they do after a crash, to reach it. */
struct recorded_steps live_recorded_steps(const struct live *live, struct arena *arena);
bool live_save(struct live *live, const char *path, struct error *err);

/* All zero is none under way. */
struct replay {
    pid_t pid;
    FILE *output;
};

bool replay_start(struct replay *replay, const struct live *live, const char *path,
                  struct error *err);
/* Never blocks. True once, when it has ended; report then holds what it printed. */
bool replay_has_ended(struct replay *replay, bool *passed, struct error *report);
void replay_cancel(struct replay *replay);

#endif
