/* Plays a scenario's steps. */
#ifndef SIM_RUN_PLAYER_H
#define SIM_RUN_PLAYER_H

#include "sim/run/session.h"

/* Opens a session, plays the scenario on it and closes it. */
void play_case(const struct scenario *scenario, const struct play_options *options,
               struct outcome *outcome);

void play_body(struct session *session);
/* A press, or a step that acts, which was compiled for the same board but is not the scenario's.
 * False if it could not be carried out; the session goes on all the same. */
bool play_extra_step(struct session *session, const struct step *step, struct error *err);

#endif
