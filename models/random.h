/* Seeded pseudo-random numbers that are the same on every machine. */
#ifndef MODELS_RANDOM_H
#define MODELS_RANDOM_H

#include <stdint.h>

struct rng {
    uint64_t state;
};

/* Each use of a seed takes a stream of its own, so that a new use does not move the others. */
enum rng_stream {
    RNG_CELLS = 1,
    RNG_AFE,
    RNG_THERMISTORS,
    RNG_ADC,
    RNG_BUS_NOISE,
    RNG_TESTS,
    RNG_INVERTER_BUS,
    RNG_PACKS,
    RNG_PACK_BUS
};

struct rng rng_seeded(uint64_t seed, enum rng_stream stream);
uint64_t rng_next(struct rng *rng);
/* Uniform in [-1, 1). */
double rng_symmetric(struct rng *rng);

#endif
