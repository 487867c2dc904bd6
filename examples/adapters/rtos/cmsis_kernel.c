/* CMSIS-RTOS2: the kernel and delays. */
#include "cmsis_common.h"

#define US_PER_S 1000000U

bool cmsis_is_version_2;
static bool is_initialized;

osStatus_t osKernelInitialize(void)
{
    if (REFUSED_IN_HANDLER()) {
        return osErrorISR;
    }
    is_initialized = true;
    return rtos_has_started() ? osError : osOK;
}

osStatus_t osKernelStart(void)
{
    if (REFUSED_IN_HANDLER()) {
        return osErrorISR;
    }
    if (cmsis_is_version_2 && !is_initialized) {
        packsim_warn("osKernelStart did nothing: osKernelInitialize must come first");
    } else if (!rtos_has_started()) {
        vTaskStartScheduler();
    }
    return osError;
}

osKernelState_t osKernelGetState(void)
{
    const BaseType_t state = xTaskGetSchedulerState();
    return state == taskSCHEDULER_RUNNING     ? osKernelRunning
           : state == taskSCHEDULER_SUSPENDED ? osKernelLocked
           : is_initialized                   ? osKernelReady
                                              : osKernelInactive;
}

/* Locks do not nest. Returns the state before, or an error. */
static int32_t set_lock(const char *function, int32_t locked)
{
    if (cmsis_refused_in_handler(function)) {
        return osErrorISR;
    }
    if (!rtos_has_started() || locked < 0 || locked > 1) {
        return osError;
    }
    const int32_t was_locked = osKernelGetState() == osKernelLocked;
    if (locked > was_locked) {
        vTaskSuspendAll();
    } else if (locked < was_locked) {
        xTaskResumeAll();
    }
    return was_locked;
}

int32_t osKernelLock(void)
{
    return set_lock(__func__, 1);
}

int32_t osKernelUnlock(void)
{
    return set_lock(__func__, 0);
}

int32_t osKernelRestoreLock(int32_t locked)
{
    const int32_t before = set_lock(__func__, locked);
    return before < 0 ? before : locked;
}

uint32_t osKernelGetTickCount(void)
{
    return xTaskGetTickCount();
}

uint32_t osKernelGetTickFreq(void)
{
    return configTICK_RATE_HZ;
}

uint32_t osKernelGetSysTimerCount(void)
{
    return packsim_micros();
}

uint32_t osKernelGetSysTimerFreq(void)
{
    return US_PER_S;
}

osStatus_t osDelay(uint32_t ticks)
{
    if (REFUSED_IN_HANDLER()) {
        return osErrorISR;
    }
    if (!rtos_has_started()) {
        packsim_delay_ms(pdTICKS_TO_MS(ticks));
    } else if (ticks > 0) {
        vTaskDelay(ticks);
    } else {
        packsim_delay_us(1);
    }
    return osOK;
}

/* A tick that is now, or more than half the counter's range away, has passed. */
osStatus_t osDelayUntil(uint32_t tick)
{
    if (REFUSED_IN_HANDLER()) {
        return osErrorISR;
    }
    TickType_t now = xTaskGetTickCount();
    const TickType_t ticks = tick - now;
    if (ticks == 0 || ticks > INT32_MAX) {
        return osErrorParameter;
    }
    vTaskDelayUntil(&now, ticks);
    return osOK;
}
