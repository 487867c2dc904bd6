/* Turns a crash or an endless loop in the firmware into a failure with its cause and its place. */
#ifndef SIM_HOST_GUARD_H
#define SIM_HOST_GUARD_H

#include "sim/input/error.h"

/* Takes over the process's crash signals and its real-time interval timer. Under a debugger,
 * nothing counts as an endless loop. */
bool guard_start(struct error *err);
void guard_stop(void);

#endif
