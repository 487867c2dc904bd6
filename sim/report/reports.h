/* The reports that go to files. They hold no wall-clock time, so on the host the same run gives the
 * same bytes. */
#ifndef SIM_REPORT_REPORTS_H
#define SIM_REPORT_REPORTS_H

#include <stdio.h>

#include "sim/run/result.h"

#define REPORT_FORMAT 1

/* They take a struct run_results, in the shape that output_write() calls. False if memory ran out.
 * Errors of the stream are left in it. */
bool report_junit(FILE *out, const void *run_results);
bool report_json(FILE *out, const void *run_results);
bool report_html(FILE *out, const void *run_results);

/* Reads back what report_json() wrote, into the arena; results->arena is left empty. */
bool report_read_json(struct run_results *results, const char *path, struct arena *arena,
                      struct error *err);
/* Joins the JSON reports of every shard of one run. */
bool report_merge(struct run_results *merged, struct path_list paths, struct error *err);

#endif
