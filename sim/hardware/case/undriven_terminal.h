/* Only some AFEs bring a real board its terminal voltage. A board that diagnoses its FETs or its
 * current sensor by that voltage finds a fault without it, and opens its FETs. That would fail some
 * cases and pass others for the wrong reason, so a case that lasts long enough is skipped. */
#ifndef SIM_HARDWARE_CASE_UNDRIVEN_TERMINAL_H
#define SIM_HARDWARE_CASE_UNDRIVEN_TERMINAL_H

#include "sim/bench/bench.h"

struct undriven_terminal {
    const char *diagnosis; /* the board's key for one that reads it; NULL if all is well */
    int64_t acts_ns;       /* the earliest that it can; NEVER until it has had anything to judge */
};

struct undriven_terminal undriven_terminal_of(const struct board *board);
/* Call at each instant. False, with the reason, from the time at which the diagnosis may act. */
bool undriven_terminal_is_harmless(struct undriven_terminal *terminal, const struct bench *bench,
                                   struct error *why);

#endif
