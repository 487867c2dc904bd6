/* What a session does besides when its board is a real one. */
#ifndef SIM_HARDWARE_CASE_HARDWARE_CASE_H
#define SIM_HARDWARE_CASE_HARDWARE_CASE_H

#include "sim/run/session.h"

/* Gives the session its target, and steps in front of its audience. If the case cannot be played,
 * that is its verdict. The state lives in the session's arena. */
struct hardware_case *hardware_case_open(struct session *session,
                                         const struct hardware_options *options);
/* Call before play_extra_step(). It sends the step ahead and waits for its time, as for one of the
 * scenario's. False if the step must not be played. */
bool hardware_case_lead_in(struct hardware_case *self, const struct step *step, struct error *err);
/* Ends the case as an error if what it has seen so far cannot be trusted. */
void hardware_case_review(struct hardware_case *self);

struct hardware_status {
    struct lateness lateness;
    bool heard_the_board;
    bool waits_for_pc; /* the dongle is a virtual one in lock-step */
};

struct hardware_status hardware_case_status(const struct hardware_case *self);

/* Call after closing the target. It may turn the verdict into an error. */
void hardware_case_close(struct hardware_case *self);

#endif
