#include "sim/bench/sensing/shunt_amplifier.h"

#include "packsim.h"

void amplifier_init(struct shunt_amplifier *amplifier, const struct afe_config *config,
                    uint64_t seed)
{
    *amplifier = (struct shunt_amplifier){
        .noise_nv = config->shunt_noise_nv,
        .noise = rng_seeded(~seed, RNG_ADC),
        .due_ns = NEVER,
    };
    amplifier->gain = 1 + config->shunt_gain_ppm * 1e-6 * rng_symmetric(&amplifier->noise);
}

int32_t amplifier_read_uv(struct shunt_amplifier *amplifier, int32_t shunt_nv)
{
    const double nv =
        shunt_nv * amplifier->gain + amplifier->noise_nv * rng_symmetric(&amplifier->noise);
    return (int32_t)lround(fmin(fmax(nv / 1000, -PACKSIM_SHUNT_RANGE_UV), PACKSIM_SHUNT_RANGE_UV));
}

void comparator_set(struct shunt_amplifier *amplifier, uint32_t threshold_uv, uint32_t delay_us,
                    int32_t shunt_nv, int64_t now_ns)
{
    amplifier->threshold_nv = threshold_uv * INT64_C(1000);
    amplifier->delay_ns = delay_us * NS_PER_US;
    amplifier->due_ns = NEVER;
    amplifier->tripped = false;
    if (threshold_uv > 0) {
        comparator_sense(amplifier, shunt_nv, false, now_ns);
    }
}

/* The crossing lies between two steps of the circuit, so the delay counts from there. */
static int64_t crossed_ns(const struct shunt_amplifier *amplifier, int32_t shunt_nv, int64_t now_ns)
{
    const double share_after =
        (double)(-amplifier->threshold_nv - shunt_nv) / ((double)amplifier->seen_nv - shunt_nv);
    return now_ns - (int64_t)(share_after * (double)(now_ns - amplifier->seen_ns));
}

void comparator_sense(struct shunt_amplifier *amplifier, int32_t shunt_nv, bool ramped,
                      int64_t now_ns)
{
    if (shunt_nv >= -amplifier->threshold_nv || amplifier->tripped) {
        amplifier->due_ns = NEVER;
    } else if (amplifier->due_ns == NEVER) {
        const int64_t from_ns = ramped ? crossed_ns(amplifier, shunt_nv, now_ns) : now_ns;
        amplifier->due_ns = later(from_ns + amplifier->delay_ns, now_ns);
    }
    amplifier->seen_ns = now_ns;
    amplifier->seen_nv = shunt_nv;
}

bool comparator_advance(struct shunt_amplifier *amplifier, int64_t now_ns)
{
    if (now_ns < amplifier->due_ns) {
        return false;
    }
    amplifier->due_ns = NEVER;
    amplifier->tripped = true;
    return true;
}
