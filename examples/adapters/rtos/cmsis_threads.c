/* CMSIS-RTOS2: threads. */
#include "cmsis_common.h"

/* A project of the older CMSIS-RTOS has 7 priorities, one for each band of 8. */
#define PRIORITY_STEP (configMAX_PRIORITIES >= osPriorityISR ? 1U : 8U)

/* Other kernels end a thread that returns. FreeRTOS stops, unless it is told where to go. */
#ifdef configTASK_RETURN_ADDRESS
#define THREADS_MAY_RETURN true
#else
#define THREADS_MAY_RETURN (!RTOS_IS_FREERTOS)
#endif

static bool is_priority(osPriority_t priority)
{
    return priority >= osPriorityIdle && priority <= osPriorityISR;
}

static TaskHandle_t create(osThreadFunc_t function, void *argument, const osThreadAttr_t *with)
{
    const osPriority_t wanted =
        with->priority != osPriorityNone ? with->priority : osPriorityNormal;
    const UBaseType_t priority = (UBaseType_t)wanted / PRIORITY_STEP;
    const uint32_t words = with->stack_size > 0 ? with->stack_size / (uint32_t)sizeof(StackType_t)
                                                : configMINIMAL_STACK_SIZE;
    static const StackType_t no_stack = 0;
    TaskHandle_t task = NULL;
    if (!is_priority(wanted) || (with->attr_bits & osThreadJoinable) != 0 ||
        !cmsis_memory_suits(with->cb_mem, with->cb_size, sizeof(StaticTask_t))) {
        return NULL;
    }
    if (RTOS_IS_FREERTOS && (with->cb_mem == NULL) != (with->stack_mem == NULL)) {
        packsim_warn(
            "osThreadNew made no thread: FreeRTOS takes cb_mem and stack_mem only together");
        return NULL;
    }
    if (with->cb_mem != NULL) {
        return xTaskCreateStatic(function, with->name, words, argument, priority, &no_stack,
                                 (StaticTask_t *)with->cb_mem);
    }
    xTaskCreate(function, with->name, words, argument, priority, &task);
    return task;
}

osThreadId_t osThreadNew(osThreadFunc_t function, void *argument, const osThreadAttr_t *attributes)
{
    static const osThreadAttr_t defaults = {NULL, 0, NULL, 0, NULL, 0, osPriorityNone, 0, 0};
    if (REFUSED_IN_HANDLER() || function == NULL) {
        return NULL;
    }
    cmsis_is_version_2 = true;
    attributes = attributes != NULL ? attributes : &defaults;
    const struct rtos_call call = rtos_enter(__func__);
    struct rtos_task *task = create(function, argument, attributes);
    if (task != NULL) {
        task->may_return = THREADS_MAY_RETURN;
        task->given_name = attributes->name;
    }
    rtos_leave(&call);
    return task;
}

static bool exists(osThreadId_t thread)
{
    return rtos_task_exists((TaskHandle_t)thread);
}

/* osOK if the call may go on. */
static osStatus_t check(const char *function, osThreadId_t thread)
{
    const osStatus_t status = cmsis_check(function, thread);
    return status == osOK && !exists(thread) ? osErrorResource : status;
}

osThreadId_t osThreadGetId(void)
{
    return xTaskGetCurrentTaskHandle();
}

const char *osThreadGetName(osThreadId_t thread)
{
    return exists(thread) ? ((TaskHandle_t)thread)->given_name : NULL;
}

osThreadState_t osThreadGetState(osThreadId_t thread)
{
    if (check(__func__, thread) != osOK) {
        return osThreadError;
    }
    const eTaskState state = eTaskGetState((TaskHandle_t)thread);
    return state == eRunning ? osThreadRunning : state == eReady ? osThreadReady : osThreadBlocked;
}

uint32_t osThreadGetStackSize(osThreadId_t thread)
{
    return check(__func__, thread) == osOK
               ? ((TaskHandle_t)thread)->stack_words * (uint32_t)sizeof(StackType_t)
               : 0;
}

osStatus_t osThreadSetPriority(osThreadId_t thread, osPriority_t priority)
{
    const osStatus_t status = check(__func__, is_priority(priority) ? thread : NULL);
    if (status == osOK) {
        vTaskPrioritySet((TaskHandle_t)thread, (UBaseType_t)priority / PRIORITY_STEP);
    }
    return status;
}

osPriority_t osThreadGetPriority(osThreadId_t thread)
{
    if (check(__func__, thread) != osOK) {
        return osPriorityError;
    }
    const UBaseType_t priority = uxTaskPriorityGet((TaskHandle_t)thread) * PRIORITY_STEP;
    return priority > 0 ? (osPriority_t)priority : osPriorityIdle;
}

osStatus_t osThreadYield(void)
{
    if (REFUSED_IN_HANDLER()) {
        return osErrorISR;
    }
    taskYIELD();
    return osOK;
}

osStatus_t osThreadSuspend(osThreadId_t thread)
{
    const osStatus_t status = check(__func__, thread);
    if (status == osOK) {
        vTaskSuspend((TaskHandle_t)thread);
    }
    return status;
}

osStatus_t osThreadResume(osThreadId_t thread)
{
    const osStatus_t status = check(__func__, thread);
    if (status == osOK) {
        vTaskResume((TaskHandle_t)thread);
    }
    return status;
}

osStatus_t osThreadTerminate(osThreadId_t thread)
{
    const osStatus_t status = check(__func__, thread);
    if (status == osOK) {
        vTaskDelete((TaskHandle_t)thread);
    }
    return status;
}

void osThreadExit(void)
{
    for (;;) {
        vTaskDelete(NULL);
    }
}

uint32_t osThreadGetCount(void)
{
    return REFUSED_IN_HANDLER() ? 0 : uxTaskGetNumberOfTasks();
}

uint32_t osThreadEnumerate(osThreadId_t *threads, uint32_t capacity)
{
    uint32_t count = 0;
    if (!REFUSED_IN_HANDLER() && threads != NULL) {
        for (TaskHandle_t task = &rtos_idle_task; task != NULL && count < capacity;
             task = task->next) {
            threads[count++] = task;
        }
    }
    return count;
}
