#include "sim/bench/lines/pack_bus.h"

static int64_t end_ns(const struct pack_bus_port *port)
{
    return port->from_mcu->arrival_ns;
}

static int64_t start_ns(const struct pack_bus_port *port)
{
    return end_ns(port) - serial_bytes_ns(port->from_mcu->sender_baud, 1);
}

void pack_bus_note_port(struct pack_bus *bus, int index)
{
    const uint32_t bit = UINT32_C(1) << index;
    const bool sends = bus->ports[index].from_mcu->in_flight.count > 0;
    bus->senders = sends ? bus->senders | bit : bus->senders & ~bit;
    bus->next_byte_ns = NEVER;
    for (uint32_t left = bus->senders; left != 0; left &= left - 1) {
        bus->next_byte_ns = earlier(bus->next_byte_ns, end_ns(&bus->ports[__builtin_ctz(left)]));
    }
}

int64_t pack_bus_due_ns(const struct pack_bus *bus)
{
    int64_t due_ns = NEVER;
    for (uint32_t left = bus->senders; left != 0; left &= left - 1) {
        due_ns = earlier(due_ns, serial_end_ns(bus->ports[__builtin_ctz(left)].from_mcu));
    }
    return due_ns;
}

/* A bit for each port that drove the line at some time in this span. */
static uint32_t drivers_of(const struct pack_bus *bus, int64_t from_ns, int64_t to_ns)
{
    uint32_t drivers = 0;
    for (int i = 0; i < bus->n_ports; i++) {
        drivers |= (uint32_t)(bus->ports[i].sent_ns > from_ns) << i;
    }
    for (uint32_t left = bus->senders; left != 0; left &= left - 1) {
        const struct pack_bus_port *port = &bus->ports[__builtin_ctz(left)];
        drivers |= !port->silent && start_ns(port) < to_ns ? left & -left : 0;
    }
    return drivers;
}

/* Two drivers that fight leave the line at no valid level, so even equal bytes are spoilt. */
static void carry(struct pack_bus *bus, int index, int64_t now_ns)
{
    struct pack_bus_port *sender = &bus->ports[index];
    const int64_t from_ns = start_ns(sender);
    const int64_t first_ends_ns = end_ns(sender);
    const uint32_t drivers = drivers_of(bus, from_ns, first_ends_ns);
    const bool is_clear =
        bus->senders == drivers && (drivers & (drivers - 1)) == 0 && bus->heard_ns <= from_ns;
    uint8_t bytes[PACKSIM_UART_QUEUE];
    /* On a clear line, all the bytes that have ended go at once. */
    const size_t len = serial_take(sender->from_mcu, bytes, is_clear ? now_ns : first_ends_ns);
    pack_bus_note_port(bus, index);
    if (sender->silent) {
        return;
    }
    sender->sent_ns = start_ns(sender);
    /* A receiver that is busy with one byte misses the start of the other. */
    if (bus->heard_ns > from_ns) {
        return;
    }
    if ((drivers & (drivers - 1)) != 0) {
        bytes[0] ^= (uint8_t)(1 + rng_next(&bus->noise) % UINT8_MAX);
        bus->n_collisions++;
    }
    bus->heard_ns = sender->sent_ns;
    bus->n_bytes += len;
    for (int i = 0; i < bus->n_ports; i++) {
        if (!bus->ports[i].silent && (drivers >> i & 1) == 0) {
            serial_put(bus->ports[i].to_mcu, bytes, len, sender->from_mcu->sender_baud);
        }
    }
}

void pack_bus_advance(struct pack_bus *bus, int64_t now_ns)
{
    while (pack_bus_next_byte_ns(bus) <= now_ns) {
        uint32_t left = bus->senders;
        while (end_ns(&bus->ports[__builtin_ctz(left)]) != bus->next_byte_ns) {
            left &= left - 1;
        }
        carry(bus, __builtin_ctz(left), now_ns);
    }
}
