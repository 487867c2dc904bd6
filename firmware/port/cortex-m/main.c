/* The firmware's start-up and vectors, and the HAL's few calls that fit nowhere else. */
#include "firmware/bms.h"
#include "firmware/port/cortex-m/chip.h"

#define CSR_CLEAR    BIT(23)
#define CSR_POWER    BIT(27)
#define CSR_SOFTWARE BIT(28)
#define CSR_WATCHDOG BIT(29)

extern const char factory_page[], factory_page_end[];

static uint32_t reset_flags;

enum hal_reset_cause hal_reset_cause(void)
{
    if ((reset_flags & CSR_POWER) != 0) {
        return HAL_RESET_POWER_ON;
    }
    if ((reset_flags & CSR_WATCHDOG) != 0) {
        return HAL_RESET_WATCHDOG;
    }
    return (reset_flags & CSR_SOFTWARE) != 0 ? HAL_RESET_SOFTWARE : HAL_RESET_PIN;
}

/* A page that was never programmed, or only in part, has no NUL and reads as empty. */
const char *hal_factory_page(void)
{
    for (size_t i = 0; i < (uintptr_t)factory_page_end - (uintptr_t)factory_page; i++) {
        if (factory_page[i] == '\0') {
            return factory_page;
        }
    }
    return "";
}

void hal_log(const char *line)
{
    (void)line;
}

static _Noreturn void run(void)
{
    static struct bms bms;
    start_memory();
    reset_flags = rcc.csr;
    rcc.csr |= CSR_CLEAR;
    start_pll();
    start_pins();
    start_time();
    start_buses();
    bms_start(&bms);
    for (;;) {
        bms_tick(&bms);
    }
}

__attribute__((section(".vectors"), used)) const struct vectors vectors = {
    stack_top,
    {
        [VECTOR_RESET] = run,
        [VECTOR_NMI] = on_flash_nmi,
        [VECTOR_HARD_FAULT] = hal_reset,
        [VECTOR_SYSTICK] = on_systick,
    },
    {[IRQ_RTC] = on_rtc, [IRQ_USART1] = on_usart1},
};
