/* Work that takes several requests, written as plain sequences over a client. Whoever owns the
 * channel says how time passes meanwhile: by running the bench, or by waiting on a real port. */
#ifndef SIM_HOSTPORT_CHANNEL_H
#define SIM_HOSTPORT_CHANNEL_H

#include "sim/hostport/client.h"

struct host_channel {
    struct host_client *client;
    /* Has the client ask, and runs it until it is no longer busy. False if that cannot be done. */
    bool (*carry)(void *context, const struct host_message *request, int attempts,
                  struct error *err);
    void *context;
};

/* The reply, until the next request. NULL if there was none, or a refusal. */
const struct host_message *host_exchange(struct host_channel *channel,
                                         const struct host_message *request, struct error *err);
/* For a request that must not be carried out twice. */
const struct host_message *host_exchange_once(struct host_channel *channel,
                                              const struct host_message *request,
                                              struct error *err);

/* Whether the board answered the last request with this refusal. */
bool host_was_refused(const struct host_channel *channel, uint8_t code);
/* False, with the error for a reply that is intact but makes no sense. */
bool host_fail_malformed(const struct host_channel *channel, struct error *err);

/* Every field that the port can report, each from its own page. */
bool host_read_status(struct host_channel *channel, struct host_status *status, struct error *err);

/* The extension's where the board has it, else the maker's. */
const struct host_services *host_services_of(const struct host_port *port);

#endif
