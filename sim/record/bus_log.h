/* Every transaction on the AFE's bus, a line each, in the names of the chip's registers. */
#ifndef SIM_RECORD_BUS_LOG_H
#define SIM_RECORD_BUS_LOG_H

#include "sim/bench/bank.h"

/* Becomes the bench's bus listener, and passes everything on to the one that was there. The log
 * lives in the arena. NULL on failure. */
struct bus_log *bus_log_open(struct arena *arena, const char *path, struct bank *bank,
                             struct error *err);
bool bus_log_close(struct bus_log *log, struct error *err);

#endif
