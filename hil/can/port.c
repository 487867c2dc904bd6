#include "hil/can/driver.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void can_port_explain(struct can_port *port, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(port->failure, sizeof port->failure, format, arguments);
    va_end(arguments);
}

bool can_port_open(struct can_port *port, struct can_settings settings)
{
    *port = (struct can_port){
        .settings = settings,
        .driver = strchr(settings.name, '/') != NULL ? &slcan_driver : &socketcan_driver,
        .fd = -1,
    };
    const bool opened = port->driver->open(port);
    if (!opened) {
        can_port_close(port);
    }
    return opened;
}

void can_port_close(struct can_port *port)
{
    if (port->driver != NULL && port->fd >= 0) {
        port->driver->close(port);
    }
    port->driver = NULL;
}

enum can_status can_port_read(struct can_port *port, struct data_frame *frame)
{
    return port->driver->read(port, frame);
}

enum can_status can_port_write(struct can_port *port, const struct data_frame *frame)
{
    return port->driver->write(port, frame);
}

enum can_status can_port_audit(struct can_port *port)
{
    return port->driver->audit != NULL ? port->driver->audit(port) : CAN_PORT_OK;
}
