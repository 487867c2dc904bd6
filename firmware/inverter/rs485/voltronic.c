/* Voltronic, of 2020-03-25. */
#include "firmware/host/maps/figures.h"
#include "firmware/inverter/rs485/maps.h"

#define AT(reg) (bytes + (size_t)2 * ((reg)-1))

/* clang-format off */
/* In each, charge has the low word and discharge the high one. */
static const struct flag_bit warnings[] = {
    WARNING(0, 0, CHARGE_OVERTEMPERATURE),    WARNING(0, 1, CELL_OVERVOLTAGE),
    WARNING(0, 2, CHARGE_UNDERTEMPERATURE),   WARNING(0, 3, CHARGE_OVERCURRENT),
    WARNING(2, 0, DISCHARGE_OVERTEMPERATURE), WARNING(2, 1, DISCHARGE_UNDERTEMPERATURE),
    WARNING(2, 2, FET_OVERTEMPERATURE),       WARNING(2, 3, CELL_UNDERVOLTAGE),
};

static const struct flag_bit protections[] = {
    PROTECTION(0, 6, FET_OVERTEMPERATURE),        PROTECTION(1, 0, CHARGE_OVERTEMPERATURE),
    PROTECTION(1, 1, CHARGE_UNDERTEMPERATURE),    PROTECTION(1, 2, CELL_OVERVOLTAGE),
    PROTECTION(1, 3, CHARGE_OVERCURRENT),         PROTECTION(1, 7, CHARGE_OVERCURRENT_2),
    PROTECTION(2, 4, SHORT_CIRCUIT),              PROTECTION(3, 2, FET_OVERTEMPERATURE),
    PROTECTION(3, 3, CELL_UNDERVOLTAGE),          PROTECTION(3, 4, DISCHARGE_OVERCURRENT),
    PROTECTION(3, 4, DISCHARGE_OVERCURRENT_2),    PROTECTION(3, 5, DISCHARGE_UNDERTEMPERATURE),
    PROTECTION(3, 6, DISCHARGE_OVERTEMPERATURE),  STATUS(3, 7, OFF),
};
/* clang-format on */

static void render_cells(uint8_t *bytes, const struct snapshot *now)
{
    uint8_t *at = put_unsigned(AT(0x10), now->n_cells, 1);
    for (int32_t cell = 0; cell < now->n_cells; cell++) {
        at = put_unsigned(at, now->cell_mv[cell], 100);
    }
    at = put_unsigned(AT(0x25), now->n_cell_ntcs, 1);
    for (int32_t ntc = 0; ntc < now->n_cell_ntcs; ntc++) {
        at = put_decikelvin(at, now->ntc_decic[ntc]);
    }
}

void render_voltronic(uint8_t *bytes, const struct report *report)
{
    const struct summary *summary = &report->summary;
    const struct snapshot *now = &summary->now;
    const struct demands *limits = &summary->limits;
    const uint32_t warned = FLAG_WORD(warnings, summary);
    const uint32_t tripped = FLAG_WORD(protections, summary);
    put_version(AT(0x04));
    render_cells(bytes, now);

    uint8_t *at = put_unsigned(put_unsigned(AT(0x30), now->current_ma, 100), -now->current_ma, 100);
    at = put_unsigned(put_unsigned(at, now->pack_mv, 100), now->soc_permille, 10);
    at = put16(put32(at, (uint32_t)now->full_mah), summary->n_online);
    put16(put16(put16(at, warned), warned >> 16), tripped);
    put16(AT(0x3B), tripped >> 16);
    put32(AT(0x3E), (uint32_t)now->rated_mah);

    at = put_unsigned(put_unsigned(AT(0x70), limits->charge_mv, 100), limits->discharge_mv, 100);
    at = put_unsigned(put_unsigned(at, limits->charge_ma, 100), limits->discharge_ma, 100);
    at = put_unsigned(put16(at, permissions_of(summary)), minutes_left(summary), 1);
    put32(at, (uint32_t)now->remaining_mah);
}
