#include "sim/inverter/sender.h"

void can_sender_add(struct can_sender *sender, struct arena *arena, struct can_repeat repeat)
{
    for (size_t i = 0; i < sender->count; i++) {
        const struct packsim_can_frame *frame = &sender->repeats[i].frame;
        if (frame->id == repeat.frame.id && frame->extended == repeat.frame.extended) {
            sender->repeats[i] = repeat;
            return;
        }
    }
    *ARENA_APPEND(arena, sender->repeats, sender->count) = repeat;
}

/* On a bus that is booked for a whole period, the last frame still waits and this one is left out.
 */
void can_sender_run(struct can_sender *sender, struct inverter_bus *bus, int64_t now_ns)
{
    for (size_t i = 0; i < sender->count; i++) {
        struct can_repeat *repeat = &sender->repeats[i];
        if (repeat->due_ns > now_ns) {
            continue;
        }
        repeat->due_ns = now_ns + repeat->period_ns;
        if (bus->can_free_ns < repeat->due_ns) {
            inverter_bus_send_frame(bus, &repeat->frame, now_ns);
        }
    }
}

int64_t can_sender_due_ns(const struct can_sender *sender)
{
    int64_t due_ns = NEVER;
    for (size_t i = 0; i < sender->count; i++) {
        due_ns = earlier(due_ns, sender->repeats[i].due_ns);
    }
    return due_ns;
}
