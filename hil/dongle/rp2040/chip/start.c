#include "hil/dongle/rp2040/chip/start.h"

#define FIRST_IRQ  16
#define RESET_DONE (RESETS + 0x08)

extern const uint32_t image_in_flash[];
extern uint32_t image_start[], image_end[], bss_end[];

static _Alignas(256) void (*vectors[FIRST_IRQ + 32])(void);

/* Lets go of every pin and leaves the USB, which the PC sees as an unplugged cable. */
static void crash(void)
{
    REG_SET(RESETS) = BLOCK_IO_BANK0 | BLOCK_PADS_BANK0 | BLOCK_USB;
    for (;;) {
        __asm__ volatile("wfi");
    }
}

void blocks_restart(uint32_t blocks)
{
    REG_SET(RESETS) = blocks;
    REG_CLEAR(RESETS) = blocks;
    while ((REG(RESET_DONE) & blocks) != blocks) {
    }
}

void irq_attach(enum irq irq, void (*handler)(void), uint32_t priority)
{
    const uint32_t address = irq == IRQ_PENDSV ? SCB_SHPR3 : NVIC_IPR + ((uint32_t)irq & ~3U);
    const uint32_t shift = 8 * ((uint32_t)irq & 3) + 6;
    vectors[FIRST_IRQ + irq] = handler;
    fence();
    REG(address) = (REG(address) & ~(3U << shift)) | priority << shift;
    if (irq >= 0) {
        REG(NVIC_ISER) = BIT(irq);
    }
}

void irq_detach(enum irq irq)
{
    REG(NVIC_ICER) = BIT(irq);
    __asm__ volatile("dsb\n isb" ::: "memory");
}

__attribute__((noinline)) static void run(void)
{
    for (size_t i = 0; i < sizeof vectors / sizeof vectors[0]; i++) {
        vectors[i] = crash;
    }
    REG(NVIC_ICER) = ~0U;
    REG(SCB_VTOR) = (uint32_t)(uintptr_t)vectors;
    clocks_start();
    main();
    crash();
}

/* The only code that runs from flash. volatile keeps the loops from becoming calls into RAM. */
__attribute__((section(".entry"))) void reset_entry(void)
{
    volatile uint32_t *to = image_start;
    for (const uint32_t *from = image_in_flash; to != image_end;) {
        *to++ = *from++;
    }
    while (to != bss_end) {
        *to++ = 0;
    }
    void (*volatile beyond_a_branch)(void) = run;
    beyond_a_branch();
}
