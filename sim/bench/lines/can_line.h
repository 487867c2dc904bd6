/* One direction of a CAN port. Frames take their time on the wire, without stuff bits. */
#ifndef SIM_BENCH_LINES_CAN_LINE_H
#define SIM_BENCH_LINES_CAN_LINE_H

#include "packsim.h"
#include "sim/input/clock.h"

#define CAN_MAILBOXES 3
#define CAN_QUEUE     32

struct can_delivery {
    struct packsim_can_frame frame;
    int64_t arrival_ns;
};

/* All zero is closed. Frames that nobody collects are overwritten, oldest first. */
struct can_line {
    uint32_t bit_rate;
    struct can_delivery queue[CAN_QUEUE];
    size_t first;
    size_t count;
};

int64_t can_frame_ns(const struct packsim_can_frame *frame, uint32_t bit_rate);

/* Empties the line. A bit rate of 0 closes it. */
void can_line_open(struct can_line *line, uint32_t bit_rate);
bool can_line_send(struct can_line *line, const struct packsim_can_frame *frame, int64_t now_ns);
/* Queues a frame whose time on the wire is known. It needs no mailbox. */
void can_line_deliver(struct can_line *line, const struct packsim_can_frame *frame,
                      int64_t arrival_ns);
bool can_line_receive(struct can_line *line, struct packsim_can_frame *frame, int64_t now_ns);
/* When the oldest frame arrives or did arrive; NEVER if there is none. */
int64_t can_line_ready_ns(const struct can_line *line);

#endif
