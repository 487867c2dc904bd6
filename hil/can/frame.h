/* A classic CAN data frame, as the ports carry it. */
#ifndef HIL_CAN_FRAME_H
#define HIL_CAN_FRAME_H

#include <stdbool.h>
#include <stdint.h>

struct data_frame {
    uint32_t id;
    bool extended; /* a 29-bit id */
    uint8_t len;
    uint8_t data[8];
};

#endif
