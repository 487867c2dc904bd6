/* What a can.* name reads after some frames. */
#ifndef TESTS_SIM_CAN_HEARD_H
#define TESTS_SIM_CAN_HEARD_H

#include "sim/can/view.h"

/* The frames are written as candump does, with spaces between them, and all come at time 0. */
double heard(const struct dbc *dbc, const char *frames, const char *name, int64_t now_ns);

#endif
