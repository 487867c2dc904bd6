/* The usual circuit around each AFE, which a board takes on when its chip is exchanged. */
#ifndef SIM_FILES_CHIP_CIRCUITS_H
#define SIM_FILES_CHIP_CIRCUITS_H

#include "sim/files/wiring.h"

struct chip_circuit {
    const char *family; /* the start of its chips' names */
    const char *gates[GATE_COUNT];
    const char *ntc_inputs[AFE_MAX_THERMISTORS + 1]; /* in order of use; NULL ends them */
    bool prefers_adc;       /* its own inputs are used only when the MCU has none left */
    double spare_input_ohm; /* on a thermistor input without a thermistor; 0 leaves it open */
    bool bleeds_in_turns;
};

const struct chip_circuit *chip_circuit_of(const struct afe_chip *chip);

/* Moves the wiring that was written for one chip to another. What the file that names the new chip
 * has wired itself stays as it is. */
void chip_circuit_exchange(struct figures *figures, struct arena *arena,
                           const struct afe_chip *from, const struct afe_chip *to);

#endif
