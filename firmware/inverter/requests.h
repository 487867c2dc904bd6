/* When a pack asks to be charged. */
#ifndef FIRMWARE_INVERTER_REQUESTS_H
#define FIRMWARE_INVERTER_REQUESTS_H

#include <stdbool.h>
#include <stdint.h>

struct requests {
    bool now, soon;
    uint32_t unfilled_s; /* since the pack was last nearly full */
};

void requests_follow(struct requests *requests, int32_t soc_permille, uint32_t elapsed_s);
/* A mask of enum request. */
uint32_t requests_of(const struct requests *requests);

#endif
