/* The asking end of a host port: one request at a time, repeated if its reply is lost. It never
 * blocks and owns no port or clock, so it serves a virtual UART and a real one alike. */
#ifndef SIM_HOSTPORT_CLIENT_H
#define SIM_HOSTPORT_CLIENT_H

#include "sim/hostport/protocol.h"
#include "sim/input/clock.h"

enum client_state {
    CLIENT_IDLE,
    CLIENT_QUEUED,   /* the request waits for the line to have been quiet */
    CLIENT_WAITING,  /* for the reply */
    CLIENT_ANSWERED, /* see reply, which may be a refusal */
    CLIENT_SILENT,   /* nothing came back, an echo aside */
    CLIENT_GARBLED,  /* bytes came back, but no reply */
};

struct host_client {
    struct host_port port;
    enum client_state state;
    struct host_message request;
    struct host_message reply;
    int64_t asked_ns; /* of the first attempt: the reply tells of no earlier state */
    int attempts_left;
    bool repeated;
    size_t n_stray; /* bytes that were no reply, over all attempts */

    int64_t quiet_until_ns;
    int64_t sent_ns;
    uint8_t sent[HOST_MAX_FRAME];
    size_t n_sent;
    uint8_t received[2 * HOST_MAX_FRAME];
    size_t n_received;
    size_t n_heard; /* in this attempt, without its echo */
};

/* Abandons any earlier request. All zero but for the port is a client that has asked nothing. */
void host_client_ask(struct host_client *client, const struct host_message *request, int attempts);

/* Call with the bytes received since the last call, as they come and at host_client_due_ns().
 * Returns how many bytes of client->sent to transmit now. */
size_t host_client_run(struct host_client *client, const uint8_t *bytes, size_t len,
                       int64_t now_ns);
int64_t host_client_due_ns(const struct host_client *client);

static inline bool host_client_is_busy(const struct host_client *client)
{
    return client->state == CLIENT_QUEUED || client->state == CLIENT_WAITING;
}

/* False, with the cause, unless the last request was answered and not refused. */
bool host_client_check(const struct host_client *client, struct error *err);

/* How long len bytes take on the line. */
int64_t host_line_ns(const struct host_port *port, size_t len);

#endif
