/* Turns a crash or an endless loop in the firmware into a failure with its cause and its place. */
#ifndef SIM_HOST_GUARD_H
#define SIM_HOST_GUARD_H

#include "sim/input/error.h"

/* Takes over the process's crash signals and its real-time interval timer. Under a debugger,
 * nothing counts as an endless loop. The report also goes straight into crash: the firmware shares
 * our heap, and may have left the process unable to finish the case. */
bool guard_start(struct error *crash, struct error *err);
void guard_stop(void);

#endif
