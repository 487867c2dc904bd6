/* Growatt SPF 2.01. */
#include "firmware/host/maps/figures.h"
#include "firmware/inverter/rs485/maps.h"

/* clang-format off */
/* Register 0014, and from byte 2 register 0022. */
static const struct flag_bit flags[] = {
    PROTECTION(0, 0, DISCHARGE_OVERCURRENT),      PROTECTION(0, 0, DISCHARGE_OVERCURRENT_2),
    PROTECTION(0, 1, SHORT_CIRCUIT),
    PROTECTION(0, 2, CELL_OVERVOLTAGE),           PROTECTION(0, 2, PACK_OVERVOLTAGE),
    PROTECTION(0, 3, CELL_UNDERVOLTAGE),          PROTECTION(0, 3, PACK_UNDERVOLTAGE),
    PROTECTION(0, 4, DISCHARGE_OVERTEMPERATURE),  PROTECTION(0, 5, CHARGE_OVERTEMPERATURE),
    PROTECTION(0, 6, DISCHARGE_UNDERTEMPERATURE), PROTECTION(0, 7, CHARGE_UNDERTEMPERATURE),
    PROTECTION(1, 2, CELL_DIFFERENCE),
    PROTECTION(1, 3, CHARGE_OVERCURRENT),         PROTECTION(1, 3, CHARGE_OVERCURRENT_2),
    PROTECTION(1, 4, FET_OVERTEMPERATURE),        PROTECTION(1, 5, AMBIENT_OVERTEMPERATURE),
    PROTECTION(1, 6, AMBIENT_UNDERTEMPERATURE),
    WARNING(2, 0, CELL_OVERVOLTAGE),              WARNING(2, 1, CELL_UNDERVOLTAGE),
    WARNING(2, 2, PACK_OVERVOLTAGE),              WARNING(2, 3, PACK_UNDERVOLTAGE),
    WARNING(2, 4, DISCHARGE_OVERCURRENT),         WARNING(2, 5, CHARGE_OVERCURRENT),
    WARNING(2, 6, DISCHARGE_OVERTEMPERATURE),     WARNING(2, 7, DISCHARGE_UNDERTEMPERATURE),
    WARNING(3, 0, CHARGE_OVERTEMPERATURE),        WARNING(3, 1, CHARGE_UNDERTEMPERATURE),
    WARNING(3, 2, FET_OVERTEMPERATURE),           WARNING(3, 3, AMBIENT_OVERTEMPERATURE),
    WARNING(3, 4, AMBIENT_UNDERTEMPERATURE),      STATUS(3, 5, OFF),
};
/* clang-format on */

#define N_IDENTITY_REGISTERS 15U

void render_growatt(uint8_t *bytes, const struct report *report)
{
    const struct summary *summary = &report->summary;
    const struct snapshot *now = &summary->now;
    const struct demands *limits = &summary->limits;
    const struct extremes *cells = &summary->cell_mv;
    const uint32_t date = growatt_date_of(summary);
    const uint32_t bits = FLAG_WORD(flags, summary) | bit_if(growatt_start_failed(summary), 8) |
                          bit_if(has_failed(summary), 9);

    uint8_t *at = put_signed(bytes + (size_t)2 * N_IDENTITY_REGISTERS, now->current_ma, 10);
    at = put16(put16(at, date), date >> 16);
    at = put16(put16(at, growatt_status_of(summary) | bit_if(forces_charge(summary), 12)), bits);
    at = put_unsigned(put_unsigned(at, now->soc_permille, 10), now->pack_mv, 10);
    at = put_signed(put_signed(at, now->current_ma, 10), summary->cell_decic.highest.value, 10);
    at = put_unsigned(put_unsigned(at, limits->charge_ma, 10), now->remaining_mah, 10);
    at = put_version(put_unsigned(at, now->full_mah, 10));
    at = put_unsigned(at, cells->highest.value - cells->lowest.value, 1);
    at = put_unsigned(put_zeros(put_unsigned(at, now->cycles, 1), 2), now->soh_permille, 10);
    at = put16(put_unsigned(at, limits->charge_mv, 10), bits >> 16);
    at = put_zeros(put_unsigned(at, limits->discharge_ma, 10), 2);
    at = put_unsigned(put_unsigned(at, cells->highest.value, 1), cells->lowest.value, 1);
    put_unsigned(put16(put16(at, cells->highest.place), cells->lowest.place), now->n_cells, 1);
}

void render_growatt_cells(uint8_t *bytes, const struct report *report)
{
    put_cells(put16(bytes, MODBUS_BATTERY), &report->summary.now, REPORTED_CELLS);
}
