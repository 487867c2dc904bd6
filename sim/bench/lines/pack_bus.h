/* The RS485 pair between the packs of a bank: one half-duplex line. It takes each byte from its
 * sender's PACKSIM_UART_PACK_BUS as that byte ends, and hands it to the others. */
#ifndef SIM_BENCH_LINES_PACK_BUS_H
#define SIM_BENCH_LINES_PACK_BUS_H

#include "models/dc_bus.h"
#include "models/random.h"
#include "sim/bench/lines/serial_line.h"

struct pack_bus_port {
    struct serial_line *from_mcu;
    struct serial_line *to_mcu;
    bool silent;     /* its transceiver is dead: it neither drives the line nor hears it */
    int64_t sent_ns; /* when the last byte that it drove ended */
};

struct pack_bus {
    struct pack_bus_port ports[DC_BUS_MAX_PACKS];
    int n_ports;
    struct rng noise;
    int64_t heard_ns; /* when the last byte that the receivers took ended */
    uint64_t n_bytes;
    uint64_t n_collisions; /* those of them that were garbled */
};

/* When the next byte ends; NEVER if none is under way. */
int64_t pack_bus_due_ns(const struct pack_bus *bus);
/* Must be called at each such time, before anybody touches the ports. */
void pack_bus_advance(struct pack_bus *bus, int64_t now_ns);

#endif
