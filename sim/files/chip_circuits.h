/* Gives a board the usual circuit of its new AFE, when its chip is exchanged. */
#ifndef SIM_FILES_CHIP_CIRCUITS_H
#define SIM_FILES_CHIP_CIRCUITS_H

#include "sim/files/wiring.h"

/* Moves the wiring that was written for one chip to another. What the file that names the new chip
 * has wired itself stays as it is. */
void chip_circuit_exchange(struct figures *figures, struct arena *arena,
                           const struct afe_chip *from, const struct afe_chip *to);

#endif
