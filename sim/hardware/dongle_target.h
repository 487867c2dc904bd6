/* The hardware target: a real board behind a dongle. The dongle's clock leads, and the bench
 * follows it from one reported edge to the next. */
#ifndef SIM_HARDWARE_DONGLE_TARGET_H
#define SIM_HARDWARE_DONGLE_TARGET_H

#include "sim/bench/target.h"
#include "sim/hardware/link/feed.h"
#include "sim/hardware/link/host_wire.h"
#include "sim/hardware/link/inverter_wire.h"

struct dongle_target {
    struct target target;
    struct bench *bench;
    struct feed feed;
    struct host_wire host;
    struct inverter_wire inverter;
    struct lateness lateness;
    struct link_stats stats; /* at most a tenth of a second old, and final once closed */
    bool has_message;        /* the link holds one whose time the bench has yet to reach */
    bool has_answered;       /* the last clock message */
    bool was_noisy;          /* since the last statistics */
};

/* Resets the board, and takes the bench's AFE and pins over. link_options are the link's. The
 * target must not be moved, and must be closed whatever this returns. */
bool dongle_target_open(struct dongle_target *self, struct bank *bank, const struct pin_map *map,
                        const struct hardware_options *options, uint32_t link_options,
                        struct error *err);

static inline bool dongle_heard_the_board(const struct link_stats *stats)
{
    return stats->bytes > 0 || stats->refused > 0;
}

#endif
