/* FreeRTOS on packsim: tasks, the scheduler, delays and notifications. */
#ifndef INC_TASK_H
#define INC_TASK_H

#include "FreeRTOS.h"

#ifdef __cplusplus
extern "C" {
#endif

#define tskIDLE_PRIORITY ((UBaseType_t)0)

#define taskSCHEDULER_SUSPENDED   ((BaseType_t)0)
#define taskSCHEDULER_NOT_STARTED ((BaseType_t)1)
#define taskSCHEDULER_RUNNING     ((BaseType_t)2)

#define taskYIELD()                     portYIELD()
#define taskENTER_CRITICAL()            portENTER_CRITICAL()
#define taskEXIT_CRITICAL()             portEXIT_CRITICAL()
#define taskENTER_CRITICAL_FROM_ISR()   portSET_INTERRUPT_MASK_FROM_ISR()
#define taskEXIT_CRITICAL_FROM_ISR(was) portCLEAR_INTERRUPT_MASK_FROM_ISR(was)
#define taskDISABLE_INTERRUPTS()        portDISABLE_INTERRUPTS()
#define taskENABLE_INTERRUPTS()         portENABLE_INTERRUPTS()

typedef enum { eRunning, eReady, eBlocked, eSuspended, eDeleted, eInvalid } eTaskState;

__attribute__((noreturn)) void vTaskStartScheduler(void);
BaseType_t xTaskGetSchedulerState(void);
void vTaskSuspendAll(void);
BaseType_t xTaskResumeAll(void);

TickType_t xTaskGetTickCount(void);
TickType_t xTaskGetTickCountFromISR(void);
void vTaskDelay(TickType_t ticks);
BaseType_t xTaskDelayUntil(TickType_t *last_wake, TickType_t period);
#define vTaskDelayUntil(last_wake, period) ((void)xTaskDelayUntil(last_wake, period))
BaseType_t xTaskAbortDelay(TaskHandle_t task);

/* Where a call takes a task, NULL is the caller. */
BaseType_t xTaskCreate(TaskFunction_t function, const char *name, uint32_t stack_words,
                       void *parameter, UBaseType_t priority, TaskHandle_t *created);
TaskHandle_t xTaskCreateStatic(TaskFunction_t function, const char *name, uint32_t stack_words,
                               void *parameter, UBaseType_t priority, const StackType_t *stack,
                               StaticTask_t *room);
void vTaskDelete(TaskHandle_t task);
void vTaskSuspend(TaskHandle_t task);
void vTaskResume(TaskHandle_t task);
BaseType_t xTaskResumeFromISR(TaskHandle_t task);
void vTaskPrioritySet(TaskHandle_t task, UBaseType_t priority);
UBaseType_t uxTaskPriorityGet(TaskHandle_t task);
#define uxTaskPriorityGetFromISR uxTaskPriorityGet
eTaskState eTaskGetState(TaskHandle_t task);
char *pcTaskGetName(TaskHandle_t task);
TaskHandle_t xTaskGetHandle(const char *name);
TaskHandle_t xTaskGetCurrentTaskHandle(void);
TaskHandle_t xTaskGetIdleTaskHandle(void);
UBaseType_t uxTaskGetNumberOfTasks(void);
/* The target's stack is not used, so all of it is free. */
UBaseType_t uxTaskGetStackHighWaterMark(TaskHandle_t task);

typedef enum {
    eNoAction,
    eSetBits,
    eIncrement,
    eSetValueWithOverwrite,
    eSetValueWithoutOverwrite
} eNotifyAction;

BaseType_t xTaskNotifyAndQueryIndexed(TaskHandle_t task, UBaseType_t index, uint32_t value,
                                      eNotifyAction action, uint32_t *before);
BaseType_t xTaskNotifyAndQueryIndexedFromISR(TaskHandle_t task, UBaseType_t index, uint32_t value,
                                             eNotifyAction action, uint32_t *before,
                                             BaseType_t *woken);
BaseType_t xTaskNotifyWaitIndexed(UBaseType_t index, uint32_t clear_on_entry,
                                  uint32_t clear_on_exit, uint32_t *value, TickType_t ticks);
uint32_t ulTaskNotifyTakeIndexed(UBaseType_t index, BaseType_t clears, TickType_t ticks);
BaseType_t xTaskNotifyStateClearIndexed(TaskHandle_t task, UBaseType_t index);
uint32_t ulTaskNotifyValueClearIndexed(TaskHandle_t task, UBaseType_t index, uint32_t bits);

#define xTaskNotifyIndexed(...) xTaskNotifyAndQueryIndexed(__VA_ARGS__, NULL)
#define xTaskNotifyIndexedFromISR(task, index, value, action, woken)                               \
    xTaskNotifyAndQueryIndexedFromISR(task, index, value, action, NULL, woken)
#define xTaskNotifyGiveIndexed(task, index) xTaskNotifyIndexed(task, index, 0, eIncrement)
#define vTaskNotifyGiveIndexedFromISR(task, index, woken)                                          \
    ((void)xTaskNotifyIndexedFromISR(task, index, 0, eIncrement, woken))

#define xTaskNotify(task, ...)         xTaskNotifyIndexed(task, 0, __VA_ARGS__)
#define xTaskNotifyAndQuery(task, ...) xTaskNotifyAndQueryIndexed(task, 0, __VA_ARGS__)
#define xTaskNotifyGive(task)          xTaskNotifyGiveIndexed(task, 0)
#define xTaskNotifyFromISR(task, value, action, woken)                                             \
    xTaskNotifyIndexedFromISR(task, 0, value, action, woken)
#define xTaskNotifyAndQueryFromISR(task, ...)                                                      \
    xTaskNotifyAndQueryIndexedFromISR(task, 0, __VA_ARGS__)
#define vTaskNotifyGiveFromISR(task, woken) vTaskNotifyGiveIndexedFromISR(task, 0, woken)
#define xTaskNotifyWait(...)                xTaskNotifyWaitIndexed(0, __VA_ARGS__)
#define ulTaskNotifyTake(clears, ticks)     ulTaskNotifyTakeIndexed(0, clears, ticks)
#define xTaskNotifyStateClear(task)         xTaskNotifyStateClearIndexed(task, 0)
#define ulTaskNotifyValueClear(task, bits)  ulTaskNotifyValueClearIndexed(task, 0, bits)

#ifdef __cplusplus
}
#endif

#endif
