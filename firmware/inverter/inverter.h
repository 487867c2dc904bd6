/* The ports to the inverter. */
#ifndef FIRMWARE_INVERTER_INVERTER_H
#define FIRMWARE_INVERTER_INVERTER_H

#include "firmware/inverter/requests.h"

struct bms;

struct inverter {
    bool measured; /* every figure has been true at least once since the board woke */
    struct requests requests;
};

void inverter_pass(struct bms *bms);
void inverter_second(struct bms *bms);
/* After a sleep, when all that was measured is old. */
void inverter_wake(struct bms *bms);

#endif
