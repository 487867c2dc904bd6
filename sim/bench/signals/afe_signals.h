/* The signals that tell of the AFE itself. */
#ifndef SIM_BENCH_SIGNALS_AFE_SIGNALS_H
#define SIM_BENCH_SIGNALS_AFE_SIGNALS_H

#include "sim/bench/signals/signals.h"

/* They can only be read, and have no N. A NULL name ends the list. */
extern const struct signal_kind afe_signal_kinds[];

#endif
