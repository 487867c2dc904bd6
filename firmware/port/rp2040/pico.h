/* The RP2040's registers, as far as this port uses them, and what its files offer each other. */
#ifndef FIRMWARE_PORT_RP2040_PICO_H
#define FIRMWARE_PORT_RP2040_PICO_H

#include "firmware/core/bits.h"
#include "firmware/hal.h"

#define CORE_HZ 125000000U

static inline volatile uint32_t *register_at(uintptr_t address)
{
    return (volatile uint32_t *)address; /* NOLINT(performance-no-int-to-ptr): it is a register */
}
#define REG(address) (*register_at(address))

#define GPIO_IN       REG(0xD0000004U)
#define GPIO_OUT      REG(0xD0000010U)
#define GPIO_OUT_SET  REG(0xD0000014U)
#define GPIO_OUT_CLR  REG(0xD0000018U)
#define GPIO_OE_SET   REG(0xD0000024U)
#define GPIO_OE_CLR   REG(0xD0000028U)
#define TIMER_US_HIGH REG(0x40054024U)
#define TIMER_US      REG(0x40054028U)

/* For waits that are too short for the timer. rounds is at least 1. */
#define CYCLES_PER_ROUND 3U
static inline void spin(uint32_t rounds)
{
    __asm__ volatile(".syntax unified\n 1: subs %0, #1\n bne 1b" : "+l"(rounds)::"cc");
}

enum block {
    BLOCK_GPIO = 1 << 5 | 1 << 8,
    BLOCK_TIMER = 1 << 21,
    BLOCK_UART0 = 1 << 22,
};
/* From the start-up code that the image shares with the dongle's. It calls main() at 125 MHz. */
void blocks_restart(uint32_t blocks);
int main(void);

enum pin_function { FUNCTION_UART = 2, FUNCTION_SOFTWARE = 5 };
enum pin_pull { PULL_DOWN = 0x56, PULL_UP = 0x5A };
void pin_set_up(uint32_t gpio, enum pin_function function, enum pin_pull pull);

void start_pins(void);
void start_spi(void);
void start_time(void);

void on_alarm(void);
/* Moves bytes between the UART and its queues. Every wait calls it. */
void uart_serve(void);

#endif
