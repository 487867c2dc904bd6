/* Draws random sequences that are aimed at a board's moments of change. */
#ifndef SIM_EXPLORE_GENERATE_GENERATE_H
#define SIM_EXPLORE_GENERATE_GENERATE_H

#include "sim/explore/sequence.h"

#define PLAIN_SOC 0.5

/* A function of the board, the seed and the run's number alone. Its text lives in the arena. */
struct sequence sequence_generate(const struct limits *limits, uint64_t seed, uint64_t run,
                                  struct arena *arena);

#endif
