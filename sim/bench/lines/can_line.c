#include "sim/bench/lines/can_line.h"

/* Every bit of a frame but its data, with the gap that follows it. */
#define STANDARD_BITS 47
#define EXTENDED_BITS 67

static int64_t arrival_from_newest(const struct can_line *line, size_t back)
{
    return back < line->count
               ? line->queue[(line->first + line->count - 1 - back) % CAN_QUEUE].arrival_ns
               : 0;
}

static void drop_oldest(struct can_line *line)
{
    line->first = (line->first + 1) % CAN_QUEUE;
    line->count--;
}

void can_line_open(struct can_line *line, uint32_t bit_rate)
{
    line->bit_rate = bit_rate;
    line->count = 0;
}

int64_t can_frame_ns(const struct packsim_can_frame *frame, uint32_t bit_rate)
{
    const int64_t bits = (frame->extended ? EXTENDED_BITS : STANDARD_BITS) + 8 * frame->len;
    return bits * NS_PER_S / bit_rate;
}

void can_line_deliver(struct can_line *line, const struct packsim_can_frame *frame,
                      int64_t arrival_ns)
{
    if (line->count == CAN_QUEUE) {
        drop_oldest(line);
    }
    line->queue[(line->first + line->count++) % CAN_QUEUE] =
        (struct can_delivery){*frame, arrival_ns};
}

bool can_line_send(struct can_line *line, const struct packsim_can_frame *frame, int64_t now_ns)
{
    if (line->bit_rate == 0 || arrival_from_newest(line, CAN_MAILBOXES - 1) > now_ns) {
        return false;
    }
    can_line_deliver(line, frame,
                     later(now_ns, arrival_from_newest(line, 0)) +
                         can_frame_ns(frame, line->bit_rate));
    return true;
}

bool can_line_receive(struct can_line *line, struct packsim_can_frame *frame, int64_t now_ns)
{
    if (can_line_ready_ns(line) > now_ns) {
        return false;
    }
    *frame = line->queue[line->first].frame;
    drop_oldest(line);
    return true;
}

int64_t can_line_ready_ns(const struct can_line *line)
{
    return line->count > 0 ? line->queue[line->first].arrival_ns : NEVER;
}
