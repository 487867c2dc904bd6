/* What a session does besides when its board is a real one. */
#ifndef SIM_HARDWARE_CASE_HARDWARE_CASE_H
#define SIM_HARDWARE_CASE_HARDWARE_CASE_H

#include "sim/run/session.h"

/* The operations of a struct target_kind. The state lives in the session's arena. */
struct target *hardware_case_open(struct session *session, const struct play_options *options,
                                  struct error *err);
/* Sends the step ahead and waits for its time. */
bool hardware_case_before_step(struct target *target, const struct step *step, bool is_extra,
                               struct error *err);
void hardware_case_observe(struct target *target);
void hardware_case_review(struct target *target);
struct target_report hardware_case_report(const struct target *target);

#endif
