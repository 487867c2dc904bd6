#include "internal.h"

/* More uses than any set-up has. */
#define STALLED_USES 1000U

static struct {
    DWT_Type dwt;
    CoreDebug_Type debug;
    uint64_t settled_us;
    uint32_t n_stalled_uses;
} cycle_counter;

/* Whole seconds are taken apart, so that no product overflows. */
uint64_t stm32_cycles_at(uint64_t time_us, uint32_t clock_hz)
{
    return time_us / STM32_US_PER_S * clock_hz +
           time_us % STM32_US_PER_S * clock_hz / STM32_US_PER_S;
}

static bool counts_cycles(void)
{
    return (cycle_counter.dwt.CTRL & DWT_CTRL_CYCCNTENA_Msk) != 0 &&
           (cycle_counter.debug.DEMCR & CoreDebug_DEMCR_TRCENA_Msk) != 0;
}

/* Whatever the firmware has stored since the last use, it stored at that time. */
void stm32_cycles_settle(void)
{
    const uint64_t now_us = packsim_uptime_us();
    if (counts_cycles()) {
        const uint32_t hz = HAL_RCC_GetHCLKFreq();
        cycle_counter.dwt.CYCCNT +=
            (uint32_t)(stm32_cycles_at(now_us, hz) - stm32_cycles_at(cycle_counter.settled_us, hz));
    }
    cycle_counter.settled_us = now_us;
}

DWT_Type *stm32_dwt(void)
{
    if (!counts_cycles() && ++cycle_counter.n_stalled_uses == STALLED_USES) {
        stm32_warn("DWT->CYCCNT stands still until TRCENA is set in CoreDebug->DEMCR and CYCCNTENA "
                   "in DWT->CTRL");
    }
    stm32_cycles_settle();
    return &cycle_counter.dwt;
}

CoreDebug_Type *stm32_core_debug(void)
{
    stm32_cycles_settle();
    return &cycle_counter.debug;
}
