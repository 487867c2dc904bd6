/* The currents that a bank may be asked for, so that no pack gets more than its own limit. */
#ifndef FIRMWARE_BANK_SHARING_H
#define FIRMWARE_BANK_SHARING_H

#include "firmware/bank/member.h"

/* What uneven sharing takes off a limit. All zero is nothing. */
struct trim {
    int32_t permille;
    int32_t wanted_permille; /* by the round before */
};

struct sharing {
    struct trim charge, discharge;
};

/* After each round. */
void sharing_watch(struct sharing *sharing, const struct roll *roll);
int32_t sharing_limit_ma(const struct sharing *sharing, const struct roll *roll, enum path path);

#endif
