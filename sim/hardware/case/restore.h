/* A real board keeps its parameters from one case to the next, so those that a case writes are put
 * back after it. */
#ifndef SIM_HARDWARE_CASE_RESTORE_H
#define SIM_HARDWARE_CASE_RESTORE_H

#include "sim/hardware/options.h"
#include "sim/hostport/parameters.h"
#include "sim/run/session.h"

/* Adds the value that the board holds now, unless the list has the name already. The outcome's
 * left_changed names the list from then on. False, with the cause, if it could not be read. */
bool restore_remember(struct parameter_list *originals, struct session *session, const char *name,
                      struct error *err);

/* Resets the board in a session of its own, since the case may have left it asleep or locked. */
bool restore_parameters(struct parameter_list originals, const struct board *board,
                        const struct hardware_options *options, struct error *err);

#endif
