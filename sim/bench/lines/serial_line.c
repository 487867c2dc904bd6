#include "sim/bench/lines/serial_line.h"

#include <string.h>

#define BITS_PER_BYTE 10
/* A UART samples mid-bit, so it follows a sender whose rate is off by less than this. */
#define BAUD_TOLERANCE 0.04

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Both return the number of bytes that they have moved. */
static size_t push(struct byte_queue *queue, const uint8_t *bytes, size_t len)
{
    const size_t n = least(len, PACKSIM_UART_QUEUE - queue->count);
    if (n > 0) {
        const size_t at = (queue->first + queue->count) % PACKSIM_UART_QUEUE;
        const size_t n_to_end = least(n, PACKSIM_UART_QUEUE - at);
        memcpy(queue->bytes + at, bytes, n_to_end);
        memcpy(queue->bytes, bytes + n_to_end, n - n_to_end);
        queue->count += n;
    }
    return n;
}

static size_t pop(struct byte_queue *queue, uint8_t *bytes, size_t capacity)
{
    const size_t n = least(capacity, queue->count);
    if (n > 0) {
        const size_t n_to_end = least(n, PACKSIM_UART_QUEUE - queue->first);
        memcpy(bytes, queue->bytes + queue->first, n_to_end);
        memcpy(bytes + n_to_end, queue->bytes, n - n_to_end);
        queue->first = (queue->first + n) % PACKSIM_UART_QUEUE;
        queue->count -= n;
    }
    return n;
}

int64_t serial_bytes_ns(uint32_t baud, size_t len)
{
    return BITS_PER_BYTE * NS_PER_S / baud * (int64_t)len;
}

bool serial_bauds_match(uint32_t sender_baud, uint32_t receiver_baud)
{
    return sender_baud == receiver_baud ||
           fabs((double)sender_baud / receiver_baud - 1) < BAUD_TOLERANCE;
}

static int64_t byte_ns(const struct serial_line *line)
{
    return serial_bytes_ns(line->sender_baud, 1);
}

int64_t serial_end_ns(const struct serial_line *line)
{
    return line->arrival_ns + serial_bytes_ns(line->sender_baud, line->in_flight.count - 1);
}

size_t serial_take(struct serial_line *line, uint8_t bytes[PACKSIM_UART_QUEUE], int64_t now_ns)
{
    const size_t len =
        pop(&line->in_flight, bytes, (size_t)((now_ns - line->arrival_ns) / byte_ns(line)) + 1);
    line->arrival_ns += serial_bytes_ns(line->sender_baud, len);
    return len;
}

/* At the wrong rate every byte is a framing error, which most UARTs hand over as 0. */
void serial_put(struct serial_line *line, const uint8_t *bytes, size_t len, uint32_t baud)
{
    static const uint8_t errors[PACKSIM_UART_QUEUE];
    if (line->receiver_baud != 0) {
        push(&line->received, serial_bauds_match(baud, line->receiver_baud) ? bytes : errors, len);
    }
}

/* Kept out of line, so that a look at an idle line does not pay for the buffer. */
__attribute__((noinline)) static void move_arrived(struct serial_line *line, int64_t now_ns)
{
    uint8_t bytes[PACKSIM_UART_QUEUE];
    serial_put(line, bytes, serial_take(line, bytes, now_ns), line->sender_baud);
}

static void deliver(struct serial_line *line, int64_t now_ns)
{
    if (line->in_flight.count > 0 && line->arrival_ns <= now_ns) {
        move_arrived(line, now_ns);
    }
}

void serial_open_sender(struct serial_line *line, uint32_t baud, int64_t now_ns)
{
    deliver(line, now_ns);
    line->in_flight.count = 0;
    line->sender_baud = baud;
}

void serial_open_receiver(struct serial_line *line, uint32_t baud, int64_t now_ns)
{
    deliver(line, now_ns);
    line->received.count = 0;
    line->receiver_baud = baud;
}

size_t serial_send(struct serial_line *line, const uint8_t *bytes, size_t len, int64_t now_ns)
{
    if (line->sender_baud == 0) {
        return 0;
    }
    deliver(line, now_ns);
    if (line->in_flight.count == 0) {
        line->arrival_ns = now_ns + byte_ns(line);
    }
    return push(&line->in_flight, bytes, len);
}

size_t serial_receive(struct serial_line *line, uint8_t *bytes, size_t capacity, int64_t now_ns)
{
    deliver(line, now_ns);
    return pop(&line->received, bytes, capacity);
}

int64_t serial_ready_ns(struct serial_line *line, int64_t now_ns)
{
    deliver(line, now_ns);
    return line->received.count > 0 ? now_ns : line->in_flight.count > 0 ? line->arrival_ns : NEVER;
}
