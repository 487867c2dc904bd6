/* A dongle and its wiring, examined while the board watches a healthy pack at rest. */
#ifndef SIM_HARDWARE_CHECKUP_CHECKUP_H
#define SIM_HARDWARE_CHECKUP_CHECKUP_H

#include <stdio.h>

#include "sim/hardware/dongle_target.h"

struct checkup {
    FILE *out;
    struct hardware_options options;
    const struct board *board; /* NULL to look at the dongle alone */
    struct pin_map map;
    int64_t duration_ns;
    size_t n_problems;
};

/* Prints its findings. False if the dongle itself failed. */
bool checkup_run(struct checkup *checkup, struct error *err);

/* The parts of it. */
void checkup_dongle(struct checkup *checkup, const struct dongle_link *link);
void checkup_bus(struct checkup *checkup, const struct link_stats *stats);
void checkup_pins(struct checkup *checkup, const struct link_stats *stats,
                  const struct bench *bench);
/* remedy is NULL if all is well. */
__attribute__((format(printf, 4, 5))) void checkup_note(struct checkup *checkup,
                                                        const char *subject, const char *remedy,
                                                        const char *format, ...);

#endif
