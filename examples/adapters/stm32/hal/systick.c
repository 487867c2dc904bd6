/* SysTick, and the calls that wait for a tick. */
#include "internal.h"

#define TICK_US 1000U
/* How soon a store that may have started the interrupt is looked at. */
#define LOOK_AGAIN_US 10U
#define TICKING       (SysTick_CTRL_ENABLE_Msk | SysTick_CTRL_TICKINT_Msk)

/* Null unless the firmware defines it. */
#pragma weak SysTick_Handler

static struct {
    SysTick_Type registers;
    uint32_t count; /* VAL as it was last shown; any other value there is a store */
    uint64_t settled_us;
    bool has_wrapped, is_pending;
    bool has_started, is_suspended, is_masked; /* as far as HAL_Delay goes */
    bool awaits_look;
    struct stm32_alarm alarm;
} systick;

static uint32_t systick_hz(void)
{
    const bool is_undivided = (systick.registers.CTRL & SysTick_CTRL_CLKSOURCE_Msk) != 0;
    return HAL_RCC_GetHCLKFreq() / (is_undivided ? 1 : 8);
}

static uint32_t systick_reload(void)
{
    return systick.registers.LOAD & SysTick_LOAD_RELOAD_Msk;
}

static bool systick_interrupts(void)
{
    return (systick.registers.CTRL & TICKING) == TICKING;
}

/* From 0, the next clock loads the counter. True if it has gone from 1 to 0 on the way. */
static bool count_down(uint64_t clocks)
{
    const uint32_t before = systick.count;
    const uint32_t reload = systick_reload();
    if (clocks <= before) {
        systick.count -= (uint32_t)clocks;
        return before > 0 && systick.count == 0;
    }
    const uint64_t since_load = clocks - before - 1;
    systick.count = reload - (uint32_t)(since_load % (reload + 1));
    return before > 0 || (reload > 0 && since_load >= reload);
}

/* Whatever the firmware has stored since the last use, it stored at that time. */
static void settle_systick(void)
{
    const uint64_t now_us = packsim_uptime_us();
    if (systick.registers.VAL != systick.count) {
        systick.count = 0;
        systick.has_wrapped = false;
    }
    if ((systick.registers.CTRL & SysTick_CTRL_ENABLE_Msk) != 0) {
        const uint32_t hz = systick_hz();
        if (count_down(stm32_cycles_at(now_us, hz) - stm32_cycles_at(systick.settled_us, hz))) {
            systick.has_wrapped = true;
            systick.is_pending = systick.is_pending || systick_interrupts();
        }
    }
    systick.registers.VAL = systick.count;
    systick.settled_us = now_us;
}

/* From when it was settled; 0 if no interrupt is to come. */
static uint32_t until_systick_us(void)
{
    if (!systick_interrupts() || (systick.count == 0 && systick_reload() == 0)) {
        return 0;
    }
    const uint64_t clocks = systick.count > 0 ? systick.count : systick_reload() + 1;
    return (uint32_t)((clocks * STM32_US_PER_S + systick_hz() - 1) / systick_hz());
}

static void on_systick(void *context);

static void await_systick(uint32_t delay_us)
{
    if (SysTick_Handler != NULL && delay_us > 0) {
        stm32_alarm_set(&systick.alarm, delay_us, on_systick, NULL);
    }
}

static void on_systick(void *context)
{
    UNUSED(context);
    settle_systick();
    const bool is_due = systick.is_pending;
    systick.is_pending = false;
    systick.awaits_look = false;
    await_systick(until_systick_us());
    if (is_due && SysTick_Handler != NULL) {
        SysTick_Handler();
    }
}

/* The look comes only while the interrupt is off. Otherwise the next tick takes the stores up. */
SysTick_Type *stm32_systick(void)
{
    if (until_systick_us() == 0 && !systick.awaits_look) {
        systick.awaits_look = true;
        await_systick(LOOK_AGAIN_US);
    }
    settle_systick();
    systick.registers.CTRL = (systick.registers.CTRL & ~SysTick_CTRL_COUNTFLAG_Msk) |
                             (systick.has_wrapped ? SysTick_CTRL_COUNTFLAG_Msk : 0);
    systick.has_wrapped = false;
    return &systick.registers;
}

/* The count keeps step with the board's clock, so that VAL is the fraction of HAL_GetTick. */
static void start_systick(uint32_t cycles)
{
    systick.settled_us = packsim_uptime_us();
    systick.registers.CTRL = TICKING | SysTick_CTRL_CLKSOURCE_Msk;
    systick.registers.LOAD = cycles - 1;
    systick.count =
        cycles - 1 - (uint32_t)(stm32_cycles_at(systick.settled_us, systick_hz()) % cycles);
    systick.registers.VAL = systick.count;
    systick.has_started = true;
    systick.is_suspended = false;
    await_systick(until_systick_us());
}

void stm32_systick_start(void)
{
    start_systick(HAL_RCC_GetHCLKFreq() / (STM32_US_PER_S / TICK_US));
}

__weak uint32_t SysTick_Config(uint32_t cycles)
{
    const uint64_t period_us = (uint64_t)cycles * STM32_US_PER_S / HAL_RCC_GetHCLKFreq();
    if (period_us == 0 || cycles - 1 > SysTick_LOAD_RELOAD_Msk) {
        return 1;
    }
    if (period_us != TICK_US) {
        stm32_warn(
            "SysTick is set to %u us, but HAL_GetTick and HAL_Delay still count milliseconds",
            (unsigned)period_us);
    }
    start_systick(cycles);
    return 0;
}

static void set_systick_control(uint32_t bit, bool on)
{
    settle_systick();
    systick.registers.CTRL = (systick.registers.CTRL & ~bit) | (on ? bit : 0);
    await_systick(systick.is_pending ? 1 : until_systick_us());
}

__weak void HAL_SYSTICK_CLKSourceConfig(uint32_t source)
{
    set_systick_control(SysTick_CTRL_CLKSOURCE_Msk, source == SYSTICK_CLKSOURCE_HCLK);
}

__weak void HAL_SuspendTick(void)
{
    systick.is_suspended = true;
    set_systick_control(SysTick_CTRL_TICKINT_Msk, false);
    stm32_alarm_clear(&systick.alarm);
    systick.awaits_look = false;
}

__weak void HAL_ResumeTick(void)
{
    systick.is_suspended = false;
    set_systick_control(SysTick_CTRL_TICKINT_Msk, true);
}

__weak void HAL_SYSTICK_IRQHandler(void)
{
    HAL_SYSTICK_Callback();
}

__weak void HAL_SYSTICK_Callback(void)
{
}

void stm32_set_primask(bool masked)
{
    packsim_interrupts_mask(masked);
    systick.is_masked = masked;
}

uint32_t HAL_GetTick(void)
{
    return packsim_millis();
}

/* An RTOS's critical section masks here too, but on the target it may let the tick through. */
static const char *why_no_tick_comes(void)
{
    systick.is_masked = systick.is_masked && packsim_interrupts_masked();
    if (systick.is_masked) {
        return "after __disable_irq";
    }
    if (systick.is_suspended) {
        return "after HAL_SuspendTick";
    }
    return wire_is_strict() && &stm32_part != NULL && !systick.has_started ? "before HAL_Init"
                                                                           : NULL;
}

void HAL_Delay(uint32_t delay_ms)
{
    const char *why = why_no_tick_comes();
    if (why != NULL) {
        stm32_warn("HAL_Delay hangs, as it does on the target: no tick comes %s", why);
    }
    while (why_no_tick_comes() != NULL) {
        packsim_delay_ms(1);
    }
    wire_warn_of_inputs();
    packsim_delay_ms(delay_ms);
    packsim_delay_us(TICK_US - packsim_micros() % TICK_US);
}

__weak void __WFI(void) /* NOLINT(bugprone-reserved-identifier) */
{
    /* Masked, so that a handler cannot slip in before the wait and leave it to go on. */
    const bool was_masked = packsim_interrupts_mask(true);
    settle_systick();
    packsim_interrupt_wait(until_systick_us());
    packsim_interrupts_mask(was_masked);
}
