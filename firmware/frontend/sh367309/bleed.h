/* The SH367309's bleed switches, for balancing and for finding an open wire. */
#ifndef FIRMWARE_FRONTEND_SH367309_BLEED_H
#define FIRMWARE_FRONTEND_SH367309_BLEED_H

#include "firmware/frontend/sh367309/memory.h"

/* At each tick, with the number of scans that have ended since the last. */
void shd_bleed_tick(struct shd_bleed *bleed, const struct shd_plan *plan, int32_t n_scans);

#endif
