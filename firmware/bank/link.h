/* The pack bus as messages. Every pack hears every frame. */
#ifndef FIRMWARE_BANK_LINK_H
#define FIRMWARE_BANK_LINK_H

#include "firmware/bank/dialects.h"

struct pack_link {
    const struct dialect *dialect; /* NULL while the port is closed */
    int32_t reply_ms;              /* from the start of a request to the end of its reply */
    struct line line;
    uint32_t heard_ms;
    uint32_t asked_ms;
    bool stirred; /* bytes have come since the last request */
};

void link_open(struct pack_link *link, const struct dialect *dialect, int32_t baud);
/* Drops all that has been heard. */
void link_flush(struct pack_link *link);

void link_ask(struct pack_link *link, uint8_t address, const struct order *order, uint32_t now_ms);
void link_reply(const struct pack_link *link, const struct message *reply);

/* Takes in the bytes that have come. link_next() then gives the sound frames among them. */
void link_listen(struct pack_link *link, uint32_t now_ms);
bool link_next(struct pack_link *link, uint32_t now_ms, struct message *message);

bool link_is_order(const struct message *message, const struct order *order);

#endif
