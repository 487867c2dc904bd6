/* From reset to main(), which finds the clocks running at 125 and 48 MHz and every other block as
 * the boot ROM left it. */
#ifndef HIL_DONGLE_RP2040_CHIP_START_H
#define HIL_DONGLE_RP2040_CHIP_START_H

#include "hil/dongle/rp2040/chip/registers.h"

int main(void);
void reset_entry(void);
void clocks_start(void);

/* Puts a mask of blocks through a reset. */
void blocks_restart(uint32_t blocks);
/* Priority 0 is the highest, and 3 the lowest. */
void irq_attach(enum irq irq, void (*handler)(void), uint32_t priority);
void irq_detach(enum irq irq);

#endif
