/* The HAL's CAN port, for a board that has none. */
#include "firmware/hal.h"

void hal_can_open(uint32_t bit_rate)
{
    (void)bit_rate;
}

bool hal_can_send(const struct hal_can_frame *frame)
{
    (void)frame;
    return false;
}

bool hal_can_receive(struct hal_can_frame *frame)
{
    (void)frame;
    return false;
}
