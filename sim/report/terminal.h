/* The report on standard output. Colour and the progress line appear only on a terminal. */
#ifndef SIM_REPORT_TERMINAL_H
#define SIM_REPORT_TERMINAL_H

#include "sim/run/result.h"

struct terminal {
    bool quiet; /* only what did not pass */
    bool colour;
    bool progress;
    size_t n_cases;
    size_t n_done;
    size_t n_bad;
    size_t n_abandoned;
    const char *why_abandoned;
};

void terminal_begin(struct terminal *terminal, size_t n_cases, bool quiet);
void terminal_case(struct terminal *terminal, const struct result *result);
void terminal_end(const struct terminal *terminal, const struct run_results *results);

#endif
