/* The CAN port: a burst a second, whether or not an inverter answers. */
#ifndef FIRMWARE_INVERTER_CAN_PORT_H
#define FIRMWARE_INVERTER_CAN_PORT_H

#include "firmware/inverter/summary.h"

struct can_port {
    struct summary told; /* so that the frames of a burst agree */
    uint32_t burst_ms;
    uint8_t choice; /* of the burst under way; 0 between bursts */
    uint8_t n_sent;
};

/* After a reset or a sleep. It forgets what the port has heard. */
void can_port_start(struct bms *bms);
void can_port_tick(struct bms *bms);

#endif
