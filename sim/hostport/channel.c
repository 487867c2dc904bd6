#include "sim/hostport/channel.h"

#include "sim/hostport/extension/extension.h"
#include "sim/hostport/pages.h"

static const struct host_message *exchange(struct host_channel *channel,
                                           const struct host_message *request, int attempts,
                                           struct error *err)
{
    return channel->carry(channel->context, request, attempts, err) &&
                   host_client_check(channel->client, err)
               ? &channel->client->reply
               : NULL;
}

const struct host_message *host_exchange(struct host_channel *channel,
                                         const struct host_message *request, struct error *err)
{
    return exchange(channel, request, channel->client->port.protocol->attempts, err);
}

const struct host_message *host_exchange_once(struct host_channel *channel,
                                              const struct host_message *request, struct error *err)
{
    return exchange(channel, request, 1, err);
}

bool host_was_refused(const struct host_channel *channel, uint8_t code)
{
    return channel->client->state == CLIENT_ANSWERED && channel->client->reply.code == code;
}

bool host_fail_malformed(const struct host_channel *channel, struct error *err)
{
    return fail_with(err, "the board sent a %s reply of %zu bytes that does not fit the request",
                     channel->client->port.protocol->name, channel->client->reply.len);
}

static bool read_page(struct host_channel *channel, int page, struct host_status *status,
                      struct error *err)
{
    const struct host_port *port = &channel->client->port;
    const struct host_message request = host_page_request(port, page);
    const struct host_message *reply = host_exchange(channel, &request, err);
    struct host_status part;
    if (reply == NULL) {
        return false;
    }
    if (!host_page_decode(port, page, reply, &part)) {
        return host_fail_malformed(channel, err);
    }
    for (int field = 0; field < HOST_FIELDS; field++) {
        status->of[field] = host_page_of(port, field) == page ? part.of[field] : status->of[field];
    }
    return true;
}

bool host_read_status(struct host_channel *channel, struct host_status *status, struct error *err)
{
    host_status_forget(status);
    for (int page = 0; page < HOST_PAGES; page++) {
        if (host_page_exists(&channel->client->port, page) &&
            !read_page(channel, page, status, err)) {
            return false;
        }
    }
    return true;
}

const struct host_services *host_services_of(const struct host_port *port)
{
    return port->extended ? &extension_services : &port->protocol->services;
}
