/* No maker publishes its frames for this, so the offer is ours. */
#include "firmware/bank/chain.h"

#include "firmware/bms.h"

/* The neighbour may hear the offer a tick and an erase later than this pack. */
#define SETTLE_MS 40

static struct order offer_of(const struct pack_link *link, uint8_t address)
{
    return (struct order){link->dialect->protocol->framing->extension, 3, {2, 'A', address}};
}

static void pulse(struct chain *self, bool on)
{
    if (MAX_PACKS > 1 && self->pulsing != on) {
        self->pulsing = on;
        hal_chain_write(on);
    }
}

void chain_offer(struct bms *bms, uint8_t address)
{
    struct bank *bank = &bms->bank;
    const struct order offer = offer_of(&bank->link, address);
    link_ask(&bank->link, EVERYONE, &offer, bms->state.now_ms);
    bank->chain.offered_ms = bms->state.now_ms;
    pulse(&bank->chain, address == 1);
}

void chain_hear(struct bms *bms, const struct message *message)
{
    struct bank *bank = &bms->bank;
    const uint8_t address = message->len == 3 ? message->data[2] : 0;
    const struct order offer = offer_of(&bank->link, address);
    if (bms->settings.bank.automatic && link_is_order(message, &offer)) {
        bank->chain.offered = address;
        bank->chain.offered_ms = bms->state.now_ms;
        pulse(&bank->chain, bank->address != 0 && bank->address + 1 == address);
    }
}

void chain_tick(struct bms *bms)
{
    struct chain *self = &bms->bank.chain;
    const uint32_t now_ms = bms->state.now_ms;
    if (self->offered != 0 && time_passed(now_ms, self->offered_ms, SETTLE_MS)) {
        if ((hal_links_read() & HAL_LINK_CHAIN) != 0) {
            bms->bank.address = self->offered;
        }
        self->offered = 0;
    }
    /* Left high, the wire would have the neighbour take whatever is offered next. */
    if (self->pulsing && time_passed(now_ms, self->offered_ms, CHAIN_OFFER_MS)) {
        pulse(self, false);
    }
}

void chain_release(struct chain *chain)
{
    chain->offered = 0;
    pulse(chain, false);
}
