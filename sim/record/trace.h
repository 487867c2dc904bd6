/* Every signal of a case over time, as CSV or VCD. */
#ifndef SIM_RECORD_TRACE_H
#define SIM_RECORD_TRACE_H

#include "sim/bench/signals/signals.h"

/* Whether the path ends in an extension that names a format. */
bool trace_has_format(const char *path);

/* reported are the bms.* signals to add. The trace lives in the arena. NULL on failure. */
struct trace *trace_open(struct arena *arena, const char *path, const struct bank *bank,
                         const struct signal *reported, size_t n_reported, struct error *err);
/* Keeps the instant if something has moved by more than its resolution, or once a second. */
void trace_sample(struct trace *trace, const struct bank *bank);
bool trace_close(struct trace *trace, struct error *err);

/* The least change from this value that is worth keeping. */
double trace_resolution(enum measure measure, double value);

#endif
