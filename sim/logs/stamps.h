/* Times written with colons: durations such as "1d 02:03:04.5", and dates with a time of day. */
#ifndef SIM_LOGS_STAMPS_H
#define SIM_LOGS_STAMPS_H

#include "sim/input/table.h"

enum date_order { MONTH_FIRST, DAY_FIRST, N_DATE_ORDERS };

struct stamp {
    bool dated;
    bool has_seconds;
    double clock_s;             /* the duration, or the time of day */
    double days[N_DATE_ORDERS]; /* since 1970, under each reading; NAN where it cannot be meant */
};

/* False if the field is neither. Hours and minutes alone need a date, or they could be mm:ss. */
bool stamp_read(const struct table_field *field, struct stamp *stamp);

#endif
