/* A stretch of some signals' history as a table. */
#ifndef SIM_LIVE_HISTORY_CSV_H
#define SIM_LIVE_HISTORY_CSV_H

#include "sim/live/channels.h"
#include "sim/live/history/history.h"

struct csv_column {
    const struct channel *channel;
    const struct history *history;
};

/* A row at each end, and one wherever a signal has a point; a step has two at one instant. */
bool history_write_csv(const char *path, const struct csv_column *columns, size_t n_columns,
                       int64_t from_ns, int64_t to_ns, struct error *err);

#endif
