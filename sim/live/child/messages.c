#include "sim/live/child/messages.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

struct header {
    uint32_t kind;
    uint32_t len;
};

/* With at least one zero after the bytes, up to a multiple of the header's size. */
static size_t size_on_wire(size_t len)
{
    return (len / sizeof(struct header) + 2) * sizeof(struct header);
}

/* Returns how many bytes are done with, which is all of them once the other end has gone. */
static size_t send_some(const struct wire *wire, const char *bytes, size_t len, bool waits)
{
    size_t sent = 0;
    while (sent < len) {
        const ssize_t count =
            send(wire->fd, bytes + sent, len - sent, MSG_NOSIGNAL | (waits ? 0 : MSG_DONTWAIT));
        if (count < 0 && errno != EINTR) {
            return errno == EAGAIN ? sent : len;
        }
        sent += count > 0 ? (size_t)count : 0;
    }
    return sent;
}

void wire_flush(struct wire *wire)
{
    if (wire->holds_back && wire->held == NULL) {
        wire->held = malloc(WIRE_MAX_HELD);
    }
    const bool waits =
        !wire->holds_back || wire->held == NULL || wire->end_held + wire->n_out > WIRE_MAX_HELD;
    size_t sent = 0;
    if (wire->held != NULL) {
        wire->first_held += send_some(wire, wire->held + wire->first_held,
                                      wire->end_held - wire->first_held, waits);
    }
    if (wire->first_held == wire->end_held) {
        wire->first_held = wire->end_held = 0;
        sent = send_some(wire, wire->out, wire->n_out, waits);
    }
    if (!waits) {
        memcpy(wire->held + wire->end_held, wire->out + sent, wire->n_out - sent);
        wire->end_held += wire->n_out - sent;
    }
    wire->n_out = 0;
}

void wire_put(struct wire *wire, enum message_kind kind, const void *head, size_t head_len,
              const void *tail, size_t tail_len)
{
    tail_len = head_len + tail_len <= MESSAGE_MAX_BYTES ? tail_len : MESSAGE_MAX_BYTES - head_len;
    const struct header header = {kind, (uint32_t)(head_len + tail_len)};
    const size_t size = size_on_wire(header.len);
    if (wire->n_out + size > sizeof wire->out) {
        wire_flush(wire);
    }
    char *at = memset(wire->out + wire->n_out, 0, size);
    memcpy(at, &header, sizeof header);
    if (head_len > 0) {
        memcpy(at + sizeof header, head, head_len);
    }
    if (tail_len > 0) {
        memcpy(at + sizeof header + head_len, tail, tail_len);
    }
    wire->n_out += size;
}

static bool take(struct wire *wire, struct message *message)
{
    struct header header;
    const size_t n_in = wire->end_in - wire->first_in;
    if (n_in < sizeof header) {
        return false;
    }
    memcpy(&header, wire->in + wire->first_in, sizeof header);
    wire->closed = header.kind >= MESSAGE_KINDS || header.len > MESSAGE_MAX_BYTES;
    if (wire->closed || n_in < size_on_wire(header.len)) {
        return false;
    }
    char *bytes = wire->in + wire->first_in + sizeof header;
    bytes[header.len] = '\0';
    *message = (struct message){header.kind, bytes, header.len};
    wire->first_in += size_on_wire(header.len);
    return true;
}

bool wire_get(struct wire *wire, struct message *message)
{
    while (!wire->closed) {
        if (take(wire, message)) {
            return true;
        }
        wire->end_in -= wire->first_in;
        memmove(wire->in, wire->in + wire->first_in, wire->end_in);
        wire->first_in = 0;
        const ssize_t count =
            recv(wire->fd, wire->in + wire->end_in, sizeof wire->in - wire->end_in, MSG_DONTWAIT);
        if (count <= 0) {
            wire->closed = wire->closed || count == 0 || (errno != EAGAIN && errno != EINTR);
            return false;
        }
        wire->end_in += (size_t)count;
    }
    return false;
}

void wire_wait(const struct wire *wire, int64_t longest_ns)
{
    struct pollfd readable = {.fd = wire->fd, .events = POLLIN};
    const struct timespec longest = {longest_ns / NS_PER_S, longest_ns % NS_PER_S};
    ppoll(&readable, 1, longest_ns != NEVER ? &longest : NULL, NULL);
}
