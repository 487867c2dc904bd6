/* Plays a share of the random sequences, and writes a small scenario for each rule that breaks. */
#ifndef SIM_EXPLORE_EXPLORE_H
#define SIM_EXPLORE_EXPLORE_H

#include "sim/explore/report/tally.h"
#include "sim/verify/trial/trial.h"

struct exploration {
    struct rig *rig;
    const char *folder;         /* for the scenarios; it is made when the first is written */
    const char *board_name;     /* as a scenario in that folder names the board */
    const char *replay_options; /* what "packsim run" needs beside the file and a seed */
    bool shows_progress;
};

/* tally says which sequences to play, and gets the rest filled in. */
void explore(const struct exploration *exploration, struct tally *tally, struct arena *arena);

/* The text as one word of a shell command. */
const char *shell_word(const char *text, struct arena *arena);

#endif
