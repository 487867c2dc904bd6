/* Plays a "parameter" step. */
#ifndef SIM_RUN_PARAMETER_H
#define SIM_RUN_PARAMETER_H

#include "sim/hostport/channel.h"
#include "sim/scenario/scenario.h"

/* value is the step's amount. False, with the cause, if the board did not do what the step says. */
bool parameter_play(const struct step *step, double value, struct host_channel *channel,
                    struct error *err);

#endif
