/* Keeps a CAN port going for as long as a program runs: it warns of lost frames on stderr, and
 * restarts the port after a bus-off. */
#ifndef SIM_SERVE_CAN_KEEPER_H
#define SIM_SERVE_CAN_KEEPER_H

#include "hil/can/port.h"
#include "sim/input/error.h"

/* Start from all zero, and close the port itself. */
struct can_keeper {
    struct can_port port;
    bool is_gone;     /* for good, and err says why */
    struct error err; /* until then, the last warning */
    bool is_off;      /* since a bus-off, until an audit finds it over */
    int64_t audit_ns; /* by the wall clock */
    int64_t quiet_until_ns;
};

bool can_keeper_open(struct can_keeper *keeper, struct can_settings settings, struct error *err);

/* False if no frame is waiting. Call it often: it also looks after the port. */
bool can_keeper_read(struct can_keeper *keeper, struct data_frame *frame);
void can_keeper_write(struct can_keeper *keeper, const struct data_frame *frame);

#endif
