/* A case's result in plain lines, as the terminal and the JUnit file both show it. */
#ifndef SIM_REPORT_DETAILS_H
#define SIM_REPORT_DETAILS_H

#include <stdio.h>

#include "sim/run/result.h"

/* The expectations that were met, with their measured times, and the assumed figures. */
void details_write_measurements(FILE *out, const struct result *result, const char *indent);
/* Where and why a case did not pass, and the events before it. */
void details_write_failure(FILE *out, const struct result *result, const char *indent);

#endif
