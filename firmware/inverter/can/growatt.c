/* Growatt low voltage 1.04, high byte first. */
#include "firmware/inverter/can/frames.h"

/* clang-format off */
static const struct flag_bit flags[] = {
    PAIR(0, 7, DISCHARGE_OVERCURRENT),      PAIR(0, 7, DISCHARGE_OVERCURRENT_2),
    PAIR(0, 6, CHARGE_OVERCURRENT),         PAIR(0, 6, CHARGE_OVERCURRENT_2),
    PROTECTION(0, 5, SHORT_CIRCUIT),
    PAIR(0, 4, CELL_OVERVOLTAGE),           PAIR(0, 3, CELL_UNDERVOLTAGE),
    PAIR(0, 2, PACK_OVERVOLTAGE),           PAIR(0, 1, PACK_UNDERVOLTAGE),
    PAIR(1, 7, DISCHARGE_OVERTEMPERATURE),  PAIR(1, 6, CHARGE_OVERTEMPERATURE),
    PAIR(1, 5, DISCHARGE_UNDERTEMPERATURE), PAIR(1, 4, CHARGE_UNDERTEMPERATURE),
    PAIR(1, 2, CELL_DIFFERENCE),            STATUS(3, 1, OFF),
};
/* clang-format on */

static void put_311(uint8_t *at, const struct summary *summary)
{
    const struct demands *limits = &summary->limits;
    at = put_unsigned(put_unsigned(at, limits->charge_mv, 100), limits->charge_ma, 100);
    put16(put_unsigned(at, limits->discharge_ma, 100), growatt_status_of(summary));
}

static void put_312(uint8_t *at, const struct summary *summary)
{
    const uint32_t bits = FLAG_WORD(flags, summary) | bit_if(growatt_start_failed(summary), 0) |
                          bit_if(has_failed(summary), 8 + 3) | bit_if(summary->n_offline != 0, 24);
    at = put8(put16_low(put16_low(at, bits), bits >> 16), summary->n_online);
    put8(at + 2, (uint32_t)lesser(summary->n_online * summary->now.n_cells, UINT8_MAX));
}

static void put_313(uint8_t *at, const struct summary *summary)
{
    const struct snapshot *now = &summary->now;
    at = put_signed(put_signed(at, now->pack_mv, 10), now->current_ma, 100);
    at = put_signed(at, summary->cell_decic.highest.value, 1);
    put_percent(put_percent(at, now->soc_permille), now->soh_permille);
}

static void put_314(uint8_t *at, const struct summary *summary)
{
    const struct snapshot *now = &summary->now;
    at = put_unsigned(put_unsigned(at, now->remaining_mah, 10), now->full_mah, 10);
    at = put_unsigned(at, summary->cell_mv.highest.value - summary->cell_mv.lowest.value, 1);
    put_unsigned(at, now->cycles, 1);
}

static void put_319(uint8_t *at, const struct summary *summary)
{
    const struct extremes *cells = &summary->cell_mv;
    at = put8(at, permissions_of(summary) & ~(uint32_t)REQUEST_FULL_CHARGE);
    at = put_unsigned(put_unsigned(at, cells->highest.value, 1), cells->lowest.value, 1);
    put8(put8(put8(at, cells->highest.place), cells->lowest.place), summary->tripped_pack);
}

static void put_320(uint8_t *at, const struct summary *summary)
{
    put32(put_version(at + 2), growatt_date_of(summary));
}

const struct can_message growatt_messages[] = {
    {0x311, put_311, NULL},
    {0x312, put_312, NULL},
    {0x313, put_313, NULL},
    {0x314, put_314, NULL},
    {0x319, put_319, NULL},
    {0x320, put_320, "GT"},
    {0},
};
