/* Works out the time of each row of a log. */
#ifndef SIM_LOGS_TIMES_H
#define SIM_LOGS_TIMES_H

#include "sim/logs/layout.h"

/* Fills log->values[LOG_TIME], which has room for log->count rows. */
bool times_read(struct log *log, const struct layout *layout, struct error *err);

#endif
