/* The calls of CMSIS-RTOS2, served by the FreeRTOS adapter beside this file. Times are in ticks.
 * There are no memory pools and no joinable threads. See docs/rtos.md. */
#ifndef CMSIS_OS2_H_
#define CMSIS_OS2_H_

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    osOK = 0,
    osError = -1,
    osErrorTimeout = -2,
    osErrorResource = -3,
    osErrorParameter = -4,
    osErrorNoMemory = -5,
    osErrorISR = -6,
    osStatusReserved = INT32_MAX, /* these keep their types at 32 bits under -fshort-enums */
} osStatus_t;

#define osWaitForever UINT32_MAX

/* Every kind of attributes begins so. cb_mem, if given, holds the object in place of the heap. */
#define CMSIS_COMMON_ATTRIBUTES                                                                    \
    const char *name;                                                                              \
    uint32_t attr_bits;                                                                            \
    void *cb_mem;                                                                                  \
    uint32_t cb_size

typedef struct {
    CMSIS_COMMON_ATTRIBUTES;
} osTimerAttr_t, osEventFlagsAttr_t, osMutexAttr_t, osSemaphoreAttr_t;

/* The kernel. */

typedef enum {
    osKernelError = -1,
    osKernelInactive,
    osKernelReady,
    osKernelRunning,
    osKernelLocked,
    osKernelSuspended,
    osKernelReserved = INT32_MAX,
} osKernelState_t;

osStatus_t osKernelInitialize(void);
osStatus_t osKernelStart(void);
osKernelState_t osKernelGetState(void);
int32_t osKernelLock(void);
int32_t osKernelUnlock(void);
int32_t osKernelRestoreLock(int32_t locked);
uint32_t osKernelGetTickCount(void);
uint32_t osKernelGetTickFreq(void);
/* The system timer counts microseconds. */
uint32_t osKernelGetSysTimerCount(void);
uint32_t osKernelGetSysTimerFreq(void);

/* Before the kernel runs, or without it, osDelay is a busy wait. */
osStatus_t osDelay(uint32_t ticks);
osStatus_t osDelayUntil(uint32_t tick);

/* Threads. */

/* osPriorityLow, and osPriorityLow1 to osPriorityLow7 above it; and so on. */
#define CMSIS_PRIORITY_BAND(name, first)                                                           \
    name = (first), name##1, name##2, name##3, name##4, name##5, name##6, name##7

typedef enum {
    osPriorityError = -1,
    osPriorityNone,
    osPriorityIdle,
    CMSIS_PRIORITY_BAND(osPriorityLow, 8),
    CMSIS_PRIORITY_BAND(osPriorityBelowNormal, 16),
    CMSIS_PRIORITY_BAND(osPriorityNormal, 24),
    CMSIS_PRIORITY_BAND(osPriorityAboveNormal, 32),
    CMSIS_PRIORITY_BAND(osPriorityHigh, 40),
    CMSIS_PRIORITY_BAND(osPriorityRealtime, 48),
    osPriorityISR,
    osPriorityReserved = INT32_MAX,
} osPriority_t;

typedef enum {
    osThreadError = -1,
    osThreadInactive,
    osThreadReady,
    osThreadRunning,
    osThreadBlocked,
    osThreadTerminated,
    osThreadReserved = INT32_MAX,
} osThreadState_t;

#define osThreadDetached 0U
#define osThreadJoinable 1U

typedef struct {
    CMSIS_COMMON_ATTRIBUTES;
    void *stack_mem;
    uint32_t stack_size; /* in bytes */
    osPriority_t priority;
    uint32_t tz_module;
    uint32_t affinity_mask;
} osThreadAttr_t;

typedef void *osThreadId_t;
typedef void (*osThreadFunc_t)(void *argument);

osThreadId_t osThreadNew(osThreadFunc_t function, void *argument, const osThreadAttr_t *attributes);
osThreadId_t osThreadGetId(void);
const char *osThreadGetName(osThreadId_t thread);
osThreadState_t osThreadGetState(osThreadId_t thread);
uint32_t osThreadGetStackSize(osThreadId_t thread);
#define osThreadGetStackSpace osThreadGetStackSize
osStatus_t osThreadSetPriority(osThreadId_t thread, osPriority_t priority);
osPriority_t osThreadGetPriority(osThreadId_t thread);
osStatus_t osThreadYield(void);
osStatus_t osThreadSuspend(osThreadId_t thread);
osStatus_t osThreadResume(osThreadId_t thread);
osStatus_t osThreadTerminate(osThreadId_t thread);
__attribute__((noreturn)) void osThreadExit(void);
uint32_t osThreadGetCount(void);
uint32_t osThreadEnumerate(osThreadId_t *threads, uint32_t capacity);

/* Flags of a thread, and event flags. Both have 31 bits, and a result with the top bit is an error.
 */

#define osFlagsWaitAny 0U
#define osFlagsWaitAll 1U
#define osFlagsNoClear 2U

#define osFlagsError          0x80000000U
#define osFlagsErrorUnknown   ((uint32_t)osError)
#define osFlagsErrorTimeout   ((uint32_t)osErrorTimeout)
#define osFlagsErrorResource  ((uint32_t)osErrorResource)
#define osFlagsErrorParameter ((uint32_t)osErrorParameter)
#define osFlagsErrorISR       ((uint32_t)osErrorISR)

uint32_t osThreadFlagsSet(osThreadId_t thread, uint32_t flags);
uint32_t osThreadFlagsClear(uint32_t flags);
uint32_t osThreadFlagsGet(void);
uint32_t osThreadFlagsWait(uint32_t flags, uint32_t options, uint32_t ticks);

typedef void *osEventFlagsId_t;

osEventFlagsId_t osEventFlagsNew(const osEventFlagsAttr_t *attributes);
const char *osEventFlagsGetName(osEventFlagsId_t group);
uint32_t osEventFlagsSet(osEventFlagsId_t group, uint32_t flags);
uint32_t osEventFlagsClear(osEventFlagsId_t group, uint32_t flags);
uint32_t osEventFlagsGet(osEventFlagsId_t group);
uint32_t osEventFlagsWait(osEventFlagsId_t group, uint32_t flags, uint32_t options, uint32_t ticks);
osStatus_t osEventFlagsDelete(osEventFlagsId_t group);

/* Timers. */

typedef enum { osTimerOnce, osTimerPeriodic } osTimerType_t;
typedef void *osTimerId_t;
typedef void (*osTimerFunc_t)(void *argument);

osTimerId_t osTimerNew(osTimerFunc_t function, osTimerType_t type, void *argument,
                       const osTimerAttr_t *attributes);
const char *osTimerGetName(osTimerId_t timer);
osStatus_t osTimerStart(osTimerId_t timer, uint32_t ticks);
osStatus_t osTimerStop(osTimerId_t timer);
uint32_t osTimerIsRunning(osTimerId_t timer);
osStatus_t osTimerDelete(osTimerId_t timer);

/* Mutexes, which always pass on priority and are never robust; and semaphores. */

#define osMutexRecursive   1U
#define osMutexPrioInherit 2U
#define osMutexRobust      8U

typedef void *osMutexId_t;
typedef void *osSemaphoreId_t;

osMutexId_t osMutexNew(const osMutexAttr_t *attributes);
osStatus_t osMutexAcquire(osMutexId_t mutex, uint32_t ticks);
osStatus_t osMutexRelease(osMutexId_t mutex);
osThreadId_t osMutexGetOwner(osMutexId_t mutex);
#define osMutexGetName osMessageQueueGetName
#define osMutexDelete  osMessageQueueDelete

osSemaphoreId_t osSemaphoreNew(uint32_t most, uint32_t initial,
                               const osSemaphoreAttr_t *attributes);
osStatus_t osSemaphoreAcquire(osSemaphoreId_t semaphore, uint32_t ticks);
osStatus_t osSemaphoreRelease(osSemaphoreId_t semaphore);
#define osSemaphoreGetName  osMessageQueueGetName
#define osSemaphoreGetCount osMessageQueueGetCount
#define osSemaphoreDelete   osMessageQueueDelete

/* Message queues. As on FreeRTOS, a message's priority is ignored. */

typedef struct {
    CMSIS_COMMON_ATTRIBUTES;
    void *mq_mem;
    uint32_t mq_size;
} osMessageQueueAttr_t;

typedef void *osMessageQueueId_t;

osMessageQueueId_t osMessageQueueNew(uint32_t length, uint32_t message_size,
                                     const osMessageQueueAttr_t *attributes);
const char *osMessageQueueGetName(osMessageQueueId_t queue);
osStatus_t osMessageQueuePut(osMessageQueueId_t queue, const void *message, uint8_t priority,
                             uint32_t ticks);
osStatus_t osMessageQueueGet(osMessageQueueId_t queue, void *message, uint8_t *priority,
                             uint32_t ticks);
uint32_t osMessageQueueGetCapacity(osMessageQueueId_t queue);
uint32_t osMessageQueueGetMsgSize(osMessageQueueId_t queue);
uint32_t osMessageQueueGetCount(osMessageQueueId_t queue);
uint32_t osMessageQueueGetSpace(osMessageQueueId_t queue);
osStatus_t osMessageQueueReset(osMessageQueueId_t queue);
osStatus_t osMessageQueueDelete(osMessageQueueId_t queue);

#ifdef __cplusplus
}
#endif

#endif
