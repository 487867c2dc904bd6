/* The chain's open-wire commands and self-tests. One runs in each round of measurements. */
#ifndef FIRMWARE_FRONTEND_LTC681X_CHECKS_H
#define FIRMWARE_FRONTEND_LTC681X_CHECKS_H

#include "firmware/frontend/ltc681x/chain.h"

#define LTCD_CHECKS 8

struct ltcd_check {
    const char *name;
    enum ltcd_command clear; /* after LTCD_CLRCELL, judge finds the cells' results in incoming */
    enum ltcd_command command;
    bool (*judge)(struct ltcd_memory *chain, const struct ltcd_check *check);
    enum ltcd_command read; /* the others: a group, its first word that counts, and their range */
    uint16_t first_word;
    uint16_t min;
    uint16_t max;
};

extern const struct ltcd_check ltcd_checks[LTCD_CHECKS];

#endif
