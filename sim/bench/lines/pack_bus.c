#include "sim/bench/lines/pack_bus.h"

static int64_t end_ns(const struct pack_bus_port *port)
{
    return port->from_mcu->in_flight.count > 0 ? port->from_mcu->arrival_ns : NEVER;
}

static int64_t start_ns(const struct pack_bus_port *port)
{
    return end_ns(port) != NEVER ? end_ns(port) - serial_bytes_ns(port->from_mcu->sender_baud, 1)
                                 : NEVER;
}

int64_t pack_bus_due_ns(const struct pack_bus *bus)
{
    int64_t due_ns = NEVER;
    for (int i = 0; i < bus->n_ports; i++) {
        due_ns = earlier(due_ns, end_ns(&bus->ports[i]));
    }
    return due_ns;
}

static bool drove(const struct pack_bus_port *port, int64_t from_ns, int64_t to_ns)
{
    return port->sent_ns > from_ns || (!port->silent && start_ns(port) < to_ns);
}

/* Two drivers that fight leave the line at no valid level, so even equal bytes are spoilt. */
static void carry(struct pack_bus *bus, struct pack_bus_port *sender, int64_t now_ns)
{
    const int64_t from_ns = start_ns(sender);
    uint8_t byte = serial_take_byte(sender->from_mcu);
    if (sender->silent) {
        return;
    }
    sender->sent_ns = now_ns;
    /* A receiver that is busy with one byte misses the start of the other. */
    if (bus->heard_ns > from_ns) {
        return;
    }
    int n_drivers = 0;
    for (int i = 0; i < bus->n_ports; i++) {
        n_drivers += drove(&bus->ports[i], from_ns, now_ns);
    }
    if (n_drivers > 1) {
        byte ^= (uint8_t)(1 + rng_next(&bus->noise) % UINT8_MAX);
        bus->n_collisions++;
    }
    bus->heard_ns = now_ns;
    bus->n_bytes++;
    for (struct pack_bus_port *port = bus->ports; port < bus->ports + bus->n_ports; port++) {
        if (!port->silent && !drove(port, from_ns, now_ns)) {
            serial_put_byte(port->to_mcu, byte, sender->from_mcu->sender_baud);
        }
    }
}

void pack_bus_advance(struct pack_bus *bus, int64_t now_ns)
{
    for (int i = 0; i < bus->n_ports; i++) {
        if (end_ns(&bus->ports[i]) <= now_ns) {
            carry(bus, &bus->ports[i], now_ns);
        }
    }
}
