/* What each kind of CAN port supplies. */
#ifndef HIL_CAN_DRIVER_H
#define HIL_CAN_DRIVER_H

#include "hil/can/port.h"

struct can_driver {
    bool (*open)(struct can_port *port);
    void (*close)(struct can_port *port); /* called if open() left an fd */
    enum can_status (*read)(struct can_port *port, struct data_frame *frame);
    enum can_status (*write)(struct can_port *port, const struct data_frame *frame);
    enum can_status (*audit)(struct can_port *port); /* may be NULL */
};

extern const struct can_driver socketcan_driver;
extern const struct can_driver slcan_driver;

__attribute__((format(printf, 2, 3))) void can_port_explain(struct can_port *port,
                                                            const char *format, ...);
/* Sets the failure, for `return can_fail(...)`. */
#define can_fail(port, result, ...) (can_port_explain(port, __VA_ARGS__), result)

#endif
