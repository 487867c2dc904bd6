/* Automatic addressing. The master offers an address to everyone; the pack that has the one before
 * pulses the wire to its neighbour, which takes it. So an address is always a place in the chain.
 */
#ifndef FIRMWARE_BANK_CHAIN_H
#define FIRMWARE_BANK_CHAIN_H

#include "firmware/bank/link.h"

/* From an offer until it has been taken. */
#define CHAIN_OFFER_MS 120

struct chain {
    uint8_t offered; /* an address that waits for a look at the wire, or 0 */
    bool pulsing;
    uint32_t offered_ms;
};

void chain_offer(struct bms *bms, uint8_t address);
/* Acts on a message to everyone if it is an offer. */
void chain_hear(struct bms *bms, const struct message *message);
void chain_tick(struct bms *bms);
void chain_release(struct chain *chain);

#endif
