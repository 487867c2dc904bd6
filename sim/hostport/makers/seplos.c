/* What the two Seplos protocols have in common. */
#include <time.h>

#include "sim/hostport/makers/makers.h"

/* clang-format off */
const struct slot seplos_level_flags[] = {
    BOTH(CELL_OV, 0, 0),    BOTH(CELL_UV, 0, 2),   BOTH(PACK_OV, 0, 4),      BOTH(PACK_UV, 0, 6),
    BOTH(CHARGE_OT, 1, 0),  BOTH(CHARGE_UT, 1, 2), BOTH(DISCHARGE_OT, 1, 4), BOTH(DISCHARGE_UT, 1, 6),
    BOTH(AMBIENT_OT, 2, 0), BOTH(AMBIENT_UT, 2, 2),
    {0},
};
/* clang-format on */

int64_t seplos_read_date(const uint8_t *bytes, enum year_order order)
{
    const int year = order == YEAR_HIGH_FIRST ? get_u16(bytes) : bytes[1] << 8 | bytes[0];
    const struct tm stated = {.tm_year = year - 1900,
                              .tm_mon = bytes[2] - 1,
                              .tm_mday = bytes[3],
                              .tm_hour = bytes[4],
                              .tm_min = bytes[5],
                              .tm_sec = bytes[6]};
    /* timegm() carries what is out of range into the next field. */
    struct tm date = stated;
    const int64_t clock_s = timegm(&date);
    return date.tm_mon == stated.tm_mon && date.tm_hour == stated.tm_hour &&
                   date.tm_min == stated.tm_min
               ? clock_s
               : -1;
}

void seplos_write_date(uint8_t *bytes, enum year_order order, int64_t clock_s)
{
    const time_t seconds = clock_s;
    struct tm date;
    gmtime_r(&seconds, &date);
    const uint16_t year = (uint16_t)(date.tm_year + 1900);
    put_u16(bytes, (uint16_t)(order == YEAR_HIGH_FIRST ? year : year << 8 | year >> 8));
    bytes[2] = (uint8_t)(date.tm_mon + 1);
    bytes[3] = (uint8_t)date.tm_mday;
    bytes[4] = (uint8_t)date.tm_hour;
    bytes[5] = (uint8_t)date.tm_min;
    bytes[6] = (uint8_t)date.tm_sec;
}

bool seplos_read_clock(struct host_channel *channel, const struct host_message *request,
                       enum year_order order, int64_t *clock_s, struct error *err)
{
    const struct host_message *reply = host_exchange(channel, request, err);
    if (reply == NULL) {
        return false;
    }
    *clock_s = seplos_read_date(reply->data, order);
    return reply->len >= DATE_BYTES || host_fail_malformed(channel, err);
}
