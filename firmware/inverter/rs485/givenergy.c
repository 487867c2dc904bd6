/* GivEnergy. Words of unknown meaning are those that its own battery was seen to send. */
#include <string.h>

#include "firmware/host/maps/figures.h"
#include "firmware/inverter/rs485/maps.h"

#define SERIAL_CHARS 10U
#define N_FLAG_BYTES 9U /* whose bits are not known */

enum { IDLE = 1, CHARGING = 2, DISCHARGING = 3 };

/* clang-format off */
static const struct flag_bit alarms[] = {
    PROTECTION(0, 0, CHARGE_OVERCURRENT),         PROTECTION(0, 0, CHARGE_OVERCURRENT_2),
    PROTECTION(0, 0, DISCHARGE_OVERCURRENT),      PROTECTION(0, 0, DISCHARGE_OVERCURRENT_2),
    PROTECTION(0, 0, SHORT_CIRCUIT),
    PROTECTION(0, 4, DISCHARGE_OVERTEMPERATURE),  PROTECTION(0, 5, CHARGE_OVERTEMPERATURE),
    PROTECTION(0, 6, DISCHARGE_UNDERTEMPERATURE), PROTECTION(0, 7, CHARGE_UNDERTEMPERATURE),
};
/* clang-format on */

static uint8_t *put_serial(uint8_t *at, const struct report *report)
{
    memcpy(at, report->serial, SERIAL_CHARS);
    return at + SERIAL_CHARS;
}

static uint32_t status_of(const struct summary *summary)
{
    const uint32_t activity = has_status(summary, STATUS_CHARGING)      ? CHARGING
                              : has_status(summary, STATUS_DISCHARGING) ? DISCHARGING
                                                                        : IDLE;
    return activity | bit_if(!forces_charge(summary), 2) | bit_if(!has_failed(summary), 3) |
           bit_if(summary->limits.discharge_ma != 0, 6) | bit_if(summary->limits.charge_ma != 0, 7);
}

void render_givenergy_holding(uint8_t *bytes, const struct report *report)
{
    const struct summary *summary = &report->summary;
    const struct snapshot *now = &summary->now;
    uint8_t *at = put_serial(put32(put32(put16(bytes, 0x0065), UINT32_MAX), UINT32_MAX), report);
    at = put16(put_unsigned(put16(at, UINT16_MAX), now->rated_mah, 1000), 0x0030);
    at = put16(put_zeros(put_version(at), 10), status_of(summary));
    at = put_unsigned(put16(at, FLAG_WORD(alarms, summary)), now->soc_permille, 10);
    at = put_signed(put_unsigned(at, now->pack_mv, 10), now->current_ma, 10);
    at = put_unsigned(put_signed(at, summary->cell_decic.mean, 10), summary->limits.charge_ma, 10);
    put_unsigned(put_unsigned(at, summary->limits.charge_ma, 10), summary->limits.discharge_ma, 10);
}

static uint8_t *put_centiah(uint8_t *at, int32_t charge_mah)
{
    return put32(at, (uint32_t)divide_rounded(charge_mah, 10));
}

void render_givenergy_input(uint8_t *bytes, const struct report *report)
{
    const struct summary *summary = &report->summary;
    const struct snapshot *now = &summary->now;
    uint8_t *at = put_zeros(put_text(put_serial(bytes, report), "", SERIAL_CHARS, ' '), 2);
    at = put_signed(put_cell_ntcs(at, now, 0), now->ntc_decic[NTC_AMBIENT], 1);
    at = put_zeros(put16(put16(at, 0x0001), 0x0008), 6);

    at = put_unsigned(put8(at, (uint32_t)now->n_cells), now->cycles, 1);
    at = put_unsigned(put32(at, (uint32_t)greater(now->terminal_mv, 0)), now->pack_mv, 1);
    at = put_centiah(put32(at, (uint32_t)now->current_ma), now->full_mah);
    at = put_centiah(put_centiah(at, now->rated_mah), now->remaining_mah);
    at = put_zeros(put_version(put_zeros(put_percent(at, now->soc_permille), N_FLAG_BYTES)), 1);

    at = put_signed(put_cells(at, now, REPORTED_CELLS), summary->cell_decic.highest.value, 1);
    at = put_signed(at, summary->cell_decic.lowest.value, 1);
    at = put_unsigned(at, summary->cell_mv.highest.value, 1);
    put_unsigned(at, summary->cell_mv.lowest.value, 1);
}
