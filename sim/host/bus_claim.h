/* Who has a frame open on one of the AFE's buses. On a real MCU a second frame inside the first
 * spoils both, now and then and without a word; here it fails the scenario. */
#ifndef SIM_HOST_BUS_CLAIM_H
#define SIM_HOST_BUS_CLAIM_H

#include <stdbool.h>
#include <stdint.h>

struct mcu;

/* All zero is a free bus. */
struct bus_claim {
    bool is_open;
    bool is_clocking; /* the owner is inside a call that moves bytes */
    uint32_t owner;   /* a context of dispatch.h */
    /* Bare I2C. A START inside a transaction is harmless if that one had been given up. */
    bool has_displaced;
    uint32_t displaced;
};

/* bus is "SPI" or "I2C". */
__attribute__((noreturn)) void bus_collide(struct mcu *mcu, const char *bus, uint32_t intruder,
                                           uint32_t owner);

/* Opens a frame, unless the caller has it open already. */
void bus_open(struct mcu *mcu, struct bus_claim *claim, const char *bus);
/* For anything else inside a frame. A handler may go on with a thread's frame between that thread's
 * calls, or a thread with a handler's, as drivers that work by interrupts do. */
void bus_continue(struct mcu *mcu, const struct bus_claim *claim, const char *bus);

#endif
