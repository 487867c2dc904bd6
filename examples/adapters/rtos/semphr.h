/* FreeRTOS on packsim: semaphores and mutexes. */
#ifndef SEMAPHORE_H
#define SEMAPHORE_H

#include "queue.h"

#ifdef __cplusplus
extern "C" {
#endif

/* In these two, a room of NULL takes the memory from the heap. */
SemaphoreHandle_t xSemaphoreCreateCountingStatic(UBaseType_t most, UBaseType_t initial,
                                                 StaticSemaphore_t *room);
SemaphoreHandle_t xSemaphoreCreateMutexStatic(StaticSemaphore_t *room);
#define xSemaphoreCreateCounting(most, initial) xSemaphoreCreateCountingStatic(most, initial, NULL)
#define xSemaphoreCreateBinaryStatic(room)      xSemaphoreCreateCountingStatic(1, 0, room)
#define xSemaphoreCreateBinary()                xSemaphoreCreateBinaryStatic(NULL)
#define vSemaphoreCreateBinary(semaphore)       ((semaphore) = xSemaphoreCreateCounting(1, 1))
#define xSemaphoreCreateMutex()                 xSemaphoreCreateMutexStatic(NULL)
#define xSemaphoreCreateRecursiveMutexStatic    xSemaphoreCreateMutexStatic
#define xSemaphoreCreateRecursiveMutex          xSemaphoreCreateMutex
#define vSemaphoreDelete                        vQueueDelete

BaseType_t xSemaphoreTake(SemaphoreHandle_t semaphore, TickType_t ticks);
BaseType_t xSemaphoreGive(SemaphoreHandle_t semaphore);
BaseType_t xSemaphoreTakeRecursive(SemaphoreHandle_t mutex, TickType_t ticks);
BaseType_t xSemaphoreGiveRecursive(SemaphoreHandle_t mutex);
BaseType_t xSemaphoreTakeFromISR(SemaphoreHandle_t semaphore, BaseType_t *woken);
BaseType_t xSemaphoreGiveFromISR(SemaphoreHandle_t semaphore, BaseType_t *woken);

TaskHandle_t xSemaphoreGetMutexHolder(SemaphoreHandle_t mutex);
#define xSemaphoreGetMutexHolderFromISR xSemaphoreGetMutexHolder
#define uxSemaphoreGetCount             uxQueueMessagesWaiting
#define uxSemaphoreGetCountFromISR      uxQueueMessagesWaiting

#ifdef __cplusplus
}
#endif

#endif
