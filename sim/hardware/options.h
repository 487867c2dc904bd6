/* What a run on a real board is told. */
#ifndef SIM_HARDWARE_OPTIONS_H
#define SIM_HARDWARE_OPTIONS_H

#include "sim/input/clock.h"

#define HARDWARE_PERIOD_NS   NS_PER_MS
#define HARDWARE_MAX_LATE_NS (20 * NS_PER_MS)
#define HARDWARE_PATIENCE_NS (5 * NS_PER_S)

struct hardware_options {
    const char *dongle;        /* a port or "auto" */
    const char *host_port;     /* may be NULL */
    const char *can;           /* the interface on the board's CAN bus; may be NULL */
    uint32_t can_bit_rate;     /* 0 for the board's */
    const char *inverter_port; /* the adapter on the board's inverter RS485 port; may be NULL */
    int64_t period_ns;         /* between sets of values */
    int64_t max_late_ns;
    int64_t patience_ns; /* for a word from the dongle, by the PC's clock */
};

#endif
