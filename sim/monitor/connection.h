/* A board at the other end of a real serial port or a pseudo-terminal, in real time. */
#ifndef SIM_MONITOR_CONNECTION_H
#define SIM_MONITOR_CONNECTION_H

#include "hil/serial/serial.h"
#include "sim/hostport/channel.h"

/* It points into itself, so it must not be moved. */
struct connection {
    struct serial_port serial;
    struct host_client client;
    struct host_channel channel;
    bool broken; /* the port itself failed */
};

/* Asks the board for its status, to know that it is there. If port.extended is set and the board
 * turns out to lack the extension, the connection goes on without it. */
bool connection_open(struct connection *connection, const char *path, struct host_port port,
                     struct error *err);
void connection_close(struct connection *connection);

/* Whether the last failure was the board's answer, rather than the lack of one. */
bool connection_was_answered(const struct connection *connection);

#endif
