/* The RS485 pair between the packs of a bank: one half-duplex line. It takes each byte from its
 * sender's PACKSIM_UART_PACK_BUS as that byte ends, and hands it to the others. Bytes move only
 * when somebody looks, so a whole message costs one event. */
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

/* All zero, with ports, is an idle line. */
struct pack_bus {
    struct pack_bus_port ports[DC_BUS_MAX_PACKS];
    int n_ports;
    uint32_t senders;     /* a bit for each port that has bytes in flight */
    int64_t next_byte_ns; /* when the first of those bytes ends, if there is one */
    struct rng noise;
    int64_t heard_ns; /* when the last byte that the receivers took ended */
    uint64_t n_bytes;
    uint64_t n_collisions; /* those of them that were garbled */
};

/* Call after a port has sent, or has been opened or closed. */
void pack_bus_note_port(struct pack_bus *bus, int index);

/* When the next byte ends, and the next message; NEVER if none is under way. */
static inline int64_t pack_bus_next_byte_ns(const struct pack_bus *bus)
{
    return bus->senders != 0 ? bus->next_byte_ns : NEVER;
}
int64_t pack_bus_due_ns(const struct pack_bus *bus);

/* Carries every byte that has ended by now_ns. Call it before anybody touches a port. */
void pack_bus_advance(struct pack_bus *bus, int64_t now_ns);

#endif
