/* Stands in for FreeRTOS.h on packsim: the types, the configuration and what a port supplies.
 * It reads your FreeRTOSConfig.h if there is one on the include path. See docs/rtos.md. */
#ifndef INC_FREERTOS_H
#define INC_FREERTOS_H

#include <packsim.h>

#if __has_include("FreeRTOSConfig.h")
#include "FreeRTOSConfig.h"
#define RTOS_IS_FREERTOS 1
#else
#define RTOS_IS_FREERTOS 0
#define configUSE_TIMERS 1
#endif

#if defined(configUSE_16_BIT_TICKS) && configUSE_16_BIT_TICKS
#error "packsim's FreeRTOS adapter has 32-bit ticks only; set configUSE_16_BIT_TICKS to 0"
#endif

#ifndef configUSE_PREEMPTION
#define configUSE_PREEMPTION 1
#endif
#ifndef configUSE_TIME_SLICING
#define configUSE_TIME_SLICING 1
#endif
#ifndef configNUMBER_OF_CORES
#define configNUMBER_OF_CORES 1
#endif
#ifndef configTICK_RATE_HZ
#define configTICK_RATE_HZ 1000
#endif
#ifndef configINITIAL_TICK_COUNT
#define configINITIAL_TICK_COUNT 0
#endif
#ifndef configMAX_PRIORITIES
#define configMAX_PRIORITIES 56
#endif
#ifndef configMINIMAL_STACK_SIZE
#define configMINIMAL_STACK_SIZE 128
#endif
#ifndef configSTACK_DEPTH_TYPE
#define configSTACK_DEPTH_TYPE uint32_t
#endif
#ifndef configMAX_TASK_NAME_LEN
#define configMAX_TASK_NAME_LEN 16
#endif
#ifndef configTOTAL_HEAP_SIZE
#define configTOTAL_HEAP_SIZE (1024 * 1024)
#endif
#ifndef configSUPPORT_DYNAMIC_ALLOCATION
#define configSUPPORT_DYNAMIC_ALLOCATION 1
#endif
#ifndef configTASK_NOTIFICATION_ARRAY_ENTRIES
#define configTASK_NOTIFICATION_ARRAY_ENTRIES 1
#endif
#ifndef configUSE_TIMERS
#define configUSE_TIMERS 0
#endif
#ifndef configTIMER_TASK_PRIORITY
#define configTIMER_TASK_PRIORITY (configMAX_PRIORITIES - 1)
#endif
#ifndef configTIMER_QUEUE_LENGTH
#define configTIMER_QUEUE_LENGTH 10
#endif
#ifndef configTIMER_TASK_STACK_DEPTH
#define configTIMER_TASK_STACK_DEPTH 256
#endif
#ifndef configUSE_IDLE_HOOK
#define configUSE_IDLE_HOOK 0
#endif
#ifndef configUSE_TICK_HOOK
#define configUSE_TICK_HOOK 0
#endif
#ifndef configUSE_MALLOC_FAILED_HOOK
#define configUSE_MALLOC_FAILED_HOOK 0
#endif
#ifndef configUSE_DAEMON_TASK_STARTUP_HOOK
#define configUSE_DAEMON_TASK_STARTUP_HOOK 0
#endif

/* The usual definition stops in a loop and says nothing. This one fails the scenario by name. */
#ifdef configASSERT
#undef configASSERT
#define configASSERT(holds)                                                                        \
    do {                                                                                           \
        if (!(holds)) {                                                                            \
            rtos_fail("%s:%d: configASSERT(%s) failed", __FILE__, __LINE__, #holds);               \
        }                                                                                          \
    } while (0)
#else
#define configASSERT(holds)
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* As wide as on a Cortex-M, though spelt with int, since the host's long has 64 bits. */
typedef int32_t BaseType_t;
typedef uint32_t UBaseType_t;
typedef uint32_t TickType_t;
typedef uint32_t StackType_t;
#define portBASE_TYPE int32_t
#define portCHAR      char
#define portSHORT     short
#define portLONG      int32_t

typedef struct rtos_task *TaskHandle_t;
typedef struct rtos_queue *QueueHandle_t;
typedef struct rtos_queue *SemaphoreHandle_t;
typedef struct rtos_event_group *EventGroupHandle_t;
typedef struct rtos_timer *TimerHandle_t;
typedef void (*TaskFunction_t)(void *parameter);

/* Room for each kind of object, for the calls that end in Static. */
typedef struct {
    uint64_t room[16 + (configMAX_TASK_NAME_LEN + 7) / 8 + configTASK_NOTIFICATION_ARRAY_ENTRIES];
} StaticTask_t;
typedef struct {
    uint64_t room[10];
} StaticQueue_t, StaticSemaphore_t, StaticTimer_t;
typedef struct {
    uint64_t room[4];
} StaticEventGroup_t;

/* The names from before version 8. */
typedef TickType_t portTickType;
typedef TaskHandle_t xTaskHandle;
typedef QueueHandle_t xQueueHandle;
typedef SemaphoreHandle_t xSemaphoreHandle;
typedef TimerHandle_t xTimerHandle;
#define portTICK_RATE_MS portTICK_PERIOD_MS

#define pdFALSE                               ((BaseType_t)0)
#define pdTRUE                                ((BaseType_t)1)
#define pdFAIL                                pdFALSE
#define pdPASS                                pdTRUE
#define errQUEUE_EMPTY                        pdFALSE
#define errQUEUE_FULL                         pdFALSE
#define errCOULD_NOT_ALLOCATE_REQUIRED_MEMORY (-1)

#define portMAX_DELAY      ((TickType_t)UINT32_MAX)
#define portTICK_PERIOD_MS ((TickType_t)1000 / configTICK_RATE_HZ)
#ifndef pdMS_TO_TICKS
#define pdMS_TO_TICKS(ms) ((TickType_t)((uint64_t)(ms) * (configTICK_RATE_HZ) / 1000))
#endif
#define pdTICKS_TO_MS(ticks) ((TickType_t)((uint64_t)(ticks)*1000 / (configTICK_RATE_HZ)))

#define portTASK_FUNCTION(name, parameter)       void name(void *(parameter))
#define portTASK_FUNCTION_PROTO(name, parameter) void name(void *(parameter))

#define portENTER_CRITICAL()                   vPortEnterCritical()
#define portEXIT_CRITICAL()                    vPortExitCritical()
#define portDISABLE_INTERRUPTS()               ((void)packsim_interrupts_mask(true))
#define portENABLE_INTERRUPTS()                ((void)packsim_interrupts_mask(false))
#define portSET_INTERRUPT_MASK_FROM_ISR()      ((UBaseType_t)packsim_interrupts_mask(true))
#define portCLEAR_INTERRUPT_MASK_FROM_ISR(was) ((void)packsim_interrupts_mask((was) != 0))
#define portYIELD()                            vPortYield()
#define portNOP()                              packsim_delay_us(1)
#define xPortIsInsideInterrupt()               ((BaseType_t)packsim_in_handler())
/* Only configUSE_PREEMPTION decides whether a task that a handler wakes runs at its return. */
#define portYIELD_FROM_ISR(woken)    ((void)(woken))
#define portEND_SWITCHING_ISR(woken) ((void)(woken))

/* For the SysTick_Handler that CubeMX writes. The tick needs no interrupt, so it does nothing. */
void xPortSysTickHandler(void);

void vPortYield(void);
void vPortEnterCritical(void);
void vPortExitCritical(void);

/* Counted against configTOTAL_HEAP_SIZE, as are the objects that the kernel allocates. */
void *pvPortMalloc(size_t size);
void *pvPortCalloc(size_t count, size_t size);
void vPortFree(void *memory);
size_t xPortGetFreeHeapSize(void);
size_t xPortGetMinimumEverFreeHeapSize(void);

/* Yours to define, if FreeRTOSConfig.h asks for them. */
void vApplicationIdleHook(void);
void vApplicationTickHook(void);
void vApplicationMallocFailedHook(void);
void vApplicationDaemonTaskStartupHook(void);

__attribute__((noreturn, format(printf, 1, 2))) void rtos_fail(const char *format, ...);

#ifdef __cplusplus
}
#endif

#endif
