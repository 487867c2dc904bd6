/* A pack among others: its address, its part on the pack bus, and the button that works for all. */
#ifndef FIRMWARE_BANK_BANK_H
#define FIRMWARE_BANK_BANK_H

#include "firmware/bank/button.h"
#include "firmware/bank/chain.h"
#include "firmware/bank/master.h"

enum role {
    ROLE_ALONE,  /* speaks for itself and leaves the pack bus be */
    ROLE_MASTER, /* polls, and speaks for all */
    ROLE_SLAVE,  /* answers, and is silent to the inverter */
};

struct bank {
    enum role role;
    uint8_t address;   /* 0 for a slave too, until it is given one */
    uint8_t n_certain; /* slaves that the master's switches or its cable vouch for */
    bool searches;     /* there may be more */
    uint32_t wiring;   /* what the role was worked out from */
    struct pack_link link;
    struct chain chain;
    struct master master;
    struct bank_button button;
};

/* False if the bank.* settings make no sense. */
bool bank_configure(struct bms *bms);
/* After a reset, even with unusable settings, so that the host port has its address. */
void bank_start(struct bms *bms);
/* After a sleep, when all that was heard is old. */
void bank_wake(struct bms *bms, bool by_button);
void bank_tick(struct bms *bms);
void bank_second(struct bms *bms);

/* The address to which the host port answers. */
uint8_t bank_host_address(const struct bms *bms);

/* A port that sets MAX_PACKS to 1 sheds the code behind this test. */
static inline bool bank_plays(const struct bank *bank, enum role role)
{
    return MAX_PACKS > 1 ? bank->role == role : role == ROLE_ALONE;
}

#endif
