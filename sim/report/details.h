/* A case's result in plain lines, as the terminal, JUnit and HTML all show it. */
#ifndef SIM_REPORT_DETAILS_H
#define SIM_REPORT_DETAILS_H

#include <stdio.h>

#include "sim/run/result.h"

/* The expectations that were met, with their measured times, and the assumed figures. */
void details_write_measurements(FILE *out, const struct result *result, const char *indent);
/* The end of those lines: what the case relied on, and the files that it wrote. */
void details_write_conditions(FILE *out, const struct result *result, const char *indent);
/* Where and why a case did not pass, and the events before it. */
void details_write_failure(FILE *out, const struct result *result, const char *indent);

/* Any of the above as the text of an XML or HTML element. False if memory ran out. */
bool details_write_markup(FILE *out, const struct result *result,
                          void (*write)(FILE *, const struct result *, const char *));

#endif
