/* The board's NTCs: where each sits, its tolerance, and what a scenario has done to it. */
#ifndef SIM_BENCH_SENSING_THERMISTORS_H
#define SIM_BENCH_SENSING_THERMISTORS_H

#include <math.h>

#include "sim/files/board.h"

/* Far below what any converter resolves; it saves an exp() at nearly every step. */
#define NTC_RECONVERT_K 0.005

enum ntc_health { NTC_HEALTHY, NTC_OPEN, NTC_SHORTED };

struct thermistor {
    const double *touches_c; /* the temperature that it follows unless forced */
    bool forced;
    double forced_c;
    enum ntc_health health;
    double error_k;
    double converted_c; /* the temperature that ohm was worked out for */
    double ohm;
};

struct thermistors {
    struct thermistor slots[BOARD_MAX_SENSORS];
    double r25_ohm;
    double beta_k;
};

/* There is a slot for each of the board's sensors. The pack is borrowed. */
void thermistors_init(struct thermistors *ntcs, const struct board *board, const struct pack *pack,
                      uint64_t seed);
void thermistor_convert(struct thermistors *ntcs, int slot);

static inline double thermistor_celsius(const struct thermistors *ntcs, int slot)
{
    const struct thermistor *ntc = &ntcs->slots[slot];
    return ntc->forced ? ntc->forced_c : *ntc->touches_c;
}

/* Infinite when open. */
static inline double thermistor_ohm(struct thermistors *ntcs, int slot)
{
    const struct thermistor *ntc = &ntcs->slots[slot];
    if (ntc->health != NTC_HEALTHY) {
        return ntc->health == NTC_OPEN ? INFINITY : 0;
    }
    if (fabs(thermistor_celsius(ntcs, slot) - ntc->converted_c) > NTC_RECONVERT_K) {
        thermistor_convert(ntcs, slot);
    }
    return ntc->ohm;
}

#endif
