/* What a dongle cannot drive or see. A case that needs any of it is skipped, never passed. */
#ifndef SIM_HARDWARE_CASE_SKIPS_H
#define SIM_HARDWARE_CASE_SKIPS_H

#include "sim/run/session.h"

/* As can_play(), can_add() and can_see() of a struct target_kind. */
bool hardware_can_play(const struct play_options *options, const struct scenario *scenario,
                       struct error *why);
bool hardware_can_add(const struct play_options *options, const struct scenario *alone,
                      struct error *why);
bool hardware_can_see(const struct play_options *options, const struct board *board,
                      struct signal signal);

#endif
