#include "sim/bench/sensing/thermistors.h"

#include "models/random.h"
#include "models/sensors/ntc.h"

/* The part's own share of the board's accuracy. The rest is left for conversion and firmware. */
#define TOLERANCE_SHARE 0.25

static const double *touched_by(const struct board_sensor *sensor, const struct pack *pack)
{
    if (sensor->place == SENSOR_ON_CELL && sensor_is_fitted(sensor)) {
        return &pack->cells.surface_c[sensor->cell];
    }
    return sensor->place == SENSOR_ON_FETS ? &pack->fet_c : &pack->ambient_c;
}

void thermistors_init(struct thermistors *ntcs, const struct board *board, const struct pack *pack,
                      uint64_t seed)
{
    const double tolerance_k =
        TOLERANCE_SHARE * figures_value(&board->figures, "accuracy.temperature");
    struct rng rng = rng_seeded(seed, RNG_THERMISTORS);
    ntcs->r25_ohm = figures_value(&board->figures, "ntc.resistance");
    ntcs->beta_k = figures_value(&board->figures, "ntc.beta");
    /* An error is drawn for those that are not fitted too, so that fitting one changes no other. */
    for (int slot = 0; slot < board->sensors.count; slot++) {
        ntcs->slots[slot] = (struct thermistor){
            .touches_c = touched_by(&board->sensors.items[slot], pack),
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
