/* Frames that are sent again and again. */
#ifndef SIM_INVERTER_SENDER_H
#define SIM_INVERTER_SENDER_H

#include "sim/bench/lines/inverter_bus.h"
#include "sim/input/arena.h"

struct can_repeat {
    struct packsim_can_frame frame;
    int64_t period_ns;
    int64_t due_ns;
};

/* All zero sends nothing. */
struct can_sender {
    struct can_repeat *repeats;
    size_t count;
};

/* Replaces any repeat of the same id. */
void can_sender_add(struct can_sender *sender, struct arena *arena, struct can_repeat repeat);
void can_sender_run(struct can_sender *sender, struct inverter_bus *bus, int64_t now_ns);
int64_t can_sender_due_ns(const struct can_sender *sender);

#endif
