/* A thermistor on the MCU's own ADC stays at the room's temperature. That is as good as the model's
 * for as long as no figure of the board lies between the two. */
#ifndef SIM_HARDWARE_CASE_UNDRIVEN_NTCS_H
#define SIM_HARDWARE_CASE_UNDRIVEN_NTCS_H

#include "sim/bench/bench.h"

#define NTC_IS_ON_ADC "ntc.%s is on the MCU's own ADC, which the dongle cannot drive"

/* The range in which each of the board's sensors does not matter. */
struct undriven_ntcs {
    const struct sensor_table *sensors;
    double low_c[BOARD_MAX_SENSORS];
    double high_c[BOARD_MAX_SENSORS];
};

struct undriven_ntcs undriven_ntcs_of(const struct board *board);
/* False, with the reason, if the one in this slot would matter at this temperature. */
bool undriven_ntc_is_idle_at(const struct undriven_ntcs *ntcs, int slot, double celsius,
                             struct error *why);
/* False, with the reason, once one of them would have mattered. */
bool undriven_ntcs_are_idle(const struct undriven_ntcs *ntcs, const struct bench *bench,
                            struct error *why);

#endif
