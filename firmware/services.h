/* What runs beside the battery's own functions: storage, the clock and the host port. */
#ifndef FIRMWARE_SERVICES_H
#define FIRMWARE_SERVICES_H

#include "firmware/host/port.h"
#include "firmware/storage/counters.h"
#include "firmware/storage/history.h"
#include "firmware/storage/parameters/draft.h"
#include "firmware/storage/parameters/parameters.h"
#include "firmware/storage/upgrade/upgrade.h"

struct services {
    struct parameters parameters;
    struct draft draft;
    struct counters counters;
    struct history history;
    struct upgrade upgrade;
    struct host_port host;
    uint32_t n_passes; /* stops counting once nothing waits for it */
    bool ready;        /* there is something true to report */
    bool erase_permit; /* for one sector in this tick */
};

/* After the factory page and before the modules start: applies the stored parameters and restores
 * the gauge. This and the rest are called even if the settings are unusable (FAULT_SETTINGS). */
void services_load(struct bms *bms);
/* After the modules of each tick and each pass. */
void services_tick(struct bms *bms);
void services_pass(struct bms *bms);
/* A sleep or a reset follows. Memory is kept through a sleep. */
void services_before_sleep(struct bms *bms);

static inline bool services_flash_failed(const struct services *services)
{
    return services->parameters.ring.failed || services->counters.ring.failed ||
           services->history.ring.failed;
}

#endif
