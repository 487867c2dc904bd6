/* A frame's way between the bench's CAN bus and a real one. */
#ifndef SIM_BENCH_REAL_FRAME_H
#define SIM_BENCH_REAL_FRAME_H

#include <string.h>

#include "hil/can/frame.h"
#include "packsim.h"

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
