#include "sim/bench/sensing/thermistors.h"

#include "models/random.h"
#include "models/sensors/ntc.h"

/* The part's own share of the board's accuracy. The rest is left for conversion and firmware. */
#define TOLERANCE_SHARE 0.25

void thermistors_init(struct thermistors *ntcs, const struct board *board, const struct pack *pack,
                      uint64_t seed)
{
    const int n_on_cells = (int)figures_value(&board->figures, "ntc.count");
    const double tolerance_k =
        TOLERANCE_SHARE * figures_value(&board->figures, "accuracy.temperature");
    struct rng rng = rng_seeded(seed, RNG_THERMISTORS);
    ntcs->r25_ohm = figures_value(&board->figures, "ntc.resistance");
    ntcs->beta_k = figures_value(&board->figures, "ntc.beta");
    for (int slot = 0; slot < NTC_SLOTS; slot++) {
        const double *touches_c = slot == NTC_FET ? &pack->fet_c : &pack->ambient_c;
        if (slot < n_on_cells) {
            touches_c =
                &pack->cells.surface_c[(2 * slot + 1) * board->pack.n_cells / (2 * n_on_cells)];
        }
        ntcs->slots[slot] = (struct thermistor){
            .touches_c = touches_c,
            .error_k = tolerance_k * rng_symmetric(&rng),
            .converted_c = INFINITY,
        };
    }
}

void thermistor_convert(struct thermistors *ntcs, int slot)
{
    struct thermistor *ntc = &ntcs->slots[slot];
    ntc->converted_c = thermistor_celsius(ntcs, slot);
    ntc->ohm = ntc_resistance_ohm(ntcs->r25_ohm, ntcs->beta_k, ntc->converted_c + ntc->error_k);
}
