/* The board's logic between the MCU's pins, the AFE's and the power path. */
#ifndef SIM_BENCH_PINS_H
#define SIM_BENCH_PINS_H

#include "sim/bench/bench.h"

/* bench->board has been set. The inputs start at the levels of a board in service. */
void pins_init(struct bench *bench);

/* A bit for each input that is on, counted from PIN_FIRST_INPUT. */
uint32_t pins_inputs(const struct bench *bench);
/* An output reads as the MCU has set it, before the gate logic. */
bool pins_read(const struct bench *bench, enum packsim_pin pin);

/* Whether the MCU has set any output of this role. */
static inline bool pins_mcu_sets(const struct bench *bench, enum pin_role role)
{
    return (bench->mcu_pins & bench->pin_masks.of_role[role]) != 0;
}

/* For inputs that do not follow the model: one by its number, or all of a role. */
void pins_set_input(struct bench *bench, int number, bool on);
void pins_set_inputs(struct bench *bench, enum pin_role role, bool on);

/* Hands the outputs to the pack. True if its circuit must be solved again. */
bool pins_drive(struct bench *bench);

#endif
