/* The clock's seconds from 1970 as dates. */
#ifndef FIRMWARE_STORAGE_CALENDAR_H
#define FIRMWARE_STORAGE_CALENDAR_H

#include <stdbool.h>
#include <stdint.h>

/* An earlier reading means that nobody has set the clock since the power came on. */
#define CLOCK_SET_FROM 946684800U /* 2000-01-01 */

struct date {
    uint16_t year;
    uint8_t month, day, hour, minute, second;
};

struct date date_from_seconds(uint32_t seconds);
/* False unless it is a real date from 1970 to 2105. */
bool date_to_seconds(const struct date *date, uint32_t *seconds);

#endif
