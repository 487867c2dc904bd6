/* One direction of a serial port, 8N1. Bytes move only when somebody looks, so they cost no events.
 */
#ifndef SIM_BENCH_LINES_SERIAL_LINE_H
#define SIM_BENCH_LINES_SERIAL_LINE_H

#include "packsim.h"
#include "sim/input/clock.h"

struct byte_queue {
    uint8_t bytes[PACKSIM_UART_QUEUE];
    size_t first;
    size_t count;
};

/* All zero is closed at both ends. */
struct serial_line {
    uint32_t sender_baud;
    uint32_t receiver_baud;
    int64_t arrival_ns; /* of the first byte in flight */
    struct byte_queue in_flight;
    struct byte_queue received;
};

/* Each empties its own end's queue. A baud rate of 0 closes that end. */
void serial_open_sender(struct serial_line *line, uint32_t baud, int64_t now_ns);
void serial_open_receiver(struct serial_line *line, uint32_t baud, int64_t now_ns);

/* Both return the number of bytes taken. */
size_t serial_send(struct serial_line *line, const uint8_t *bytes, size_t len, int64_t now_ns);
size_t serial_receive(struct serial_line *line, uint8_t *bytes, size_t capacity, int64_t now_ns);

/* When a byte can next be received: now_ns if one is waiting, NEVER if none is under way. */
int64_t serial_ready_ns(struct serial_line *line, int64_t now_ns);
/* When the last byte in flight arrives. There must be one. */
int64_t serial_end_ns(const struct serial_line *line);

/* For a wire that joins several lines: the bytes that have ended by now_ns, of which there must be
 * one, leave one line, and reach another. */
size_t serial_take(struct serial_line *line, uint8_t bytes[PACKSIM_UART_QUEUE], int64_t now_ns);
void serial_put(struct serial_line *line, const uint8_t *bytes, size_t len, uint32_t baud);

int64_t serial_bytes_ns(uint32_t baud, size_t len);
bool serial_bauds_match(uint32_t sender_baud, uint32_t receiver_baud);

#endif
