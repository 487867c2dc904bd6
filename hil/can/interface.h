/* A SocketCAN interface's settings and state, through libsocketcan. */
#ifndef HIL_CAN_INTERFACE_H
#define HIL_CAN_INTERFACE_H

#include "hil/can/port.h"

#define INTERFACE_BUS_OFF "it went bus-off; check the bit rate, the wiring and the two terminators"

/* Leaves the interface up and on the bus, and sets bit_rate. Needs the fd. */
bool interface_prepare(struct can_port *port);

/* OK, or why nothing passes: it is down (LOST), bus-off or gone. */
enum can_status interface_state(struct can_port *port);
/* The frames that the driver has dropped in either direction since it was loaded. */
bool interface_count_lost(const struct can_port *port, uint64_t *count);

#endif
