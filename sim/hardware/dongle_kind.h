/* The hardware target: a real board behind a dongle. */
#ifndef SIM_HARDWARE_DONGLE_KIND_H
#define SIM_HARDWARE_DONGLE_KIND_H

#include "sim/run/target_kind.h"

/* Its target_options are a struct hardware_options. */
extern const struct target_kind dongle_kind;

#endif
