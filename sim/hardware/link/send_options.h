/* Hands a board's afe_options to the emulator on the dongle. */
#ifndef SIM_HARDWARE_LINK_SEND_OPTIONS_H
#define SIM_HARDWARE_LINK_SEND_OPTIONS_H

#include "sim/files/board.h"
#include "sim/hardware/link/port.h"

/* After an accepted configuration. The error names the first option that the dongle cannot take. */
bool dongle_link_send_options(struct dongle_link *link, const struct board *board,
                              struct error *err);

#endif
