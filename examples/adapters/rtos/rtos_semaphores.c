/* Semaphores and mutexes. Priority inheritance is FreeRTOS's simple kind: it is not passed along a
 * chain of holders, and lasts until the holder has given all its mutexes. */
#include <stdio.h>

#include "rtos_kernel.h"

SemaphoreHandle_t xSemaphoreCreateCountingStatic(UBaseType_t most, UBaseType_t initial,
                                                 StaticSemaphore_t *room)
{
    const struct rtos_call call = {"xSemaphoreCreateCounting", false, false};
    RTOS_REQUIRE(&call, most > 0 && initial <= most, "with a maximum of 0, or a count above it");
    struct rtos_queue *semaphore = xQueueCreateStatic(most, 0, NULL, room);
    if (semaphore != NULL) {
        semaphore->count = initial;
    }
    return semaphore;
}

SemaphoreHandle_t xSemaphoreCreateMutexStatic(StaticSemaphore_t *room)
{
    struct rtos_queue *mutex = xSemaphoreCreateCountingStatic(1, 1, room);
    if (mutex != NULL) {
        mutex->is_mutex = true;
    }
    return mutex;
}

/* A mutex stays taken if its holder is deleted. */
static struct rtos_task *live_holder(const struct rtos_queue *mutex)
{
    return rtos_task_exists(mutex->holder) ? mutex->holder : NULL;
}

/* The task that this one waits for without a timeout, or NULL. */
static const struct rtos_task *blocker_of(const struct rtos_task *task)
{
    const bool is_stuck =
        task->awaited_mutex != NULL && task->channel != NULL && task->until_tick == RTOS_NEVER;
    return is_stuck ? live_holder(task->awaited_mutex) : NULL;
}

static void fail_on_deadlock(const struct rtos_task *self, const struct rtos_queue *mutex)
{
    char chain[300] = "";
    size_t len = 0;
    const struct rtos_task *task = live_holder(mutex);
    for (; task != NULL && task != self; task = blocker_of(task)) {
        if (len < sizeof chain) {
            len += (size_t)snprintf(chain + len, sizeof chain - len,
                                    "\"%s\", which waits for one held by ", task->name);
        }
    }
    if (task == self) {
        rtos_fail("deadlock: task \"%s\" waits for a mutex held by %s\"%s\"", self->name, chain,
                  self->name);
    }
}

/* After a waiter gave up, the holder keeps only what the other waiters lend it. */
static void take_back_priority(const struct rtos_queue *mutex)
{
    struct rtos_task *holder = live_holder(mutex);
    const struct rtos_task *waiter = rtos_first_waiter(&mutex->count);
    if (holder != NULL && holder->n_mutexes == 1) {
        const bool lends = waiter != NULL && waiter->priority > holder->base_priority;
        rtos_set_running_priority(holder, lends ? waiter->priority : holder->base_priority);
    }
}

static void await_mutex(const struct rtos_call *call, struct rtos_queue *mutex, TickType_t ticks)
{
    struct rtos_task *self = rtos_self();
    const uint64_t until_tick = rtos_deadline(ticks);
    self->awaited_mutex = mutex;
    do {
        struct rtos_task *holder = live_holder(mutex);
        if (until_tick == RTOS_NEVER) {
            fail_on_deadlock(self, mutex);
        }
        if (holder != NULL && holder->priority < self->priority) {
            rtos_set_running_priority(holder, self->priority);
        }
    } while (rtos_block(call, &mutex->count, "a mutex", until_tick) && mutex->count == 0);
    self->awaited_mutex = NULL;
    if (mutex->count == 0) {
        take_back_priority(mutex);
    }
}

static bool take(struct rtos_call *call, struct rtos_queue *semaphore, TickType_t ticks)
{
    if (semaphore == NULL || !semaphore->is_mutex) {
        return rtos_queue_get(call, semaphore, NULL, true, ticks);
    }
    if (semaphore->count == 0 && ticks > 0) {
        await_mutex(call, semaphore, ticks);
    }
    if (semaphore->count == 0) {
        return false;
    }
    semaphore->count = 0;
    semaphore->depth = 1;
    semaphore->holder = rtos_self();
    semaphore->holder->n_mutexes++;
    return true;
}

static bool give(struct rtos_call *call, struct rtos_queue *semaphore)
{
    struct rtos_task *holder = semaphore != NULL ? semaphore->holder : NULL;
    if (holder != NULL) {
        RTOS_REQUIRE(call, holder == rtos_self(), "for a mutex that another task holds");
        semaphore->holder = NULL;
        if (--holder->n_mutexes == 0) {
            rtos_set_running_priority(holder, holder->base_priority);
        }
    }
    return rtos_queue_put(call, semaphore, NULL, RTOS_BACK, 0);
}

BaseType_t xSemaphoreTake(SemaphoreHandle_t semaphore, TickType_t ticks)
{
    struct rtos_call call = rtos_enter_task(__func__);
    const bool taken = take(&call, semaphore, ticks);
    rtos_leave(&call);
    return taken;
}

BaseType_t xSemaphoreGive(SemaphoreHandle_t semaphore)
{
    struct rtos_call call = rtos_enter_task(__func__);
    const bool given = give(&call, semaphore);
    rtos_leave(&call);
    return given;
}

static bool holds(const struct rtos_call *call, const struct rtos_queue *mutex)
{
    RTOS_REQUIRE(call, mutex != NULL && mutex->is_mutex, "for what is not a mutex");
    return mutex->holder == rtos_self();
}

BaseType_t xSemaphoreTakeRecursive(SemaphoreHandle_t mutex, TickType_t ticks)
{
    struct rtos_call call = rtos_enter_task(__func__);
    const bool is_held = holds(&call, mutex);
    mutex->depth += is_held;
    const bool taken = is_held || take(&call, mutex, ticks);
    rtos_leave(&call);
    return taken;
}

BaseType_t xSemaphoreGiveRecursive(SemaphoreHandle_t mutex)
{
    struct rtos_call call = rtos_enter_task(__func__);
    const bool is_held = holds(&call, mutex);
    if (is_held && --mutex->depth == 0) {
        give(&call, mutex);
    }
    rtos_leave(&call);
    return is_held;
}

BaseType_t xSemaphoreTakeFromISR(SemaphoreHandle_t semaphore, BaseType_t *woken)
{
    return xQueueReceiveFromISR(semaphore, NULL, woken);
}

BaseType_t xSemaphoreGiveFromISR(SemaphoreHandle_t semaphore, BaseType_t *woken)
{
    struct rtos_call call = rtos_enter(__func__);
    RTOS_REQUIRE(&call, semaphore == NULL || semaphore->holder == NULL,
                 "for a mutex that a task holds");
    const bool given = give(&call, semaphore);
    rtos_leave_isr(&call, woken);
    return given;
}

TaskHandle_t xSemaphoreGetMutexHolder(SemaphoreHandle_t mutex)
{
    packsim_delay_us(1);
    return mutex->holder;
}
