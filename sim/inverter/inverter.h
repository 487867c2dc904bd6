/* An inverter: a charger and a load that keep to the limits which the battery sends. */
#ifndef SIM_INVERTER_INVERTER_H
#define SIM_INVERTER_INVERTER_H

#include "sim/can/probe.h"
#include "sim/inverter/control.h"
#include "sim/inverter/rs485/poller.h"
#include "sim/inverter/sender.h"

#define INVERTER_NODE "Inverter" /* the sender, in a DBC, of what it sends */

struct inverter_settings {
    const struct rs485_protocol *rs485; /* NULL for CAN */
    uint8_t address;
    uint32_t baud;
    const struct dbc *dbc;
    struct can_probe probes[NAMED_READINGS]; /* without a signal where the DBC has none */
    struct wishes wishes;
    int64_t delay_ns;
    int64_t timeout_ns;
};

/* All zero is switched off. */
struct inverter {
    const struct inverter_settings *settings;
    struct readings readings;
    int64_t heard_ns[NAMED_READINGS]; /* NEVER until it is */
    struct poller poller;
    struct can_sender keep_alive;
    struct control control;
    bool was_online;
};

/* The settings are borrowed; NULL switches it off. On the same link, what it has heard stays. */
void inverter_set(struct inverter *inverter, const struct inverter_settings *settings,
                  struct bank *bank);

void inverter_take_frame(struct inverter *inverter, const struct packsim_can_frame *frame,
                         int64_t now_ns);
/* Call on a halted bench. True if it has changed the charger or the load. */
bool inverter_run(struct inverter *inverter, struct bank *bank);
int64_t inverter_due_ns(const struct inverter *inverter);

/* NaN if it was not told, or not within the time-out. */
double inverter_reading(const struct inverter *inverter, enum reading reading, int64_t now_ns);
/* Whether it knows every limit that it has to keep to. */
bool inverter_is_online(const struct inverter *inverter, int64_t now_ns);

#endif
