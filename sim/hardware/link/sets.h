/* A bench in the link's terms: its configuration, and its state at one instant. */
#ifndef SIM_HARDWARE_LINK_SETS_H
#define SIM_HARDWARE_LINK_SETS_H

#include "sim/bench/socket.h"
#include "sim/hardware/pin_map.h"

/* All but the options and the timing. */
struct link_config config_of_bench(const struct bench *bench, const struct pin_map *map);

/* A bit for each of the dongle's outputs to the board. */
uint32_t outputs_of_bench(const struct bench *bench);

/* All but the time and the restarts. age_ns is how long after the bench's present the set will
 * take effect; a capacitor goes on filling meanwhile. */
void set_of_bench(struct link_set *set, const struct bench *bench, int64_t age_ns);

#endif
