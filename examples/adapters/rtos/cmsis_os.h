/* What STM32CubeMX projects include: FreeRTOS, CMSIS-RTOS2, and the older CMSIS-RTOS calls in the
 * form that ST gave them. Those take milliseconds, and stack sizes in words. */
#ifndef CMSIS_OS_H_
#define CMSIS_OS_H_

#include "cmsis_os2.h"
#include "event_groups.h"
#include "semphr.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef int32_t osStatus;
#define osEventSignal  0x08
#define osEventMessage 0x10
#define osEventTimeout 0x40
#define osErrorOS      0xFF

typedef osPriority_t osPriority;
typedef osTimerType_t os_timer_type;
typedef TaskHandle_t osThreadId;
typedef TimerHandle_t osTimerId;
typedef QueueHandle_t osMutexId, osSemaphoreId, osMessageQId;
typedef StaticTask_t osStaticThreadDef_t;
typedef StaticTimer_t osStaticTimerDef_t;
typedef StaticQueue_t osStaticMutexDef_t, osStaticSemaphoreDef_t, osStaticMessageQDef_t;
typedef void (*os_pthread)(const void *argument);
typedef os_pthread os_ptimer;

typedef struct {
    osStatus status;
    union {
        uint32_t v;
        void *p;
        int32_t signals;
    } value;
} osEvent;

/* One kind of definition serves every object. */
typedef struct {
    const char *name;
    os_pthread function;
    osPriority priority;
    uint32_t size; /* of a stack or a queue */
    void *memory;
    void *room;
} osThreadDef_t, osTimerDef_t, osMutexDef_t, osSemaphoreDef_t, osMessageQDef_t;

#define osThreadStaticDef(name, function, priority, instances, words, stack, room)                 \
    const osThreadDef_t os_thread_def_##name = {#name, function, priority, words, stack, room}
#define osThreadDef(name, function, priority, instances, words)                                    \
    const osThreadDef_t os_thread_def_##name = {#name, function, priority, words, NULL, NULL}
#define osTimerStaticDef(name, function, room)                                                     \
    const osTimerDef_t os_timer_def_##name = {#name, function, osPriorityNone, 0, NULL, room}
#define osMutexStaticDef(name, room)                                                               \
    const osMutexDef_t os_mutex_def_##name = {#name, NULL, osPriorityNone, 0, NULL, room}
#define osSemaphoreStaticDef(name, room)                                                           \
    const osSemaphoreDef_t os_semaphore_def_##name = {#name, NULL, osPriorityNone, 0, NULL, room}
#define osMessageQStaticDef(name, length, type, storage, room)                                     \
    const osMessageQDef_t os_queue_def_##name = {#name, NULL, osPriorityNone, length, NULL, room}
#define osTimerDef(name, function)        osTimerStaticDef(name, function, NULL)
#define osMutexDef(name)                  osMutexStaticDef(name, NULL)
#define osSemaphoreDef(name)              osSemaphoreStaticDef(name, NULL)
#define osMessageQDef(name, length, type) osMessageQStaticDef(name, length, type, NULL, NULL)

#define osThread(name)    (&os_thread_def_##name)
#define osTimer(name)     (&os_timer_def_##name)
#define osMutex(name)     (&os_mutex_def_##name)
#define osSemaphore(name) (&os_semaphore_def_##name)
#define osMessageQ(name)  (&os_queue_def_##name)

#define osKernelSysTick    osKernelGetTickCount
#define osSystickHandler() ((void)0)
#define osKernelRunning()  (xTaskGetSchedulerState() != taskSCHEDULER_NOT_STARTED)

osThreadId osThreadCreate(const osThreadDef_t *definition, void *argument);
osTimerId osTimerCreate(const osTimerDef_t *definition, os_timer_type type, void *argument);
int32_t osSignalSet(osThreadId thread, int32_t signals);
/* Any signal ends it, and those named are then cleared. */
osEvent osSignalWait(int32_t signals, uint32_t timeout_ms);

osMutexId osMutexCreate(const osMutexDef_t *definition);
osStatus osMutexWait(osMutexId mutex, uint32_t timeout_ms);
osSemaphoreId osSemaphoreCreate(const osSemaphoreDef_t *definition, int32_t count);
/* osOK, or osErrorOS. */
int32_t osSemaphoreWait(osSemaphoreId semaphore, uint32_t timeout_ms);

/* A message is 32 bits, which on the host does not hold a pointer. */
osMessageQId osMessageCreate(const osMessageQDef_t *definition, osThreadId unused);
osStatus osMessagePut(osMessageQId queue, uint32_t message, uint32_t timeout_ms);
osEvent osMessageGet(osMessageQId queue, uint32_t timeout_ms);
#define osMessageWaiting osMessageQueueGetCount

#ifdef __cplusplus
}
#endif

#endif
