/* Reports for programs. They hold no wall-clock time, so the same run gives the same bytes. */
#ifndef SIM_REPORT_REPORTS_H
#define SIM_REPORT_REPORTS_H

#include <stdio.h>

#include "sim/run/result.h"

/* False if memory ran out. Errors of the stream are left in it. */
bool report_junit(FILE *out, const struct run_results *results);
bool report_json(FILE *out, const struct run_results *results);

#endif
