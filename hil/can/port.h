/* The PC's place on a real CAN bus: a SocketCAN interface, or an SLCAN adapter's serial port.
 * Remote, error and CAN FD frames are passed over. */
#ifndef HIL_CAN_PORT_H
#define HIL_CAN_PORT_H

#include "hil/can/slcan.h"
#include "hil/serial/serial.h"

#define CAN_PORT_USUAL_BIT_RATE 500000

/* After any of the last three, the port's failure says what happened, and the remedy. */
enum can_status {
    CAN_PORT_OK,
    CAN_PORT_EMPTY, /* no frame is waiting */
    CAN_PORT_LOST,  /* frames were lost, and the port goes on */
    CAN_PORT_OFF,   /* bus-off: nothing passes until can_port_restart() */
    CAN_PORT_GONE,
};

struct can_settings {
    const char *name;  /* an interface, or with a slash a serial port; borrowed */
    uint32_t bit_rate; /* 0 keeps the interface's own, or takes the usual one */
    bool sends;
};

struct can_port {
    struct can_settings settings;
    const struct can_driver *driver; /* NULL while it is closed */
    int fd;                          /* wait on it with poll() */
    uint32_t bit_rate;               /* in force; 0 if there is none, as on vcan */
    uint32_t n_unconfirmed;          /* frames written and, by the reads so far, not yet sent */
    char failure[512];

    /* The drivers' own. */
    uint64_t n_lost;
    struct serial_port serial;
    struct slcan_reader reader;
    bool has_heard;
};

/* An interface that is down is given the bit rate and brought up. One that is up is never changed,
 * unless it is bus-off. */
bool can_port_open(struct can_port *port, struct can_settings settings);
void can_port_close(struct can_port *port);

/* Neither waits for the bus. */
enum can_status can_port_read(struct can_port *port, struct data_frame *frame);
enum can_status can_port_write(struct can_port *port, const struct data_frame *frame);

/* Asks the kernel for what no read shows: frames dropped since the last audit, and the state. */
enum can_status can_port_audit(struct can_port *port);
/* Ends a bus-off, or leaves that to the kernel if it is set to. */
bool can_port_restart(struct can_port *port);

#endif
