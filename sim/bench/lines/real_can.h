/* What passes between the bench's CAN bus and a real one. */
#ifndef SIM_BENCH_LINES_REAL_CAN_H
#define SIM_BENCH_LINES_REAL_CAN_H

#include <string.h>

#include "hil/can/frame.h"
#include "packsim.h"
#include "sim/files/board.h"

/* The rate of the bus if the board file gives it, else the one its firmware is told; else 0. */
static inline uint32_t real_bit_rate(const struct board *board)
{
    const double of_bus = figures_value(&board->figures, "can.bit_rate");
    return (uint32_t)(of_bus > 0 ? of_bus
                                 : figures_value(&board->figures, "inverter.can.bit_rate"));
}

static inline struct data_frame frame_to_real(const struct packsim_can_frame *frame)
{
    struct data_frame real = {.id = frame->id, .extended = frame->extended, .len = frame->len};
    memcpy(real.data, frame->data, frame->len);
    return real;
}

static inline struct packsim_can_frame frame_from_real(const struct data_frame *real)
{
    struct packsim_can_frame frame = {.id = real->id, .extended = real->extended, .len = real->len};
    memcpy(frame.data, real->data, real->len);
    return frame;
}

#endif
