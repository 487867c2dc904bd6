/* Turns the names in a scenario into signals, cells and NTCs of a board, and back. */
#ifndef SIM_BENCH_SIGNALS_SIGNAL_NAMES_H
#define SIM_BENCH_SIGNALS_SIGNAL_NAMES_H

#include "sim/bench/signals/signals.h"

#define PACKS_PREFIX "packs."

enum signal_use { USE_READ, USE_SET, USE_FORCE };

/* name has no pack's prefix. With board NULL, any cell or NTC that some board could have is
 * accepted. */
bool signal_find(const char *name, enum signal_use use, const struct board *board,
                 struct signal *signal, struct location at, struct error *err);
bool place_find(const char *word, enum place_kind place, enum signal_use use,
                const struct board *board, int *index, struct location at, struct error *err);

struct signal_name {
    char text[SUGGEST_MAX_NAME];
};

/* For any index but INDEX_ALL. */
struct signal_name signal_name(struct signal signal);

#endif
