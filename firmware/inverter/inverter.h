/* The ports to the inverter. */
#ifndef FIRMWARE_INVERTER_INVERTER_H
#define FIRMWARE_INVERTER_INVERTER_H

#include "firmware/inverter/can/port.h"
#include "firmware/inverter/requests.h"
#include "firmware/inverter/rs485/port.h"

struct inverter {
    bool measured; /* every figure has been true at least once since the board woke */
    bool has_can, has_rs485;
    struct requests requests;
    struct can_port can;
    struct rs485_port rs485;
};

/* After a reset or a sleep. */
void inverter_start(struct bms *bms);
void inverter_tick(struct bms *bms);
void inverter_pass(struct bms *bms);
void inverter_second(struct bms *bms);

#endif
