/* The frames of the pack bus, in each maker's protocol. */
#ifndef FIRMWARE_BANK_DIALECTS_H
#define FIRMWARE_BANK_DIALECTS_H

#include "firmware/host/port.h"
#include "firmware/inverter/summary.h"

#define EVERYONE 0xFFU

/* A request, apart from its address. */
struct order {
    uint8_t command;
    uint8_t len;
    uint8_t data[7];
};

/* What the replies of one slave have told so far. */
struct pack_report {
    struct snapshot now;
    struct demands limits;
    uint32_t discharged_centiah;
};

struct pack_poll {
    struct order order;
    uint8_t reply_len;
    void (*read)(const uint8_t *data, struct pack_report *report);
};

struct dialect {
    const struct protocol *protocol; /* which frames the messages, and answers the polls */
    const struct pack_poll *polls;
    uint8_t n_polls;
    /* Once every poll is answered. What a report lacks comes from the master's settings. */
    void (*sum_up)(struct pack_report *report, const struct settings *settings,
                   struct summary *summary);
    struct order on, off;
    bool off_in_turn; /* to each slave, which acknowledges; otherwise to everyone */
};

/* NULL if there is none of this name. */
const struct dialect *dialect_find(const char *name);

extern const struct dialect seplos_v2_dialect;
extern const struct dialect seplos_v3_dialect;

#endif
