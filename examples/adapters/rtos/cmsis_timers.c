/* CMSIS-RTOS2: timers. Their callbacks run in the timer task, and their commands act at once. */
#include "cmsis_common.h"

osTimerId_t osTimerNew(osTimerFunc_t function, osTimerType_t type, void *argument,
                       const osTimerAttr_t *attributes)
{
    if (REFUSED_IN_HANDLER() || function == NULL ||
        !cmsis_attributes_suit(&attributes, sizeof(StaticTimer_t))) {
        return NULL;
    }
    TimerHandle_t timer = xTimerCreateStatic(attributes->name, 1, type == osTimerPeriodic, argument,
                                             NULL, (StaticTimer_t *)attributes->cb_mem);
    if (timer != NULL) {
        timer->plain_callback = function;
    }
    return timer;
}

const char *osTimerGetName(osTimerId_t timer)
{
    return timer != NULL ? pcTimerGetName((TimerHandle_t)timer) : NULL;
}

osStatus_t osTimerStart(osTimerId_t timer, uint32_t ticks)
{
    const osStatus_t status = cmsis_check(__func__, ticks > 0 ? timer : NULL);
    if (status == osOK) {
        struct rtos_call call = rtos_enter(__func__);
        ((TimerHandle_t)timer)->period = ticks;
        rtos_timer_set(&call, (TimerHandle_t)timer, rtos_now() + ticks);
        rtos_leave(&call);
    }
    return status;
}

osStatus_t osTimerStop(osTimerId_t timer)
{
    const osStatus_t status = cmsis_check(__func__, timer);
    if (status != osOK) {
        return status;
    }
    struct rtos_call call = rtos_enter(__func__);
    const bool was_running = ((TimerHandle_t)timer)->is_active;
    rtos_timer_set(&call, (TimerHandle_t)timer, RTOS_NEVER);
    rtos_leave(&call);
    return was_running ? osOK : osErrorResource;
}

uint32_t osTimerIsRunning(osTimerId_t timer)
{
    return cmsis_check(__func__, timer) == osOK && xTimerIsTimerActive((TimerHandle_t)timer);
}

osStatus_t osTimerDelete(osTimerId_t timer)
{
    const osStatus_t status = cmsis_check(__func__, timer);
    if (status == osOK) {
        struct rtos_call call = rtos_enter(__func__);
        rtos_timer_delete(&call, (TimerHandle_t)timer);
        rtos_leave(&call);
    }
    return status;
}
