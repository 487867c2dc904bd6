/* What the board has said on CAN, for each probe that a scenario reads. */
#ifndef SIM_CAN_VIEW_H
#define SIM_CAN_VIEW_H

#include "sim/can/probe.h"
#include "sim/input/clock.h"

#define CAN_STALE_CYCLES     3
#define CAN_USUAL_TIMEOUT_NS (5 * NS_PER_S)

struct can_watch {
    struct can_probe probe;
    int64_t lifetime_ns;
    int64_t heard_ns; /* NEVER until it is */
    double value;
};

/* All zero watches nothing. */
struct can_view {
    struct can_watch *watches;
    size_t count;
};

/* Returns the watch's place. timeout_ns is how long a value lasts; with 0 the DBC's cycle time
 * decides. */
size_t can_view_add(struct can_view *view, struct arena *arena, const struct can_probe *probe,
                    int64_t timeout_ns);
void can_view_take(struct can_view *view, const struct packsim_can_frame *frame, int64_t now_ns);
/* NaN for what has not come, has gone stale, or was cut off. */
double can_view_read(const struct can_view *view, size_t place, int64_t now_ns);
/* Says which of those it is. */
void can_view_explain(const struct can_view *view, size_t place, int64_t now_ns, struct error *why);

#endif
