/* A board's status for people, for programs and for spreadsheets. */
#ifndef SIM_MONITOR_READOUT_H
#define SIM_MONITOR_READOUT_H

#include <stdio.h>

#include "sim/hostport/protocol.h"

void readout_print(FILE *out, const struct host_status *status);
/* One object on one line, with the names of the bms.* signals and the units of board files. */
void readout_print_json(FILE *out, const struct host_status *status);

/* decimal_mark is '.', or ',' for semicolons between the columns. */
void readout_print_history(FILE *out, const struct host_record *records, size_t count,
                           char decimal_mark);

struct clock_text {
    char text[32];
};

/* "2026-03-01 14:05:00", or nothing for a clock that is no date. */
struct clock_text clock_format(int64_t clock_s);

#endif
