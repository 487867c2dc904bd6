/* The host target: firmware that was compiled for this PC, as a shared object. */
#ifndef SIM_TARGETS_HOST_KIND_H
#define SIM_TARGETS_HOST_KIND_H

#include "sim/run/target_kind.h"

extern const struct target_kind host_kind;

#endif
