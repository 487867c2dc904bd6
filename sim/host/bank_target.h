/* The host target for a bank: an MCU and a copy of the firmware for each pack. */
#ifndef SIM_HOST_BANK_TARGET_H
#define SIM_HOST_BANK_TARGET_H

#include <signal.h>

#include "sim/bench/bank.h"
#include "sim/bench/target.h"

/* As host_target_open(). */
struct target *bank_target_open(struct bank *bank, const char *firmware_path,
                                volatile sig_atomic_t *in_firmware, struct error *err);

#endif
