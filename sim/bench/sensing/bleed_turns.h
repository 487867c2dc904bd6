/* Which cells are being balanced, on a chip that bleeds odd and even cells in turns. The wait for
 * its next turn does not end a cell's balancing, and a pulse that tests a wire does not start it.
 */
#ifndef SIM_BENCH_SENSING_BLEED_TURNS_H
#define SIM_BENCH_SENSING_BLEED_TURNS_H

#include <stdbool.h>

#include "sim/input/clock.h"

#define TURNS_MAX_CELLS 16

/* All zero is every switch open. */
struct bleed_turns {
    uint32_t switches;
    uint32_t balanced;
    int64_t moved_ns[TURNS_MAX_CELLS];
};

/* Call when a switch moves, and at the time that the last call returned. */
int64_t bleed_turns_follow(struct bleed_turns *turns, uint32_t switches, int64_t now_ns);

#endif
