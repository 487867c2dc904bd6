#include "sim/bench/lines/serial_line.h"

#include <string.h>

#define BITS_PER_BYTE 10
/* A UART samples mid-bit, so it follows a sender whose rate is off by less than this. */
#define BAUD_TOLERANCE 0.04

static bool push(struct byte_queue *queue, uint8_t byte)
{
    if (queue->count == PACKSIM_UART_QUEUE) {
        return false;
    }
    queue->bytes[(queue->first + queue->count++) % PACKSIM_UART_QUEUE] = byte;
    return true;
}

static uint8_t pop(struct byte_queue *queue)
{
    const uint8_t byte = queue->bytes[queue->first];
    queue->first = (queue->first + 1) % PACKSIM_UART_QUEUE;
    queue->count--;
    return byte;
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

uint8_t serial_take_byte(struct serial_line *line)
{
    line->arrival_ns += byte_ns(line);
    return pop(&line->in_flight);
}

/* At the wrong rate every byte is a framing error, which most UARTs hand over as 0. */
void serial_put_byte(struct serial_line *line, uint8_t byte, uint32_t baud)
{
    if (line->receiver_baud != 0) {
        push(&line->received, serial_bauds_match(baud, line->receiver_baud) ? byte : 0);
    }
}

static void deliver(struct serial_line *line, int64_t now_ns)
{
    while (line->in_flight.count > 0 && line->arrival_ns <= now_ns) {
        serial_put_byte(line, serial_take_byte(line), line->sender_baud);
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
    size_t n = 0;
    while (n < len && push(&line->in_flight, bytes[n])) {
        n++;
    }
    return n;
}

size_t serial_receive(struct serial_line *line, uint8_t *bytes, size_t capacity, int64_t now_ns)
{
    deliver(line, now_ns);
    struct byte_queue *queue = &line->received;
    const size_t n = capacity < queue->count ? capacity : queue->count;
    if (n > 0) {
        const size_t to_end = PACKSIM_UART_QUEUE - queue->first;
        const size_t n_first = n < to_end ? n : to_end;
        memcpy(bytes, queue->bytes + queue->first, n_first);
        memcpy(bytes + n_first, queue->bytes, n - n_first);
        queue->first = (queue->first + n) % PACKSIM_UART_QUEUE;
        queue->count -= n;
    }
    return n;
}

int64_t serial_ready_ns(struct serial_line *line, int64_t now_ns)
{
    deliver(line, now_ns);
    return line->received.count > 0 ? now_ns : line->in_flight.count > 0 ? line->arrival_ns : NEVER;
}
