/* The reports that go to files. They hold no wall-clock time, so on the host the same run gives the
 * same bytes. */
#ifndef SIM_REPORT_REPORTS_H
#define SIM_REPORT_REPORTS_H

#include <stdio.h>

#include "sim/run/result.h"

/* They take a struct run_results, in the shape that output_write() calls. False if memory ran out.
 * Errors of the stream are left in it. */
bool report_junit(FILE *out, const void *run_results);
bool report_json(FILE *out, const void *run_results);
bool report_html(FILE *out, const void *run_results);

#endif
