/* The boot loader. It touches no pin, so the gates stay off until the firmware drives them. */
#include "firmware/port/cortex-m/chip.h"
#include "firmware/storage/upgrade/boot.h"

/* Time for an image on trial to take the watchdog over. */
#define TRIAL_MS 4000U

extern const struct vectors program_vectors;

static _Noreturn void jump(const struct vectors *vectors)
{
    scb.vtor = (uint32_t)(uintptr_t)vectors;
    __asm__ volatile("dsb\n msr msp, %0\n bx %1"
                     :
                     : "r"(vectors->stack_top), "r"(vectors->exceptions[VECTOR_RESET])
                     : "memory");
    __builtin_unreachable();
}

static _Noreturn void load(void)
{
    start_memory();
    start_pll();
    const enum boot boot = boot_prepare(PROGRAM_OFFSET);
    if (boot == BOOT_NOTHING) {
        for (;;) {
            __asm__ volatile("wfi");
        }
    }
    if (boot == BOOT_TRIAL) {
        hal_watchdog_start(TRIAL_MS);
    }
    jump(&program_vectors);
}

__attribute__((section(".vectors"), used)) const struct vectors vectors = {
    stack_top,
    {[VECTOR_RESET] = load, [VECTOR_NMI] = on_flash_nmi, [VECTOR_HARD_FAULT] = hal_reset},
    {0},
};
