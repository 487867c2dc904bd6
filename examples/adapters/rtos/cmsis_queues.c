/* CMSIS-RTOS2: message queues, semaphores and mutexes, which are all FreeRTOS queues. */
#include "cmsis_common.h"

static QueueHandle_t named(QueueHandle_t queue, const char *name)
{
    if (queue != NULL) {
        queue->name = name;
    }
    return queue;
}

osMessageQueueId_t osMessageQueueNew(uint32_t length, uint32_t message_size,
                                     const osMessageQueueAttr_t *attributes)
{
    static const osMessageQueueAttr_t defaults = {NULL, 0, NULL, 0, NULL, 0};
    const osMessageQueueAttr_t *with = attributes != NULL ? attributes : &defaults;
    if (REFUSED_IN_HANDLER() || length == 0 || message_size == 0 ||
        !cmsis_memory_suits(with->cb_mem, with->cb_size, sizeof(StaticQueue_t)) ||
        !cmsis_memory_suits(with->mq_mem, with->mq_size, (size_t)length * message_size) ||
        (with->cb_mem == NULL) != (with->mq_mem == NULL)) {
        return NULL;
    }
    return named(xQueueCreateStatic(length, message_size, (uint8_t *)with->mq_mem,
                                    (StaticQueue_t *)with->cb_mem),
                 with->name);
}

const char *osMessageQueueGetName(osMessageQueueId_t queue)
{
    return queue != NULL ? pcQueueGetName((QueueHandle_t)queue) : NULL;
}

static osStatus_t put(const char *function, void *queue, const void *message, uint32_t ticks)
{
    if (queue == NULL || (ticks > 0 && cmsis_refused_in_handler(function))) {
        return osErrorParameter;
    }
    struct rtos_call call = rtos_enter(function);
    const bool done = rtos_queue_put(&call, (QueueHandle_t)queue, message, RTOS_BACK, ticks);
    rtos_leave(&call);
    return cmsis_status(done, ticks);
}

static osStatus_t get(const char *function, void *queue, void *message, uint32_t ticks)
{
    if (queue == NULL || (ticks > 0 && cmsis_refused_in_handler(function))) {
        return osErrorParameter;
    }
    struct rtos_call call = rtos_enter(function);
    const bool done = rtos_queue_get(&call, (QueueHandle_t)queue, message, true, ticks);
    rtos_leave(&call);
    return cmsis_status(done, ticks);
}

osStatus_t osMessageQueuePut(osMessageQueueId_t queue, const void *message, uint8_t priority,
                             uint32_t ticks)
{
    (void)priority;
    return message != NULL ? put(__func__, queue, message, ticks) : osErrorParameter;
}

osStatus_t osMessageQueueGet(osMessageQueueId_t queue, void *message, uint8_t *priority,
                             uint32_t ticks)
{
    if (priority != NULL) {
        *priority = 0;
    }
    return message != NULL ? get(__func__, queue, message, ticks) : osErrorParameter;
}

uint32_t osMessageQueueGetCapacity(osMessageQueueId_t queue)
{
    return queue != NULL ? ((QueueHandle_t)queue)->length : 0;
}

uint32_t osMessageQueueGetMsgSize(osMessageQueueId_t queue)
{
    return queue != NULL ? ((QueueHandle_t)queue)->item_size : 0;
}

uint32_t osMessageQueueGetCount(osMessageQueueId_t queue)
{
    return queue != NULL ? uxQueueMessagesWaiting((QueueHandle_t)queue) : 0;
}

uint32_t osMessageQueueGetSpace(osMessageQueueId_t queue)
{
    return queue != NULL ? uxQueueSpacesAvailable((QueueHandle_t)queue) : 0;
}

osStatus_t osMessageQueueReset(osMessageQueueId_t queue)
{
    const osStatus_t status = cmsis_check(__func__, queue);
    if (status == osOK) {
        xQueueReset((QueueHandle_t)queue);
    }
    return status;
}

osStatus_t osMessageQueueDelete(osMessageQueueId_t queue)
{
    const osStatus_t status = cmsis_check(__func__, queue);
    if (status == osOK) {
        vQueueDelete((QueueHandle_t)queue);
    }
    return status;
}

osSemaphoreId_t osSemaphoreNew(uint32_t most, uint32_t initial, const osSemaphoreAttr_t *attributes)
{
    if (REFUSED_IN_HANDLER() || most == 0 || initial > most ||
        !cmsis_attributes_suit(&attributes, sizeof(StaticSemaphore_t))) {
        return NULL;
    }
    return named(
        xSemaphoreCreateCountingStatic(most, initial, (StaticSemaphore_t *)attributes->cb_mem),
        attributes->name);
}

osStatus_t osSemaphoreAcquire(osSemaphoreId_t semaphore, uint32_t ticks)
{
    return get(__func__, semaphore, NULL, ticks);
}

osStatus_t osSemaphoreRelease(osSemaphoreId_t semaphore)
{
    return put(__func__, semaphore, NULL, 0);
}

osMutexId_t osMutexNew(const osMutexAttr_t *attributes)
{
    if (REFUSED_IN_HANDLER() || !cmsis_attributes_suit(&attributes, sizeof(StaticSemaphore_t)) ||
        (attributes->attr_bits & osMutexRobust) != 0) {
        return NULL;
    }
    QueueHandle_t mutex = xSemaphoreCreateMutexStatic((StaticSemaphore_t *)attributes->cb_mem);
    if (mutex != NULL) {
        mutex->is_recursive = (attributes->attr_bits & osMutexRecursive) != 0;
    }
    return named(mutex, attributes->name);
}

osStatus_t osMutexAcquire(osMutexId_t mutex, uint32_t ticks)
{
    QueueHandle_t own = (QueueHandle_t)mutex;
    const osStatus_t status = cmsis_check(__func__, mutex);
    if (status != osOK) {
        return status;
    }
    return cmsis_status(own->is_recursive ? xSemaphoreTakeRecursive(own, ticks)
                                          : xSemaphoreTake(own, ticks),
                        ticks);
}

osStatus_t osMutexRelease(osMutexId_t mutex)
{
    const osStatus_t status = cmsis_check(__func__, mutex);
    return status != osOK ? status : cmsis_status(xSemaphoreGiveRecursive((QueueHandle_t)mutex), 0);
}

osThreadId_t osMutexGetOwner(osMutexId_t mutex)
{
    return cmsis_check(__func__, mutex) == osOK ? xSemaphoreGetMutexHolder((QueueHandle_t)mutex)
                                                : NULL;
}
