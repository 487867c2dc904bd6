/* The latest of what has been heard on a CAN bus, decoded by a DBC, for people and for programs. */
#ifndef SIM_MONITOR_CAN_PANEL_H
#define SIM_MONITOR_CAN_PANEL_H

#include <stdio.h>

#include "sim/can/view.h"

/* Frames with further ids that the DBC lacks are not listed. */
#define CAN_PANEL_UNKNOWN_IDS 256

struct heard_message {
    struct packsim_can_frame last;
    int64_t last_ns;
    uint64_t count;
    const struct dbc_message *message; /* NULL if the DBC lacks it */
    struct can_view view;              /* a watch for each signal, in order */
    uint64_t *raws;
};

/* Set the first three members and leave the rest zero. */
struct can_panel {
    struct arena *arena;
    const struct dbc *dbc;
    int64_t timeout_ns; /* as for can_view_add() */

    struct heard_message *heard; /* in the order of their ids */
    size_t n_heard;
    size_t n_unknown;
};

void can_panel_take(struct can_panel *panel, const struct packsim_can_frame *frame, int64_t now_ns);

/* Both leave out a value that has gone stale or was cut off. */
void can_panel_print(FILE *out, const struct can_panel *panel, int64_t now_ns);
/* One object on one line, with the names of the can.* signals and the DBC's own units. */
void can_panel_print_json(FILE *out, const struct can_panel *panel, int64_t now_ns);

#endif
