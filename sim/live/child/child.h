/* The process in which a live session's bench and firmware run. */
#ifndef SIM_LIVE_CHILD_CHILD_H
#define SIM_LIVE_CHILD_CHILD_H

#include "sim/live/channels.h"
#include "sim/live/child/messages.h"
#include "sim/live/setup.h"

/* Call it in a child that has just been forked. fd is its end of the socket. */
__attribute__((noreturn)) void child_main(const struct live_case *which,
                                          const struct channels *channels, struct pace pace,
                                          int fd);

#endif
