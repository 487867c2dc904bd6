#include "sim/inverter/rs485/poller.h"

#include "sim/bench/lines/serial_line.h"

void poller_start(struct poller *poller, const struct rs485_protocol *protocol, uint8_t address,
                  uint32_t baud, int64_t now_ns)
{
    *poller = (struct poller){.protocol = protocol,
                              .query = protocol->queries,
                              .address = address,
                              .baud = baud,
                              .due_ns = now_ns};
}

void poller_hear(struct poller *poller, struct byte_run run, int64_t end_ns)
{
    if (!poller->is_waiting || poller->n_heard == sizeof poller->heard) {
        return;
    }
    const bool is_legible = serial_bauds_match(run.baud, poller->baud);
    for (size_t i = 0; i < run.len && poller->n_heard < sizeof poller->heard; i++) {
        poller->heard[poller->n_heard++] = is_legible ? run.bytes[i] : 0;
    }
    poller->due_ns = poller->heard_ns = end_ns;
}

static void ask(struct poller *poller, struct inverter_bus *bus, int64_t now_ns)
{
    uint8_t frame[HOST_MAX_FRAME];
    const size_t len = rs485_request(poller->address, poller->query, frame);
    poller->is_waiting = true;
    poller->n_heard = 0;
    poller->n_clashes = bus->n_clashes;
    poller->heard_ns = now_ns + serial_bytes_ns(poller->baud, len);
    poller->due_ns = poller->heard_ns + POLL_PATIENCE_NS;
    inverter_bus_send_bytes(bus, (struct byte_run){frame, len, poller->baud}, now_ns);
}

bool poller_run(struct poller *poller, struct inverter_bus *bus, int64_t now_ns,
                struct readings *readings)
{
    if (now_ns < poller->due_ns) {
        return false;
    }
    if (!poller->is_waiting) {
        ask(poller, bus, now_ns);
        return false;
    }
    const bool answered =
        poller->n_clashes == bus->n_clashes &&
        rs485_decode(poller->address, poller->query, poller->heard, poller->n_heard, readings);
    poller->due_ns = poller->heard_ns + POLL_PATIENCE_NS;
    if (answered || now_ns >= poller->due_ns) {
        ++*(answered ? &poller->n_replies : &poller->n_failures);
        poller->query = poller->query[1].code != 0 ? poller->query + 1 : poller->protocol->queries;
        poller->is_waiting = false;
        poller->due_ns = now_ns + POLL_GAP_NS;
    }
    return answered;
}
