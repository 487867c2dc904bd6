/* The host target: for each pack an MCU with its own copy of the firmware's shared object, guarded
 * against its crashes. */
#ifndef SIM_HOST_HOST_TARGET_H
#define SIM_HOST_HOST_TARGET_H

#include <signal.h>

#include "sim/bench/bank.h"
#include "sim/bench/target.h"

/* The pointers are borrowed; see mcu/blame.h for in_firmware, and guard.h for crash. It takes over
 * the signals that guard.h names. NULL on failure. */
struct target *host_target_open(struct bank *bank, const char *firmware_path,
                                volatile sig_atomic_t *in_firmware, struct error *crash,
                                struct error *err);

#endif
