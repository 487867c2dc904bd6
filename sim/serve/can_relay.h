/* Joins the bench's CAN bus to a real one, to an SLCAN client, or to both. */
#ifndef SIM_SERVE_CAN_RELAY_H
#define SIM_SERVE_CAN_RELAY_H

#include "hil/can/slcan_pty.h"
#include "sim/bench/bank.h"
#include "sim/serve/can_keeper.h"

enum can_side { SIDE_BENCH, SIDE_PORT, SIDE_SLCAN, CAN_SIDES };

/* Start from all zero and open either side. Once it has run, it must not be moved. */
struct can_relay {
    struct can_keeper keeper;
    struct slcan_pty slcan;

    struct bank *bank;
    struct bus_tap tap;
    enum can_side sender; /* of the frame that is being carried */
    uint32_t told_bit_rates[CAN_SIDES];
};

bool can_relay_is_used(const struct can_relay *relay);
/* Takes as many frames from outside as the bus carries before until_ns; the rest wait. */
void can_relay_run(struct can_relay *relay, struct bank *bank, int64_t until_ns);

#endif
