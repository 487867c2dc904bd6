/* Tasks. Each becomes a thread of packsim.h when the scheduler starts. */
#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "rtos_kernel.h"

/* A control block on a Cortex-M, with few options. */
#define TARGET_TASK_BYTES 80U

static_assert(sizeof(StaticTask_t) >= sizeof(struct rtos_task), "a task must fit its room");

struct rtos_task rtos_idle_task = {.is_static = true, .name = "IDLE"};
static struct rtos_task *tasks_by_thread[PACKSIM_THREADS];

/* A thread that the firmware made with packsim.h itself is taken for the idle task. */
struct rtos_task *rtos_self(void)
{
    struct rtos_task *task = tasks_by_thread[packsim_thread_self()];
    return task != NULL ? task : &rtos_idle_task;
}

bool rtos_task_exists(const struct rtos_task *task)
{
    const struct rtos_task *found = &rtos_idle_task;
    while (found != NULL && found != task) {
        found = found->next;
    }
    return found != NULL;
}

static struct rtos_task *task_or_self(const struct rtos_call *call, TaskHandle_t task)
{
    RTOS_REQUIRE(call, task == NULL || rtos_task_exists(task), "for a task that does not exist");
    return task != NULL ? task : rtos_self();
}

static void run_task(void *context)
{
    const struct rtos_task *task = (const struct rtos_task *)context;
    rtos_forbid_switch();
    task->function(task->parameter);
    if (!task->may_return) {
        rtos_fail("task \"%s\" returned from its function; end it with vTaskDelete(NULL) or "
                  "osThreadExit()",
                  task->name);
    }
    vTaskDelete(NULL);
}

static void start_thread(struct rtos_task *task)
{
    task->thread = packsim_thread_create(task->name, run_task, task, task->priority,
                                         task->stack_words * (uint32_t)sizeof(StackType_t));
    tasks_by_thread[task->thread] = task;
    if (task->is_suspended) {
        packsim_thread_suspend(task->thread, true);
    }
}

/* As in FreeRTOS, the first to run is the last created of the most urgent. */
void rtos_start_tasks(void)
{
    struct rtos_task *first = rtos_idle_task.next;
    for (struct rtos_task *task = first; task != NULL; task = task->next) {
        first = task->priority >= first->priority ? task : first;
    }
    if (first != NULL) {
        start_thread(first);
    }
    for (struct rtos_task *task = rtos_idle_task.next; task != NULL; task = task->next) {
        if (task != first) {
            start_thread(task);
        }
    }
}

static uint32_t capped(UBaseType_t priority)
{
    return priority < configMAX_PRIORITIES ? priority : configMAX_PRIORITIES - 1;
}

/* The handle is stored before the task can run. */
static struct rtos_task *create(const char *caller, TaskFunction_t function, const char *name,
                                uint32_t stack_words, void *parameter, UBaseType_t priority,
                                StaticTask_t *room, TaskHandle_t *created)
{
    const struct rtos_call call = rtos_enter_task(caller);
    RTOS_REQUIRE(&call, function != NULL, "without a function");
    RTOS_REQUIRE(&call, !rtos_task_exists((struct rtos_task *)room), "with a live task's memory");
    struct rtos_task *task = (struct rtos_task *)rtos_allocate(
        room, sizeof *task, TARGET_TASK_BYTES + stack_words * sizeof(StackType_t));
    if (task != NULL) {
        task->function = function;
        task->parameter = parameter;
        task->stack_words = stack_words;
        task->base_priority = task->priority = capped(priority);
        task->is_static = room != NULL;
        snprintf(task->name, sizeof task->name, "%s", name != NULL ? name : "");
        struct rtos_task *last = &rtos_idle_task;
        while (last->next != NULL) {
            last = last->next;
        }
        last->next = task;
        if (created != NULL) {
            *created = task;
        }
        if (rtos_has_started()) {
            start_thread(task);
        }
    }
    rtos_leave(&call);
    return task;
}

BaseType_t xTaskCreate(TaskFunction_t function, const char *name, uint32_t stack_words,
                       void *parameter, UBaseType_t priority, TaskHandle_t *created)
{
    return create(__func__, function, name, stack_words, parameter, priority, NULL, created) != NULL
               ? pdPASS
               : errCOULD_NOT_ALLOCATE_REQUIRED_MEMORY;
}

TaskHandle_t xTaskCreateStatic(TaskFunction_t function, const char *name, uint32_t stack_words,
                               void *parameter, UBaseType_t priority, const StackType_t *stack,
                               StaticTask_t *room)
{
    return stack != NULL && room != NULL
               ? create(__func__, function, name, stack_words, parameter, priority, room, NULL)
               : NULL;
}

void vTaskDelete(TaskHandle_t task)
{
    const struct rtos_call call = rtos_enter_task(__func__);
    task = task_or_self(&call, task);
    RTOS_REQUIRE(&call, task != &rtos_idle_task, "for the idle task, or outside any task");
    const bool is_self = task == rtos_self();
    RTOS_REQUIRE(&call, !is_self || !call.was_masked, "for itself inside a critical section");
    const uint32_t thread = task->thread;
    struct rtos_task *before = &rtos_idle_task;
    while (before->next != task) {
        before = before->next;
    }
    before->next = task->next;
    if (!task->is_static) {
        vPortFree(task);
    }
    if (rtos_has_started()) {
        tasks_by_thread[thread] = NULL;
        packsim_thread_delete(thread);
    }
    rtos_leave(&call);
}

/* A task that was blocked looks again at what it waited for when it is resumed. */
void vTaskSuspend(TaskHandle_t task)
{
    struct rtos_call call = rtos_enter_task(__func__);
    task = task_or_self(&call, task);
    RTOS_REQUIRE(&call, task != &rtos_idle_task, "for the idle task, or outside any task");
    task->is_suspended = true;
    if (rtos_has_started()) {
        packsim_thread_suspend(task->thread, true);
        rtos_wake(&call, task->channel != NULL ? task : NULL);
    }
    const bool is_self = task == rtos_self();
    rtos_leave(&call);
    if (is_self) {
        vPortYield();
    }
}

static void resume(struct rtos_call *call, TaskHandle_t task)
{
    RTOS_REQUIRE(call, rtos_task_exists(task), "for a task that does not exist");
    if (task->is_suspended && rtos_has_started()) {
        call->woke_urgent = task->priority > rtos_self()->priority;
        packsim_thread_suspend(task->thread, false);
    }
    task->is_suspended = false;
}

void vTaskResume(TaskHandle_t task)
{
    struct rtos_call call = rtos_enter_task(__func__);
    resume(&call, task);
    rtos_leave(&call);
}

BaseType_t xTaskResumeFromISR(TaskHandle_t task)
{
    struct rtos_call call = rtos_enter(__func__);
    resume(&call, task);
    rtos_leave(&call);
    return call.woke_urgent;
}

void rtos_set_running_priority(struct rtos_task *task, uint32_t priority)
{
    if (rtos_has_started() && priority != task->priority) {
        packsim_thread_set_priority(task->thread, priority);
    }
    task->priority = priority;
}

/* An inherited priority stays until its mutex is given, unless the new one is higher still. */
void vTaskPrioritySet(TaskHandle_t task, UBaseType_t priority)
{
    const struct rtos_call call = rtos_enter_task(__func__);
    task = task_or_self(&call, task);
    if (task->priority == task->base_priority || capped(priority) > task->priority) {
        rtos_set_running_priority(task, capped(priority));
    }
    task->base_priority = capped(priority);
    rtos_leave(&call);
}

UBaseType_t uxTaskPriorityGet(TaskHandle_t task)
{
    const struct rtos_call call = rtos_enter(__func__);
    const UBaseType_t priority = task_or_self(&call, task)->priority;
    rtos_leave(&call);
    return priority;
}

eTaskState eTaskGetState(TaskHandle_t task)
{
    const struct rtos_call call = rtos_enter(__func__);
    const eTaskState state = !rtos_task_exists(task) ? eDeleted
                             : task == rtos_self()   ? eRunning
                             : task->is_suspended    ? eSuspended
                             : rtos_is_blocked(task) ? eBlocked
                                                     : eReady;
    rtos_leave(&call);
    return state;
}

char *pcTaskGetName(TaskHandle_t task)
{
    const struct rtos_call call = {__func__, false, false};
    return task_or_self(&call, task)->name;
}

UBaseType_t uxTaskGetStackHighWaterMark(TaskHandle_t task)
{
    const struct rtos_call call = {__func__, false, false};
    return task_or_self(&call, task)->stack_words;
}

TaskHandle_t xTaskGetHandle(const char *name)
{
    struct rtos_task *task = &rtos_idle_task;
    while (task != NULL && strcmp(task->name, name) != 0) {
        task = task->next;
    }
    return task;
}

TaskHandle_t xTaskGetCurrentTaskHandle(void)
{
    return rtos_has_started() ? rtos_self() : NULL;
}

TaskHandle_t xTaskGetIdleTaskHandle(void)
{
    return &rtos_idle_task;
}

UBaseType_t uxTaskGetNumberOfTasks(void)
{
    packsim_delay_us(1);
    UBaseType_t count = rtos_has_started() ? 1 : 0;
    for (const struct rtos_task *task = rtos_idle_task.next; task != NULL; task = task->next) {
        count++;
    }
    return count;
}
