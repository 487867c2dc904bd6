/* Studer, high byte first. Only the order of the fields is known, and none of 0A0's flags. */
#include "firmware/inverter/can/frames.h"

#define PEAK_MA 10000

/* A direction that is stopped gets no peak either, since 0A0 cannot forbid it. */
static uint8_t *put_currents(uint8_t *at, int32_t limit_ma)
{
    return put_unsigned(put_unsigned(at, limit_ma, 100), limit_ma != 0 ? limit_ma + PEAK_MA : 0,
                        100);
}

static void put_0a0(uint8_t *at, const struct summary *summary)
{
    (void)summary;
    put8(at + 7, 0x10);
}

static void put_0b0(uint8_t *at, const struct summary *summary)
{
    const struct snapshot *now = &summary->now;
    at = put_signed(put_unsigned(at, now->pack_mv, 100), now->current_ma, 100);
    at = put_signed(at, summary->cell_decic.highest.value, 1);
    put_percent(put_percent(at, now->soc_permille), now->soh_permille);
}

static void put_0b1(uint8_t *at, const struct summary *summary)
{
    at = put_unsigned(at, summary->now.full_mah, 1000);
    at = put_unsigned(at, summary->now.remaining_mah, 1000);
    at = put_signed(at, summary->cell_decic.highest.value, 1);
    put_signed(at, summary->cell_decic.lowest.value, 1);
}

/* The last word is a second voltage of unknown use, so it asks for no more than the first. */
static void put_0c0(uint8_t *at, const struct summary *summary)
{
    const struct demands *limits = &summary->limits;
    at = put_currents(at, limits->charge_ma);
    put_unsigned(put_unsigned(at, limits->charge_mv, 100), limits->charge_mv, 100);
}

static void put_0c1(uint8_t *at, const struct summary *summary)
{
    put_unsigned(put_currents(at, summary->limits.discharge_ma), summary->limits.discharge_mv, 100);
}

const struct can_message studer_messages[] = {
    {0x0A0, put_0a0, NULL}, {0x0B0, put_0b0, NULL}, {0x0B1, put_0b1, NULL},
    {0x0C0, put_0c0, NULL}, {0x0C1, put_0c1, NULL}, {0},
};
