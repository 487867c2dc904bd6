#include "sim/hardware/link/host_wire.h"

#include "sim/hostport/protocol.h"

/* The bytes take their time on the real wire, so on the bench's they take next to none. */
#define AT_ONCE_BAUD 1000000000U
#define ALL_DONE_NS  (NS_PER_US * 10)

static bool fail(const struct host_wire *wire, struct error *err)
{
    return fail_with(err, "the host port at %s: %s", wire->path, wire->serial.failure);
}

bool host_wire_open(struct host_wire *wire, const char *path, struct bench *bench,
                    struct error *err)
{
    const struct host_port port = host_port_of(bench->board);
    struct serial_line *const lines[] = {&bench->uart_to_mcu[PACKSIM_UART_HOST],
                                         &bench->uart_from_mcu[PACKSIM_UART_HOST]};
    wire->path = port.protocol != NULL ? path : NULL;
    if (wire->path == NULL) {
        return true;
    }
    for (size_t i = 0; i < LENGTH_OF(lines); i++) {
        serial_open_sender(lines[i], AT_ONCE_BAUD, bench->now_ns);
        serial_open_receiver(lines[i], AT_ONCE_BAUD, bench->now_ns);
    }
    return serial_port_open(&wire->serial, path, port.baud) || fail(wire, err);
}

void host_wire_close(struct host_wire *wire)
{
    if (wire->path != NULL) {
        serial_port_close(&wire->serial);
    }
    wire->path = NULL;
}

bool host_wire_send(struct host_wire *wire, struct bench *bench, struct error *err)
{
    uint8_t bytes[PACKSIM_UART_QUEUE];
    return wire->path == NULL ||
           serial_port_write(&wire->serial, bytes,
                             serial_receive(&bench->uart_to_mcu[PACKSIM_UART_HOST], bytes,
                                            sizeof bytes, bench->now_ns + ALL_DONE_NS)) ||
           fail(wire, err);
}

bool host_wire_receive(struct host_wire *wire, struct bench *bench, struct error *err)
{
    uint8_t bytes[PACKSIM_UART_QUEUE];
    size_t len = 0;
    if (wire->path != NULL && !serial_port_read(&wire->serial, bytes, sizeof bytes, 0, &len)) {
        return fail(wire, err);
    }
    serial_send(&bench->uart_from_mcu[PACKSIM_UART_HOST], bytes, len, bench->now_ns - ALL_DONE_NS);
    return true;
}
