/* The master's rounds of the pack bus. */
#ifndef FIRMWARE_BANK_MASTER_H
#define FIRMWARE_BANK_MASTER_H

#include "firmware/bank/link.h"
#include "firmware/bank/sharing.h"
#include "firmware/inverter/requests.h"

enum master_phase { MASTER_RESTING, MASTER_OFFERING, MASTER_POLLING };

struct master {
    enum master_phase phase;
    uint8_t address; /* whose turn it is */
    uint8_t poll;    /* of the dialect's */
    uint8_t guess;   /* the one address that this round tries without a reason */
    bool surveyed;   /* a round has ended */
    bool has_slaves; /* one has answered */
    uint32_t round_ms;
    struct pack_report report;
    struct sharing sharing;
    struct requests requests;
    struct member members[MAX_PACKS]; /* by address; the first is not used */
};

void master_tick(struct bms *bms);
void master_second(struct bms *bms);

/* Whether there is reason to think that a pack has this address. */
struct bank;
bool master_expects(const struct bank *bank, uint8_t address);
/* own stands for the master. */
void master_call_roll(const struct bms *bms, const struct summary *own, struct roll *roll);

#endif
