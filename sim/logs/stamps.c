/* Reads durations and dates. */
#include "sim/logs/stamps.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#include "sim/input/units.h"

#define MAX_STAMP 48

/* Reads up to three whole numbers with one of the separators between them. */
static int read_parts(const char **text, const char *separators, int parts[3])
{
    int n = 0;
    for (const char *next = *text; n < 3; next++) {
        const size_t digits = strspn(next, "0123456789");
        if (digits == 0 || digits > 6) {
            break;
        }
        parts[n++] = (int)strtol(next, NULL, 10);
        *text = next += digits;
        if (*next == '\0' || strchr(separators, *next) == NULL) {
            break;
        }
    }
    return n;
}

static double days_since_1970(int year, int month, int day)
{
    struct tm date = {
        .tm_year = year < 100 ? year + 100 : year - 1900, .tm_mon = month - 1, .tm_mday = day};
    const double days = (double)timegm(&date) / SECONDS_PER_DAY;
    return date.tm_mon == month - 1 && date.tm_mday == day ? days : NAN;
}

/* A date, a number of days as in "2d " or "2.", or nothing. */
static void read_days(const char **text, struct stamp *stamp)
{
    const char *next = *text;
    int parts[3];
    const int n = read_parts(&next, "-/.", parts);
    if (n == 3 && parts[0] > 31) {
        stamp->days[MONTH_FIRST] = days_since_1970(parts[0], parts[1], parts[2]);
        stamp->days[DAY_FIRST] = stamp->days[MONTH_FIRST];
    } else if (n == 3) {
        const bool dotted = (*text)[strcspn(*text, "-/.")] == '.';
        stamp->days[MONTH_FIRST] = dotted ? NAN : days_since_1970(parts[2], parts[0], parts[1]);
        stamp->days[DAY_FIRST] = days_since_1970(parts[2], parts[1], parts[0]);
    } else if (n == 2 || (n == 1 && (*next == 'd' || *next == ' '))) {
        stamp->clock_s = parts[0] * SECONDS_PER_DAY;
        next = *text + strspn(*text, "0123456789") + 1;
    } else {
        return;
    }
    stamp->dated = n == 3;
    *text = next + strspn(next, " T");
}

bool stamp_read(const struct table_field *field, struct stamp *stamp)
{
    char copy[MAX_STAMP] = "";
    if (field->len >= MAX_STAMP) {
        return false;
    }
    const char *text = memcpy(copy, field->text, field->len);
    *stamp = (struct stamp){0};
    read_days(&text, stamp);
    int parts[3] = {0};
    const int n_parts = read_parts(&text, ":", parts);
    stamp->has_seconds = n_parts == 3;
    if (n_parts < (stamp->dated ? 2 : 3) || parts[1] > 59 || parts[2] > 60) {
        return false;
    }
    /* Some Neware versions put a colon before the milliseconds. */
    if (*text == '.' || *text == ',' || *text == ':') {
        double place = 0.1;
        for (text++; *text >= '0' && *text <= '9'; text++) {
            stamp->clock_s += place * (*text - '0');
            place /= 10;
        }
    }
    text += strspn(text, " ");
    const bool afternoon = strcasecmp(text, "PM") == 0;
    const bool twelve_hours = afternoon || strcasecmp(text, "AM") == 0;
    const int hours = twelve_hours ? parts[0] % 12 + 12 * afternoon : parts[0];
    stamp->clock_s += hours * SECONDS_PER_HOUR + parts[1] * 60 + parts[2];
    int zone[3] = {0};
    if (stamp->dated && (*text == '+' || *text == '-')) {
        const int sign = *text++ == '+' ? 1 : -1;
        if (read_parts(&text, ":", zone) != 2) {
            return false;
        }
        stamp->clock_s -= sign * (zone[0] * SECONDS_PER_HOUR + zone[1] * 60);
    }
    return twelve_hours || *text == '\0' || strcmp(text, "Z") == 0;
}
