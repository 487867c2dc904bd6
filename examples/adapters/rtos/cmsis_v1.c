/* The older CMSIS-RTOS calls, on top of the newer. */
#include "cmsis_common.h"

/* A timeout that is not 0 waits for at least a tick. */
static uint32_t ticks_of(uint32_t timeout_ms)
{
    const uint32_t ticks = pdMS_TO_TICKS(timeout_ms);
    return timeout_ms == osWaitForever ? osWaitForever : ticks > 0 ? ticks : timeout_ms > 0;
}

/* Here a handler's call ignores its timeout. */
static uint32_t ticks_allowed(uint32_t timeout_ms)
{
    return packsim_in_handler() ? 0 : ticks_of(timeout_ms);
}

static osStatus older_status(osStatus_t status)
{
    return status == osErrorTimeout || status == osErrorResource ? osErrorOS : (osStatus)status;
}

static osEvent event_of(bool came, osStatus kind, uint32_t value, uint32_t timeout_ms)
{
    osEvent event;
    event.status = came ? kind : timeout_ms > 0 ? osEventTimeout : (osStatus)osOK;
    event.value.p = NULL;
    event.value.v = value;
    return event;
}

static osMutexAttr_t attributes_of(const osMutexDef_t *definition, size_t size)
{
    const osMutexAttr_t attributes = {definition->name, 0, definition->room,
                                      definition->room != NULL ? (uint32_t)size : 0};
    return attributes;
}

osThreadId osThreadCreate(const osThreadDef_t *definition, void *argument)
{
    const osThreadAttr_t attributes = {definition->name,
                                       0,
                                       definition->room,
                                       definition->room != NULL ? (uint32_t)sizeof(StaticTask_t)
                                                                : 0,
                                       definition->memory,
                                       definition->size * (uint32_t)sizeof(StackType_t),
                                       definition->priority,
                                       0,
                                       0};
    osKernelInitialize();
    return (osThreadId)osThreadNew((osThreadFunc_t)definition->function, argument, &attributes);
}

osTimerId osTimerCreate(const osTimerDef_t *definition, os_timer_type type, void *argument)
{
    const osTimerAttr_t attributes = attributes_of(definition, sizeof(StaticTimer_t));
    return (osTimerId)osTimerNew((osTimerFunc_t)definition->function, type, argument, &attributes);
}

int32_t osSignalSet(osThreadId thread, int32_t signals)
{
    uint32_t before = 0;
    xTaskNotifyAndQueryFromISR(thread, (uint32_t)signals, eSetBits, &before, NULL);
    return (int32_t)before;
}

osEvent osSignalWait(int32_t signals, uint32_t timeout_ms)
{
    uint32_t value = 0;
    const bool came = xTaskNotifyWait(0, (uint32_t)signals, &value, ticks_of(timeout_ms));
    return event_of(came, osEventSignal, value, timeout_ms);
}

osMutexId osMutexCreate(const osMutexDef_t *definition)
{
    const osMutexAttr_t attributes = attributes_of(definition, sizeof(StaticSemaphore_t));
    return (osMutexId)osMutexNew(&attributes);
}

osStatus osMutexWait(osMutexId mutex, uint32_t timeout_ms)
{
    return older_status(osMutexAcquire(mutex, ticks_of(timeout_ms)));
}

osSemaphoreId osSemaphoreCreate(const osSemaphoreDef_t *definition, int32_t count)
{
    const osSemaphoreAttr_t attributes = attributes_of(definition, sizeof(StaticSemaphore_t));
    /* ST's static binary semaphore starts taken, and its dynamic one free. */
    const int32_t initial = count == 1 && definition->room != NULL ? 0 : count;
    return (osSemaphoreId)osSemaphoreNew((uint32_t)count, (uint32_t)initial, &attributes);
}

int32_t osSemaphoreWait(osSemaphoreId semaphore, uint32_t timeout_ms)
{
    return older_status(osSemaphoreAcquire(semaphore, ticks_allowed(timeout_ms)));
}

osMessageQId osMessageCreate(const osMessageQDef_t *definition, osThreadId unused)
{
    const osMessageQueueAttr_t attributes = {definition->name, 0, NULL, 0, NULL, 0};
    (void)unused;
    return (osMessageQId)osMessageQueueNew(definition->size, sizeof(uint32_t), &attributes);
}

osStatus osMessagePut(osMessageQId queue, uint32_t message, uint32_t timeout_ms)
{
    return older_status(osMessageQueuePut(queue, &message, 0, ticks_allowed(timeout_ms)));
}

osEvent osMessageGet(osMessageQId queue, uint32_t timeout_ms)
{
    uint32_t message = 0;
    const bool came = osMessageQueueGet(queue, &message, NULL, ticks_allowed(timeout_ms)) == osOK;
    return event_of(came, osEventMessage, message, timeout_ms);
}
