/* Pads, pin functions and the core's own view of the pins. */
#ifndef HIL_DONGLE_RP2040_CHIP_GPIO_H
#define HIL_DONGLE_RP2040_CHIP_GPIO_H

#include "hil/dongle/rp2040/chip/registers.h"

#define GPIO_COUNT   30U
#define GPIO_IN      (SIO + 0x04)
#define GPIO_OUT     (SIO + 0x10)
#define GPIO_OE      (SIO + 0x20)
#define GPIO_CTRL(n) (IO_BANK0 + 0x04 + 8 * (n))
#define GPIO_PAD(n)  (PADS_BANK0 + 0x04 + 4 * (n))
/* Each has four bits for each of eight pins. */
#define GPIO_INTR(word) (IO_BANK0 + 0x0F0 + 4 * (word))
#define GPIO_INTE(word) (IO_BANK0 + 0x100 + 4 * (word))
#define GPIO_INT_WORDS  4U
#define GPIO_BOTH_EDGES 0xCU

enum gpio_function {
    GPIO_SOFTWARE = 5,
    GPIO_PIO0 = 6,
    GPIO_NONE = 31,
    GPIO_FORCED_LOW = 2 << 8, /* may be added to any of them */
};

/* All have the input on, a Schmitt trigger and 4 mA of drive. */
enum gpio_pad { PAD_FLOATING = 0x52, PAD_PULLED_DOWN = 0x56, PAD_PULLED_UP = 0x5A };

static inline void gpio_set_up(uint32_t gpio, enum gpio_function function, enum gpio_pad pad)
{
    REG(GPIO_PAD(gpio)) = pad;
    REG(GPIO_CTRL(gpio)) = function;
}

#endif
