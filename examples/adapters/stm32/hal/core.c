#include <stdarg.h>
#include <stdio.h>

#include "internal.h"

void stm32_warn(const char *format, ...)
{
    char line[192];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    packsim_warn(line);
}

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

HAL_StatusTypeDef HAL_Init(void)
{
    stm32_flash_map();
    /* Firmware that has no family's header has none of the set-up that these two go with. */
    if (&stm32_part != NULL) {
        stm32_systick_start();
        HAL_MspInit();
    }
    return HAL_OK;
}

void NVIC_SystemReset(void)
{
    packsim_reset();
}

__weak void HAL_MspInit(void)
{
}

__weak uint32_t __get_PRIMASK(void) /* NOLINT(bugprone-reserved-identifier) */
{
    return packsim_interrupts_masked();
}

void stm32_cannot_disable(const char *line)
{
    stm32_warn(
        "disabling %s in the NVIC has no effect here; stop its peripheral, or use __disable_irq",
        line);
}
