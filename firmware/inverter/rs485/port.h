/* The inverter's RS485 port. It only answers. */
#ifndef FIRMWARE_INVERTER_RS485_PORT_H
#define FIRMWARE_INVERTER_RS485_PORT_H

#include "firmware/host/framing/framing.h"

struct bms;

struct rs485_port {
    struct line line;
    uint32_t heard_ms;
    uint32_t pause_ms; /* from looked_ms to the next look at the UART */
    uint32_t looked_ms;
    size_t sent_len; /* of a reply that may come back as an echo */
    uint32_t sent_crc;
};

/* After a reset or a sleep. It forgets what the port has heard. */
void rs485_port_start(struct bms *bms);
void rs485_port_tick(struct bms *bms);

#endif
