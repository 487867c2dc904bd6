/* Joins the bench's host UART to the real serial port that the board is on. */
#ifndef SIM_HARDWARE_LINK_HOST_WIRE_H
#define SIM_HARDWARE_LINK_HOST_WIRE_H

#include "hil/serial/serial.h"
#include "sim/bench/bench.h"

struct host_wire {
    const char *path; /* NULL while it is closed */
    struct serial_port serial;
};

/* With path NULL there is no wire, and the other calls do nothing. */
bool host_wire_open(struct host_wire *wire, const char *path, struct bench *bench,
                    struct error *err);
void host_wire_close(struct host_wire *wire);

/* Neither waits. */
bool host_wire_send(struct host_wire *wire, struct bench *bench, struct error *err);
bool host_wire_receive(struct host_wire *wire, struct bench *bench, struct error *err);

#endif
