/* Extremes, dates and the walk through the history. */
#include "firmware/host/maps/figures.h"

#include "firmware/bms.h"
#include "firmware/host/maps/slots.h"
#include "firmware/storage/calendar.h"

#define N_REPORTED_NTCS 4

struct spread spread_of(const int32_t *values, int32_t count)
{
    struct spread spread = {0};
    int32_t above_min = 0;
    for (int32_t i = 1; i < count; i++) {
        spread.max_at = values[i] > values[spread.max_at] ? (uint8_t)i : spread.max_at;
        spread.min_at = values[i] < values[spread.min_at] ? (uint8_t)i : spread.min_at;
    }
    spread.max = values[spread.max_at];
    spread.min = values[spread.min_at];
    for (int32_t i = 0; i < count; i++) {
        above_min += values[i] - spread.min;
    }
    spread.mean = spread.min + above_min / greater(count, 1);
    return spread;
}

uint8_t *put_cells(uint8_t *at, const struct snapshot *snapshot, int32_t count)
{
    for (int32_t cell = 0; cell < count; cell++) {
        at = put_unsigned(at, snapshot->cell_mv[cell], 1);
    }
    return at;
}

uint8_t *put_cell_ntcs(uint8_t *at, const struct snapshot *snapshot, int32_t offset)
{
    for (int32_t ntc = 0; ntc < N_REPORTED_NTCS; ntc++) {
        const int32_t fitted = greater(0, lesser(ntc, snapshot->n_cell_ntcs - 1));
        at = put_signed(at, snapshot->ntc_decic[fitted] + offset, 1);
    }
    return at;
}

uint8_t *put_decikelvin(uint8_t *at, int32_t decic)
{
    return put_unsigned(at, decic + ZERO_C_DK, 1);
}

static uint16_t ordered_year(uint16_t year, bool low_first)
{
    return (uint16_t)(low_first ? year << 8 | year >> 8 : year);
}

uint8_t *put_date(uint8_t *at, uint32_t clock_s, bool year_low_first)
{
    const struct date date = date_from_seconds(clock_s);
    at = put8(put8(put16(at, ordered_year(date.year, year_low_first)), date.month), date.day);
    return put8(put8(put8(at, date.hour), date.minute), date.second);
}

bool get_date(const uint8_t *at, bool year_low_first, uint32_t *clock_s)
{
    const struct date date = {
        ordered_year(get16(at), year_low_first), at[2], at[3], at[4], at[5], at[6]};
    return date_to_seconds(&date, clock_s);
}

bool history_step(struct bms *bms, bool oldest, struct snapshot *snapshot, uint32_t *n_left)
{
    uint32_t number = oldest ? 0 : bms->services.host.history_next;
    if (!history_find(bms, &number, snapshot)) {
        return false;
    }
    bms->services.host.history_next = number + 1;
    *n_left = bms->services.history.ring.end - (number + 1);
    return true;
}
