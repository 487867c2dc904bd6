/* What a dongle cannot drive or see. A case that needs any of it is skipped, never passed. */
#ifndef SIM_HARDWARE_CASE_SKIPS_H
#define SIM_HARDWARE_CASE_SKIPS_H

#include "sim/hardware/options.h"
#include "sim/hardware/pin_map.h"
#include "sim/scenario/scenario.h"

/* False, with the reason, if the case must be skipped. */
bool hardware_can_play(const struct scenario *scenario, const struct pin_map *map,
                       const struct hardware_options *options, struct error *why);

/* Whether a case may read this signal. */
bool hardware_can_see(struct signal signal, const struct board *board, const struct pin_map *map,
                      const struct hardware_options *options);

/* A thermistor on the MCU's own ADC stays at the room's temperature. That is as good as the model's
 * for as long as no figure of the board lies between the two. */
struct undriven_ntcs {
    double low_c[NTC_SLOTS];
    double high_c[NTC_SLOTS];
};

struct undriven_ntcs undriven_ntcs_of(const struct board *board);
/* False, with the reason, if the one in this slot would matter at this temperature. */
bool undriven_ntc_is_idle_at(const struct undriven_ntcs *ntcs, int slot, double celsius,
                             struct error *why);
/* False, with the reason, once one of them would have mattered. */
bool undriven_ntcs_are_idle(const struct undriven_ntcs *ntcs, const struct bench *bench,
                            struct error *why);

#endif
