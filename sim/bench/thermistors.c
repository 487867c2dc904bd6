#include "sim/bench/thermistors.h"

#include <math.h>

#include "models/random.h"
#include "models/sensors/ntc.h"

/* The part's own share of the board's accuracy. The rest is left for conversion and firmware. */
#define TOLERANCE_SHARE 0.25
/* Far below what any converter resolves; it saves an exp() at nearly every step. */
#define RECONVERT_K 0.005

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

double thermistor_celsius(const struct thermistors *ntcs, int slot)
{
    const struct thermistor *ntc = &ntcs->slots[slot];
    return ntc->forced ? ntc->forced_c : *ntc->touches_c;
}

double thermistor_ohm(struct thermistors *ntcs, int slot)
{
    struct thermistor *ntc = &ntcs->slots[slot];
    if (ntc->health != NTC_HEALTHY) {
        return ntc->health == NTC_OPEN ? INFINITY : 0;
    }
    const double celsius = thermistor_celsius(ntcs, slot);
    if (fabs(celsius - ntc->converted_c) > RECONVERT_K) {
        ntc->converted_c = celsius;
        ntc->ohm = ntc_resistance_ohm(ntcs->r25_ohm, ntcs->beta_k, celsius + ntc->error_k);
    }
    return ntc->ohm;
}
