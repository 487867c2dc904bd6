/* The board's logic between the MCU's pins, the AFE's and the power path. */
#ifndef SIM_BENCH_PINS_H
#define SIM_BENCH_PINS_H

#include "sim/bench/bench.h"

/* An output reads as the MCU has set it, before the gate logic. */
bool pins_read(const struct bench *bench, enum packsim_pin pin);

/* Hands the outputs to the pack. True if its circuit must be solved again. */
bool pins_drive(struct bench *bench);

#endif
