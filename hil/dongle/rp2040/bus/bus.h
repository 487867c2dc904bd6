/* A bus target on PIO0, and the probe on PIO1 that measures its clock. */
#ifndef HIL_DONGLE_RP2040_BUS_BUS_H
#define HIL_DONGLE_RP2040_BUS_BUS_H

#include "hil/dongle/rp2040/chip/gpio.h"
#include "hil/dongle/rp2040/chip/pio.h"
#include "hil/dongle/rp2040/port.h"

/* The GPIO of each bus line, by link_role. */
struct bus_lines {
    uint32_t gpio[LINK_PIN_INPUT];
};

struct bus_target {
    /* Both PIO blocks are fresh from reset. */
    void (*start)(struct dongle *dongle, const struct bus_lines *lines);
    /* The stamp of the oldest traffic that waits, or now_us. */
    uint32_t (*oldest_us)(uint32_t now_us);
    /* One step of what has a deadline. False if there was none to take. */
    bool (*serve)(const struct instant *now);
    /* What can wait until the service has nothing else. Returns when serve() is next due. */
    int64_t (*rest)(void);
};

extern const struct bus_target spi_target;
extern const struct bus_target i2c_target;

void probe_set_up(uint32_t clock, uint32_t select, uint32_t data);
/* These two report the last measurement, if there is one. The first begins the next as well. */
void probe_spi(struct dongle *dongle);
void probe_report_i2c(struct dongle *dongle);
/* It measures the next whole clock period. */
void probe_start_i2c(void);
void probe_stop(void);

#endif
