/* While any switch is asked for, the chip goes round: it measures for one scan, bleeds the odd
 * cells for four, measures, and bleeds the even ones. A loose wire shows only once a switch beside
 * it has closed. So every other cell, from the top, is probed for one tick at the start of its
 * turn. */
#include "firmware/frontend/sh367309/bleed.h"

#include "firmware/core/bits.h"
#include "firmware/frontend/sh367309/bus.h"

#define SLOTS     10
#define ODD_TURN  1
#define EVEN_TURN 6
#define ODD_CELLS 0x5555U

static void write_mask(struct shd_bleed *bleed, uint16_t mask)
{
    for (uint8_t i = 0; i < 2; i++) {
        const unsigned shift = i == 0 ? 8 : 0;
        const uint16_t differing = (bleed->written ^ mask) & (uint16_t)(0xFFU << shift);
        if (differing != 0 && shd_write(SHD_BALANCE_HIGH + i, (uint8_t)(mask >> shift))) {
            bleed->written ^= differing;
        }
    }
}

/* Switches change only soon after a scan, so that it is clear which scan first saw them. The probes
 * also keep the chip from dropping them after 60 s. */
void shd_bleed_tick(struct shd_bleed *bleed, const struct shd_plan *plan, int32_t n_scans)
{
    const bool odd = plan->n_cells % 2 != 0;
    if (bleed->probing && bleed->slot >= (odd ? ODD_TURN : EVEN_TURN)) {
        write_mask(bleed, bleed->wanted);
        bleed->probing = bleed->written != bleed->wanted;
        bleed->scans_to_probe = plan->scans_per_probe;
    }
    if (n_scans == 0) {
        return;
    }
    bleed->slot = bleed->written != 0 ? (uint8_t)((bleed->slot + n_scans) % SLOTS) : 0;
    bleed->scans_to_probe = greater(bleed->scans_to_probe - n_scans, 0);
    bleed->probing = bleed->probing || (bleed->scans_to_probe == 0 && bleed->slot == 0);
    const uint32_t probed = (odd ? ODD_CELLS : ODD_CELLS << 1) & (BIT(plan->n_cells) - 1);
    write_mask(bleed, (uint16_t)(bleed->wanted | (bleed->probing ? probed : 0)));
}
