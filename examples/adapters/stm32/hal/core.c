#include <stdarg.h>
#include <stdio.h>

#include "internal.h"

#define TICK_US 1000U

/* Null unless the firmware defines it. */
#pragma weak SysTick_Handler

static struct {
    uint32_t period_us;
    bool suspended;
    struct stm32_alarm alarm;
} systick = {.period_us = TICK_US};

void stm32_fail(const char *format, ...)
{
    char reason[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    packsim_fail(reason);
}

static void ring_alarm(void *context)
{
    const struct stm32_alarm *alarm = (const struct stm32_alarm *)context;
    alarm->handler(alarm->context);
}

/* A delay beyond 71 minutes ends early, so its handler must look at the clock. */
void stm32_alarm_set(struct stm32_alarm *alarm, uint64_t delay_us, packsim_handler handler,
                     void *context)
{
    if (!alarm->exists) {
        alarm->timer = packsim_timer_create(ring_alarm, alarm);
        alarm->exists = true;
    }
    alarm->handler = handler;
    alarm->context = context;
    packsim_timer_start(alarm->timer, delay_us < UINT32_MAX ? (uint32_t)delay_us : UINT32_MAX, 0);
}

void stm32_alarm_clear(struct stm32_alarm *alarm)
{
    if (alarm->exists) {
        packsim_timer_stop(alarm->timer);
    }
}

static uint32_t until_tick_us(void)
{
    return systick.period_us - (uint32_t)(packsim_uptime_us() % systick.period_us);
}

static void on_systick(void *context);

static void await_systick(void)
{
    if (SysTick_Handler != NULL && !systick.suspended) {
        stm32_alarm_set(&systick.alarm, until_tick_us(), on_systick, NULL);
    }
}

static void on_systick(void *context)
{
    UNUSED(context);
    if (SysTick_Handler != NULL) {
        await_systick();
        SysTick_Handler();
    }
}

HAL_StatusTypeDef HAL_Init(void)
{
    stm32_flash_map();
    /* Firmware that has no family's header has none of the set-up that these two go with. */
    if (&stm32_part != NULL) {
        await_systick();
        HAL_MspInit();
    }
    return HAL_OK;
}

uint32_t HAL_GetTick(void)
{
    return packsim_millis();
}

void HAL_Delay(uint32_t delay_ms)
{
    packsim_delay_ms(delay_ms);
    packsim_delay_us(TICK_US - packsim_micros() % TICK_US);
}

void NVIC_SystemReset(void)
{
    packsim_reset();
}

__weak uint32_t SysTick_Config(uint32_t cycles)
{
    const uint64_t period_us = (uint64_t)cycles * STM32_US_PER_S / HAL_RCC_GetHCLKFreq();
    if (period_us == 0 || cycles > 1U << 24) {
        return 1;
    }
    if (period_us != TICK_US) {
        char line[128];
        snprintf(line, sizeof line,
                 "SysTick is set to %u us, but HAL_GetTick and HAL_Delay still count milliseconds",
                 (unsigned)period_us);
        packsim_warn(line);
    }
    systick.period_us = (uint32_t)period_us;
    HAL_ResumeTick();
    return 0;
}

__weak void HAL_SuspendTick(void)
{
    systick.suspended = true;
    stm32_alarm_clear(&systick.alarm);
}

__weak void HAL_ResumeTick(void)
{
    systick.suspended = false;
    await_systick();
}

__weak void HAL_SYSTICK_IRQHandler(void)
{
    HAL_SYSTICK_Callback();
}

__weak void HAL_SYSTICK_Callback(void)
{
}

__weak void HAL_MspInit(void)
{
}

__weak uint32_t __get_PRIMASK(void) /* NOLINT(bugprone-reserved-identifier) */
{
    return packsim_interrupts_masked();
}

__weak void __WFI(void) /* NOLINT(bugprone-reserved-identifier) */
{
    /* Masked, so that a handler cannot slip in before the wait and leave it to go on. */
    const bool was_masked = packsim_interrupts_mask(true);
    packsim_interrupt_wait(systick.suspended ? 0 : until_tick_us());
    packsim_interrupts_mask(was_masked);
}

void stm32_cannot_disable(const char *line)
{
    char text[160];
    snprintf(
        text, sizeof text,
        "disabling %s in the NVIC has no effect here; stop its peripheral, or use __disable_irq",
        line);
    packsim_warn(text);
}
