/* Frames as candump and cansend write them: 351#4002B80B. */
#ifndef SIM_CAN_CANDUMP_H
#define SIM_CAN_CANDUMP_H

#include "packsim.h"
#include "sim/input/error.h"

struct frame_text {
    char text[sizeof "1FFFFFFF#0011223344556677"];
};

struct frame_text candump_format(const struct packsim_can_frame *frame);
/* Three digits of id are 11 bits and eight are 29. Dots or spaces may stand between the bytes. */
bool candump_parse(const char *text, struct packsim_can_frame *frame, struct location at,
                   struct error *err);

#endif
