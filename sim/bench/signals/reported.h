/* The bms.* signals: what the board says on its host port. Their index is a host_field. */
#ifndef SIM_BENCH_SIGNALS_REPORTED_H
#define SIM_BENCH_SIGNALS_REPORTED_H

#include "sim/bench/signals/signals.h"
#include "sim/hostport/status.h"

#define REPORTED_PREFIX "bms."

bool name_is_reported(const char *name);
bool signal_is_reported(struct signal signal);
struct signal reported_signal(int field);

/* Whether the board's protocol carries it is not looked at. board may be NULL, as in signal_find().
 */
bool reported_find(const char *name, const struct board *board, struct signal *signal,
                   struct location at, struct error *err);

#endif
