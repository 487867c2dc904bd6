/* The Gregorian calendar, without leap seconds. */
#include "firmware/storage/calendar.h"

#define FIRST_YEAR 1970U
#define LAST_YEAR  2105U
#define DAY_S      86400U

static uint32_t year_days(uint32_t year)
{
    return year % 4 == 0 && year != 2100 ? 366 : 365;
}

static uint32_t month_days(uint32_t year, uint32_t month)
{
    static const uint8_t days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    return days[month - 1] + (month == 2 ? year_days(year) - 365 : 0);
}

struct date date_from_seconds(uint32_t seconds)
{
    struct date date = {.year = FIRST_YEAR, .month = 1};
    uint32_t days = seconds / DAY_S;
    for (; days >= year_days(date.year); date.year++) {
        days -= year_days(date.year);
    }
    for (; days >= month_days(date.year, date.month); date.month++) {
        days -= month_days(date.year, date.month);
    }
    date.day = (uint8_t)(days + 1);
    date.hour = (uint8_t)(seconds % DAY_S / 3600);
    date.minute = (uint8_t)(seconds % 3600 / 60);
    date.second = (uint8_t)(seconds % 60);
    return date;
}

bool date_to_seconds(const struct date *date, uint32_t *seconds)
{
    if (date->year < FIRST_YEAR || date->year > LAST_YEAR || date->month < 1 || date->month > 12 ||
        date->day < 1 || date->day > month_days(date->year, date->month) || date->hour > 23 ||
        date->minute > 59 || date->second > 59) {
        return false;
    }
    uint32_t days = date->day - 1U;
    for (uint32_t year = FIRST_YEAR; year < date->year; year++) {
        days += year_days(year);
    }
    for (uint32_t month = 1; month < date->month; month++) {
        days += month_days(date->year, month);
    }
    *seconds = days * DAY_S + date->hour * 3600U + date->minute * 60U + date->second;
    return true;
}
