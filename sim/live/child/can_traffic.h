/* Notes the frames on the CAN bus, and puts them into the words of a DBC. */
#ifndef SIM_LIVE_CHILD_CAN_TRAFFIC_H
#define SIM_LIVE_CHILD_CAN_TRAFFIC_H

#include "sim/bench/lines/inverter_bus.h"
#include "sim/can/dbc/dbc.h"

#define CAN_BACKLOG 64

struct can_record {
    int64_t time_ns;
    bool from_board;
    struct packsim_can_frame frame;
};

struct can_traffic {
    struct bus_tap tap;
    const struct dbc *dbc; /* may be NULL */
    struct can_record records[CAN_BACKLOG];
    size_t count; /* since it was last set to 0; only the latest are kept */
};

void can_traffic_listen(struct can_traffic *traffic, struct inverter_bus *bus,
                        const struct dbc *dbc);
/* The frame, then every figure in it and the flags that are set. */
void can_traffic_describe(const struct can_traffic *traffic, const struct can_record *record,
                          struct error *line);

#endif
