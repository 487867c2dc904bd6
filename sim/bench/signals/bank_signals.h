/* The signals that only a bank has, and the reading of any signal from one of its packs. */
#ifndef SIM_BENCH_SIGNALS_BANK_SIGNALS_H
#define SIM_BENCH_SIGNALS_BANK_SIGNALS_H

#include "sim/bench/signals/signals.h"

/* clang-format off */
#define CABLE_RANGE   {MEASURE_RESISTANCE, 0, 100}
#define ADDRESS_RANGE {MEASURE_COUNT, 0, UINT8_MAX}
/* clang-format on */

/* A NULL name ends the list. */
extern const struct signal_kind bank_signal_kinds[];

bool signal_needs_bank(struct signal signal);

/* signal_read() for a signal with a pack. The least or greatest of them is unknown if any is. */
double bank_signal_read(struct signal signal, const struct bank *bank);

#endif
