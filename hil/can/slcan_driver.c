/* A CAN port through an SLCAN adapter, which needs nothing of the kernel but a serial port. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "hil/can/driver.h"

/* USB adapters ignore it. */
#define BAUD 115200

static enum can_status gone(struct can_port *port)
{
    return can_fail(port, CAN_PORT_GONE, "%s", port->serial.failure);
}

static bool open_adapter(struct can_port *port)
{
    char opening[] = "C\rS0\rO\r";
    char *digit = strchr(opening, '0');
    port->bit_rate =
        port->settings.bit_rate != 0 ? port->settings.bit_rate : CAN_PORT_USUAL_BIT_RATE;
    while (slcan_bit_rate(*digit) != port->bit_rate) {
        if (slcan_bit_rate(++*digit) == 0) {
            return can_fail(port, false,
                            "SLCAN has no bit rate of %u; it has 10, 20, 50, 100, 125, 250, 500, "
                            "800 and 1000 kbit/s",
                            port->bit_rate);
        }
    }
    const bool opened = serial_port_open(&port->serial, port->settings.name, BAUD) &&
                        serial_port_write(&port->serial, (uint8_t *)opening, strlen(opening));
    port->fd = port->serial.fd;
    return opened || can_fail(port, false, "%s", port->serial.failure);
}

static void close_adapter(struct can_port *port)
{
    serial_port_write(&port->serial, (const uint8_t *)"C\r", 2);
    serial_port_close(&port->serial);
}

/* Adapters accept with an empty line, with z or Z, or with nothing at all. */
static enum can_status take_line(struct can_port *port, const char *line, struct data_frame *frame)
{
    const enum slcan_kind kind = slcan_parse(line, true, frame);
    /* The first may be the tail of a frame, or the refusal to close what was not open. */
    const bool is_first = !port->has_heard;
    port->has_heard = true;
    if (kind == SLCAN_DATA) {
        return CAN_PORT_OK;
    }
    if (kind == SLCAN_REMOTE || is_first || line[0] == '\0' || strcasecmp(line, "z") == 0) {
        return CAN_PORT_EMPTY;
    }
    return can_fail(port, CAN_PORT_LOST, "%s",
                    strcmp(line, SLCAN_REFUSAL) == 0
                        ? "the adapter refused a command or a frame; check the bit rate and wiring"
                        : "a line from the adapter is no frame; check that it speaks SLCAN");
}

static enum can_status read_frame(struct can_port *port, struct data_frame *frame)
{
    struct slcan_reader *reader = &port->reader;
    enum can_status status = CAN_PORT_EMPTY;
    while (status == CAN_PORT_EMPTY) {
        const char *line = slcan_next_line(reader);
        if (line != NULL) {
            status = take_line(port, line, frame);
        } else if (!serial_port_read(&port->serial, reader->bytes, sizeof reader->bytes, 0,
                                     &reader->count)) {
            return gone(port);
        } else if (reader->count == 0) {
            break;
        }
    }
    return status;
}

static enum can_status write_frame(struct can_port *port, const struct data_frame *frame)
{
    char line[SLCAN_LINE];
    const size_t len = slcan_format(frame, SLCAN_NO_STAMP, line);
    const ssize_t written = write(port->fd, line, len);
    if (written < 0 && errno != EAGAIN) {
        return can_fail(port, CAN_PORT_GONE, "the adapter has gone; check its cable");
    }
    return written == (ssize_t)len
               ? CAN_PORT_OK
               : can_fail(port, CAN_PORT_LOST, "the adapter takes no more frames; plug it in anew");
}

const struct can_driver slcan_driver = {
    .open = open_adapter, .close = close_adapter, .read = read_frame, .write = write_frame};
