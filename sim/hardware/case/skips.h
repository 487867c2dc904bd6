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

#endif
