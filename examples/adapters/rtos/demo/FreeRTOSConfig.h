#ifndef FREERTOS_CONFIG_H
#define FREERTOS_CONFIG_H

#define configUSE_PREEMPTION         1
#define configTICK_RATE_HZ           ((TickType_t)1000)
#define configMAX_PRIORITIES         56
#define configTOTAL_HEAP_SIZE        4096
#define configUSE_TIMERS             1
#define configTIMER_TASK_PRIORITY    2
#define configTIMER_TASK_STACK_DEPTH 128
#define configASSERT(holds)          while (!(holds))

#endif
