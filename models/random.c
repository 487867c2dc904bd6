#include "models/random.h"

struct rng rng_seeded(uint64_t seed, enum rng_stream stream)
{
    struct rng mixer = {seed};
    mixer.state = rng_next(&mixer) + (uint64_t)stream;
    return (struct rng){rng_next(&mixer)};
}

/* SplitMix64 (Steele, Lea and Flood, 2014). */
uint64_t rng_next(struct rng *rng)
{
    rng->state += 0x9E3779B97F4A7C15U;
    uint64_t mixed = rng->state;
    mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9U;
    mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EBU;
    return mixed ^ (mixed >> 31);
}

double rng_symmetric(struct rng *rng)
{
    return (double)(rng_next(rng) >> 11) * 0x1p-52 - 1.0;
}
