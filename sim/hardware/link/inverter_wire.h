/* Joins the bench's CAN bus and inverter RS485 pair to the real ones that the board is on. */
#ifndef SIM_HARDWARE_LINK_INVERTER_WIRE_H
#define SIM_HARDWARE_LINK_INVERTER_WIRE_H

#include "hil/can/port.h"
#include "sim/bench/bank.h"
#include "sim/hardware/options.h"

/* All zero is closed, and the other calls then do nothing. It must not be moved while open. */
struct inverter_wire {
    struct bench *bench;
    struct bus_tap tap;
    struct can_port can;
    int64_t all_sent_ns; /* when no frame was last waiting for the bus */
    const char *rs485_path;
    struct serial_port rs485;
    uint32_t baud;

    bool has_failed; /* something was lost, so the case has no verdict; err says what */
    bool is_lost;    /* no later case could use the wire either */
    struct error err;
};

/* Opens what the options name. Close the wire whatever this returns. */
bool inverter_wire_open(struct inverter_wire *wire, const struct hardware_options *options,
                        struct bench *bench, struct error *err);
/* Hands the bench what the board has sent, and does not wait. What the bench sends goes at once. */
bool inverter_wire_receive(struct inverter_wire *wire, struct error *err);
/* Sets has_failed for a loss that only now comes to light. */
void inverter_wire_close(struct inverter_wire *wire);

#endif
