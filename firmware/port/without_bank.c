/* The HAL's address switches and link wires, for a board that has none. */
#include "firmware/hal.h"

uint8_t hal_dip_read(void)
{
    return 0;
}

uint32_t hal_links_read(void)
{
    return 0;
}

void hal_chain_write(bool on)
{
    (void)on;
}
