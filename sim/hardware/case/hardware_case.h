/* What a session does besides when its board is a real one. */
#ifndef SIM_HARDWARE_CASE_HARDWARE_CASE_H
#define SIM_HARDWARE_CASE_HARDWARE_CASE_H

#include "sim/run/session.h"

/* Gives the session its target, and steps in front of its audience. If the case cannot be played,
 * that is its verdict. The state lives in the session's arena. */
struct hardware_case *hardware_case_open(struct session *session,
                                         const struct hardware_options *options);
/* Call after closing the target. It may turn the verdict into an error. */
void hardware_case_close(struct hardware_case *self);

#endif
