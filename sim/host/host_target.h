/* The host target: firmware from a shared object, on an MCU that is guarded against its crashes. */
#ifndef SIM_HOST_HOST_TARGET_H
#define SIM_HOST_HOST_TARGET_H

#include <signal.h>

#include "sim/bench/bench.h"
#include "sim/bench/target.h"

/* The target lives in the bench's arena, and the arguments are those of mcu_init(). It takes over
 * the signals that guard.h names. NULL on failure. */
struct target *host_target_open(struct bench *bench, const char *firmware_path,
                                volatile sig_atomic_t *in_firmware, struct error *err);

#endif
