/* The MCU's own view of the shunt: an amplifier with a converter, and a comparator with a latch. */
#ifndef SIM_BENCH_SENSING_SHUNT_AMPLIFIER_H
#define SIM_BENCH_SENSING_SHUNT_AMPLIFIER_H

#include "models/afe/afe.h"
#include "models/random.h"
#include "sim/input/clock.h"

struct shunt_amplifier {
    double gain;
    double noise_nv;
    struct rng noise;

    int64_t threshold_nv; /* of discharge; 0 while the comparator is off */
    int64_t delay_ns;
    int64_t due_ns; /* it trips then, unless the current falls first */
    bool tripped;
    int64_t seen_ns;
    int32_t seen_nv;
};

/* It is as far from ideal as an AFE with this config would be. */
void amplifier_init(struct shunt_amplifier *amplifier, const struct afe_config *config,
                    uint64_t seed);
int32_t amplifier_read_uv(struct shunt_amplifier *amplifier, int32_t shunt_nv);

/* Clears the latch, and starts the delay afresh. */
void comparator_set(struct shunt_amplifier *amplifier, uint32_t threshold_uv, uint32_t delay_us,
                    int32_t shunt_nv, int64_t now_ns);
/* ramped: the current moved smoothly since the last call, rather than in a jump just now. */
void comparator_sense(struct shunt_amplifier *amplifier, int32_t shunt_nv, bool ramped,
                      int64_t now_ns);
/* Whether it has tripped at this call. */
bool comparator_advance(struct shunt_amplifier *amplifier, int64_t now_ns);

#endif
