/* Chooses the kind of target. Nothing else names one. */
#ifndef SIM_TARGETS_TARGETS_H
#define SIM_TARGETS_TARGETS_H

#include "sim/hardware/options.h"
#include "sim/run/session.h"

/* The kind that runs this file. The path is borrowed. */
void target_choose_firmware(struct play_options *play, const char *path);
/* A real board behind a dongle. The options are borrowed. */
void target_choose_dongle(struct play_options *play, const struct hardware_options *hardware);

#endif
