/* The RP2040's address map, and the Cortex-M0+'s interrupts. */
#ifndef HIL_DONGLE_RP2040_CHIP_REGISTERS_H
#define HIL_DONGLE_RP2040_CHIP_REGISTERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ALWAYS_INLINE __attribute__((always_inline)) static inline

ALWAYS_INLINE void *at_address(uintptr_t address)
{
    return (void *)address; /* NOLINT(performance-no-int-to-ptr): that is what a register is */
}

#define BIT(n)       (1U << (n))
#define REG(address) (*(volatile uint32_t *)at_address(address))
/* Peripherals have aliases that set or clear bits in one write. SIO and USB_RAM do not. */
#define REG_SET(address)   REG((address) + 0x2000U)
#define REG_CLEAR(address) REG((address) + 0x3000U)

#define SYSINFO    0x40000000U
#define CLOCKS     0x40008000U
#define RESETS     0x4000C000U
#define IO_BANK0   0x40014000U
#define PADS_BANK0 0x4001C000U
#define XOSC       0x40024000U
#define PLL_SYS    0x40028000U
#define PLL_USB    0x4002C000U
#define TIMER      0x40054000U
#define WATCHDOG   0x40058000U
#define USB_RAM    0x50100000U
#define USB        0x50110000U
#define PIO0       0x50200000U
#define PIO1       0x50300000U
#define SIO        0xD0000000U

#define NVIC_ISER 0xE000E100U
#define NVIC_ICER 0xE000E180U
#define NVIC_IPR  0xE000E400U
#define SCB_ICSR  0xE000ED04U
#define SCB_VTOR  0xE000ED08U
#define SCB_SHPR3 0xE000ED20U

#define NS_PER_CYCLE 8U

enum block {
    BLOCK_IO_BANK0 = 1 << 5,
    BLOCK_PADS_BANK0 = 1 << 8,
    BLOCK_PIO0 = 1 << 10,
    BLOCK_PIO1 = 1 << 11,
    BLOCK_PLL_SYS = 1 << 12,
    BLOCK_PLL_USB = 1 << 13,
    BLOCK_SYSINFO = 1 << 19,
    BLOCK_TIMER = 1 << 21,
    BLOCK_USB = 1 << 24,
};

enum irq {
    IRQ_PENDSV = -2,
    IRQ_TIMER_0 = 0,
    IRQ_TIMER_1 = 1,
    IRQ_USB = 5,
    IRQ_PIO0_0 = 7,
    IRQ_PIO0_1 = 8,
    IRQ_GPIO = 13,
};

/* These two do not nest. */
ALWAYS_INLINE void interrupts_off(void)
{
    __asm__ volatile("cpsid i" ::: "memory");
}

ALWAYS_INLINE void interrupts_on(void)
{
    __asm__ volatile("cpsie i" ::: "memory");
}

/* Keeps memory accesses on their side of it, as an interrupt sees them. */
ALWAYS_INLINE void fence(void)
{
    __asm__ volatile("" ::: "memory");
}

ALWAYS_INLINE void pend_pendsv(void)
{
    REG(SCB_ICSR) = BIT(28);
}

#endif
