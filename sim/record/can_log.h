/* Every frame on the CAN bus, in candump's log format. */
#ifndef SIM_RECORD_CAN_LOG_H
#define SIM_RECORD_CAN_LOG_H

#include "sim/bench/lines/inverter_bus.h"
#include "sim/input/arena.h"
#include "sim/input/error.h"

/* NULL on failure. The file appears when it is closed. */
struct can_log *can_log_open(struct arena *arena, const char *path, struct inverter_bus *bus,
                             struct error *err);
bool can_log_close(struct can_log *log, struct error *err);

#endif
