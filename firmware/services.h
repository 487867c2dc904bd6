/* What runs beside the battery's own functions: storage, the clock and the host port. */
#ifndef FIRMWARE_SERVICES_H
#define FIRMWARE_SERVICES_H

#include <stdbool.h>

struct bms;

struct services {
    bool loaded;
};

/* After the factory page and before the modules start: applies the stored parameters and restores
 * the gauge. This and the rest are called even if the settings are unusable (FAULT_SETTINGS). */
void services_load(struct bms *bms);
/* After the modules of each tick and each pass. */
void services_tick(struct bms *bms);
void services_pass(struct bms *bms);
/* The FETs are off, and a sleep or a reset follows. Memory is kept through a sleep. */
void services_before_sleep(struct bms *bms);

#endif
