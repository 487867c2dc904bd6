#include "sim/hostport/client.h"

#include <string.h>

#define BITS_PER_BYTE 10
/* Modbus frames are 3.5 characters apart, and an RS485 driver needs as long to turn round. */
#define GAP_BYTES 4

int64_t host_line_ns(const struct host_port *port, size_t len)
{
    return (int64_t)len * BITS_PER_BYTE * NS_PER_S / port->baud;
}

void host_client_ask(struct host_client *client, const struct host_message *request, int attempts)
{
    client->request = *request;
    client->state = CLIENT_QUEUED;
    client->asked_ns = NEVER;
    client->attempts_left = attempts;
    client->repeated = false;
    client->n_stray = 0;
}

/* A reply that is under way gets the time that it takes, but endless noise does not. */
int64_t host_client_due_ns(const struct host_client *client)
{
    if (client->state != CLIENT_WAITING) {
        return client->state == CLIENT_QUEUED ? client->quiet_until_ns : NEVER;
    }
    const size_t n_heard = client->n_heard < HOST_MAX_FRAME ? client->n_heard : HOST_MAX_FRAME;
    return client->sent_ns + client->port.timeout_ns +
           host_line_ns(&client->port, client->n_sent + n_heard);
}

/* Two-wire adapters hear their own requests. */
static void keep(struct host_client *client, uint8_t byte)
{
    if (client->n_received == sizeof client->received) {
        client->n_received = HOST_MAX_FRAME;
        memmove(client->received, client->received + HOST_MAX_FRAME, HOST_MAX_FRAME);
    }
    client->received[client->n_received++] = byte;
    client->n_heard++;
    if (client->n_received >= client->n_sent &&
        memcmp(client->received + client->n_received - client->n_sent, client->sent,
               client->n_sent) == 0) {
        client->n_received -= client->n_sent;
        client->n_heard -= client->n_sent;
    }
}

static bool find_reply(struct host_client *client)
{
    const struct host_port *port = &client->port;
    for (size_t at = 0; at < client->n_received; at++) {
        if (port->protocol->framing->decode(port->address, &client->request, client->received + at,
                                            client->n_received - at, &client->reply)) {
            return true;
        }
    }
    return false;
}

/* After a time-out a late reply may still come, and must not pass for that of the next request. */
static void finish(struct host_client *client, enum client_state state, int64_t now_ns)
{
    const struct host_port *port = &client->port;
    const bool timed_out = client->repeated || state != CLIENT_ANSWERED;
    const bool is_makers = client->request.code != port->protocol->framing->extension;
    const int64_t gap_ns =
        later(is_makers ? port->protocol->gap_ns : 0, host_line_ns(port, GAP_BYTES));
    client->state = state;
    client->quiet_until_ns = now_ns + (timed_out ? port->timeout_ns : gap_ns);
}

static size_t transmit(struct host_client *client, int64_t now_ns)
{
    const struct host_port *port = &client->port;
    client->state = CLIENT_WAITING;
    client->attempts_left--;
    client->asked_ns = earlier(client->asked_ns, now_ns);
    client->sent_ns = now_ns;
    client->n_received = client->n_heard = 0;
    client->n_sent = port->protocol->framing->encode(port->address, &client->request, client->sent);
    return client->n_sent;
}

size_t host_client_run(struct host_client *client, const uint8_t *bytes, size_t len, int64_t now_ns)
{
    for (size_t i = 0; i < len && client->state == CLIENT_WAITING; i++) {
        keep(client, bytes[i]);
        const bool must_look = i + 1 == len || client->n_received == sizeof client->received;
        if (must_look && find_reply(client)) {
            finish(client, CLIENT_ANSWERED, now_ns);
        }
    }
    if (now_ns < host_client_due_ns(client)) {
        return 0;
    }
    if (client->state == CLIENT_WAITING) {
        client->n_stray += client->n_heard;
        client->repeated = true;
    }
    if (client->attempts_left > 0) {
        return transmit(client, now_ns);
    }
    finish(client, client->n_stray > 0 ? CLIENT_GARBLED : CLIENT_SILENT, now_ns);
    return 0;
}

bool host_client_check(const struct host_client *client, struct error *err)
{
    const struct host_port *port = &client->port;
    if (client->state == CLIENT_ANSWERED) {
        const char *meaning = port->protocol->framing->explain(client->reply.code);
        return client->reply.code == 0 ||
               fail_with(err, "the board answered \"%s\" (code %02X)",
                         meaning != NULL ? meaning : "no", client->reply.code);
    }
    if (client->state == CLIENT_GARBLED) {
        return fail_with(err, "%zu bytes came, but no %s reply from address %u at %u baud",
                         client->n_stray, port->protocol->name, port->address, port->baud);
    }
    return fail_with(err, "no reply to %s requests for address %u at %u baud", port->protocol->name,
                     port->address, port->baud);
}
