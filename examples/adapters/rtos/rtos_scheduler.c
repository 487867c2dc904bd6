/* The scheduler's state, the tick, and the one way in which a task blocks. No interrupt makes the
 * tick: it is read from the clock, so an idle RTOS costs nothing. */
#include <stdarg.h>
#include <stdio.h>

#include "rtos_kernel.h"

#define US_PER_S       1000000U
#define LONGEST_BOOT_S 60U

static struct {
    bool has_started;
    bool knows_first_tick;
    uint64_t first_tick;
    uint64_t tick_offset; /* the clock's ticks less the scheduler's, modulo 2^64 */
    uint32_t n_suspensions;
    uint64_t suspended_tick;
    uint32_t n_critical_sections;
    uint64_t n_waits;
} kernel;

static uint64_t clock_ticks(void)
{
    return packsim_uptime_us() * configTICK_RATE_HZ / US_PER_S;
}

static uint64_t uptime_us_at(uint64_t tick)
{
    return ((tick + kernel.tick_offset) * US_PER_S + configTICK_RATE_HZ - 1) / configTICK_RATE_HZ;
}

/* The count when the scheduler starts. A clock that is far from 0 at the first call has been set by
 * the scenario's uptime, and the count then follows it, so that its wrap can be tested. */
static uint64_t first_tick(void)
{
    if (!kernel.knows_first_tick) {
        const uint64_t ticks = clock_ticks();
        const bool has_uptime = ticks > LONGEST_BOOT_S * (uint64_t)configTICK_RATE_HZ;
        kernel.first_tick = configINITIAL_TICK_COUNT + (has_uptime ? ticks : 0);
        kernel.knows_first_tick = true;
    }
    return kernel.first_tick;
}

void rtos_fail(const char *format, ...)
{
    char reason[400];
    va_list args;
    va_start(args, format);
    vsnprintf(reason, sizeof reason, format, args);
    va_end(args);
    packsim_fail(reason);
}

void rtos_refuse(const struct rtos_call *call, const char *what)
{
    rtos_fail("it called %s %s", call->function, what);
}

struct rtos_call rtos_enter(const char *function)
{
    const struct rtos_call call = {function, packsim_interrupts_mask(true), false};
    return call;
}

struct rtos_call rtos_enter_task(const char *function)
{
    const struct rtos_call call = rtos_enter(function);
    RTOS_REQUIRE(&call, !packsim_in_handler(), "where only the FromISR calls are allowed");
    return call;
}

void rtos_leave(const struct rtos_call *call)
{
    packsim_interrupts_mask(call->was_masked);
}

void rtos_leave_isr(const struct rtos_call *call, BaseType_t *woken)
{
    if (woken != NULL && call->woke_urgent) {
        *woken = pdTRUE;
    }
    rtos_leave(call);
}

void rtos_allow_switch(void)
{
    if (!configUSE_PREEMPTION && kernel.n_suspensions == 0) {
        packsim_threads_lock(false);
    }
}

void rtos_forbid_switch(void)
{
    if (!configUSE_PREEMPTION && rtos_self() != &rtos_idle_task) {
        packsim_threads_lock(true);
    }
}

void vPortYield(void)
{
    packsim_thread_yield();
    rtos_allow_switch();
    rtos_forbid_switch();
}

void vPortEnterCritical(void)
{
    rtos_enter_task("taskENTER_CRITICAL");
    kernel.n_critical_sections++;
}

void vPortExitCritical(void)
{
    const struct rtos_call call = {"taskEXIT_CRITICAL", false, false};
    RTOS_REQUIRE(&call, kernel.n_critical_sections > 0, "outside a critical section");
    packsim_interrupts_mask(--kernel.n_critical_sections > 0);
}

bool rtos_has_started(void)
{
    return kernel.has_started;
}

/* The count stands still while the scheduler is suspended, and catches up afterwards. */
uint64_t rtos_now(void)
{
    const uint64_t tick = clock_ticks() - kernel.tick_offset;
    return !kernel.has_started        ? first_tick()
           : kernel.n_suspensions > 0 ? kernel.suspended_tick
                                      : tick;
}

uint64_t rtos_deadline(TickType_t ticks)
{
    return ticks == 0 ? 0 : ticks == portMAX_DELAY ? RTOS_NEVER : rtos_now() + ticks;
}

TickType_t xTaskGetTickCount(void)
{
    return (TickType_t)rtos_now();
}

TickType_t xTaskGetTickCountFromISR(void)
{
    return (TickType_t)rtos_now();
}

bool rtos_block(const struct rtos_call *call, const void *channel, const char *what,
                uint64_t until_tick)
{
    if (until_tick == 0 || (until_tick != RTOS_NEVER && until_tick <= rtos_now())) {
        return false;
    }
    struct rtos_task *self = rtos_self();
    RTOS_REQUIRE(call, kernel.has_started, "and would block before the scheduler has started");
    RTOS_REQUIRE(call, self != &rtos_idle_task, "and would block, which the idle hook must not");
    RTOS_REQUIRE(call, !call->was_masked, "and would block inside a critical section");
    RTOS_REQUIRE(call, kernel.n_suspensions == 0, "and would block with the scheduler suspended");
    self->channel = channel;
    self->until_tick = until_tick;
    self->wait_number = kernel.n_waits++;
    self->was_aborted = false;
    const uint64_t until_us = until_tick == RTOS_NEVER ? PACKSIM_FOREVER : uptime_us_at(until_tick);
    rtos_allow_switch();
    /* packsim_thread_block unmasks interrupts while it waits, so no wake is lost. */
    while (self->channel != NULL && packsim_thread_block(what, until_us)) {
    }
    rtos_forbid_switch();
    const bool was_woken = self->channel == NULL && !self->was_aborted;
    self->channel = NULL;
    return was_woken;
}

/* A task whose time is up is ready, though it may not have had the processor yet. */
bool rtos_is_blocked(const struct rtos_task *task)
{
    return task->channel != NULL &&
           (task->until_tick == RTOS_NEVER || task->until_tick > rtos_now());
}

struct rtos_task *rtos_first_waiter(const void *channel)
{
    struct rtos_task *first = NULL;
    for (struct rtos_task *task = &rtos_idle_task; task != NULL; task = task->next) {
        if (task->channel == channel && rtos_is_blocked(task) &&
            (first == NULL || task->priority > first->priority ||
             (task->priority == first->priority && task->wait_number < first->wait_number))) {
            first = task;
        }
    }
    return first;
}

void rtos_wake(struct rtos_call *call, struct rtos_task *task)
{
    if (task != NULL) {
        task->channel = NULL;
        call->woke_urgent = call->woke_urgent || task->priority > rtos_self()->priority;
        packsim_thread_wake(task->thread);
    }
}

static void delay_until(const struct rtos_call *call, uint64_t until_tick)
{
    rtos_block(call, rtos_self(), "the end of a delay", until_tick);
}

void vTaskDelay(TickType_t ticks)
{
    const struct rtos_call call = rtos_enter_task(__func__);
    if (ticks > 0) {
        delay_until(&call, rtos_now() + ticks);
    }
    rtos_leave(&call);
    if (ticks == 0) {
        vPortYield();
    }
}

BaseType_t xTaskDelayUntil(TickType_t *last_wake, TickType_t period)
{
    const struct rtos_call call = rtos_enter_task(__func__);
    RTOS_REQUIRE(&call, period > 0, "with a period of 0 ticks");
    const uint64_t now = rtos_now();
    const TickType_t passed = (TickType_t)now - *last_wake;
    *last_wake += period;
    if (passed < period) {
        delay_until(&call, now + (period - passed));
    }
    rtos_leave(&call);
    if (passed >= period) {
        vPortYield();
    }
    return passed < period;
}

BaseType_t xTaskAbortDelay(TaskHandle_t task)
{
    struct rtos_call call = rtos_enter_task(__func__);
    RTOS_REQUIRE(&call, rtos_task_exists(task), "for a task that does not exist");
    const bool is_blocked = rtos_is_blocked(task);
    if (is_blocked) {
        task->was_aborted = true;
        rtos_wake(&call, task);
    }
    rtos_leave(&call);
    return is_blocked;
}

void vTaskSuspendAll(void)
{
    const struct rtos_call call = rtos_enter_task(__func__);
    kernel.suspended_tick = rtos_now();
    kernel.n_suspensions++;
    packsim_threads_lock(true);
    rtos_leave(&call);
}

BaseType_t xTaskResumeAll(void)
{
    const struct rtos_call call = rtos_enter_task(__func__);
    RTOS_REQUIRE(&call, kernel.n_suspensions > 0, "without vTaskSuspendAll");
    bool switches = false;
    if (--kernel.n_suspensions == 0) {
        const uint32_t own_priority = rtos_self()->priority;
        for (const struct rtos_task *task = &rtos_idle_task; task != NULL; task = task->next) {
            switches = switches || (task->priority > own_priority && !task->is_suspended &&
                                    !rtos_is_blocked(task));
        }
        packsim_threads_lock(!configUSE_PREEMPTION && rtos_self() != &rtos_idle_task);
    }
    rtos_leave(&call);
    return configUSE_PREEMPTION && switches && kernel.has_started;
}

BaseType_t xTaskGetSchedulerState(void)
{
    packsim_delay_us(1);
    return !kernel.has_started        ? taskSCHEDULER_NOT_STARTED
           : kernel.n_suspensions > 0 ? taskSCHEDULER_SUSPENDED
                                      : taskSCHEDULER_RUNNING;
}

#if configUSE_TICK_HOOK
static void on_tick(void *timer)
{
    const uint64_t next_us = uptime_us_at(clock_ticks() - kernel.tick_offset + 1);
    const uint64_t now_us = packsim_uptime_us();
    packsim_timer_start(*(uint32_t *)timer, next_us > now_us ? (uint32_t)(next_us - now_us) : 0, 0);
    vApplicationTickHook();
}

static void start_tick_hook(void)
{
    static uint32_t timer;
    timer = packsim_timer_create(on_tick, &timer);
    packsim_timer_start(timer, US_PER_S / configTICK_RATE_HZ, 0);
}
#endif

#ifndef xPortSysTickHandler
void xPortSysTickHandler(void)
{
}
#endif

/* The first tick begins on a tick of the clock, so that time slices and timeouts coincide. */
static void start_ticks(void)
{
    const uint32_t tick_us = US_PER_S / configTICK_RATE_HZ;
    packsim_delay_us(tick_us - (uint32_t)(packsim_uptime_us() % tick_us));
#if configUSE_TICK_HOOK
    start_tick_hook();
#endif
    const uint64_t first = first_tick();
    kernel.tick_offset = clock_ticks() - first;
    packsim_threads_set_slice(configUSE_PREEMPTION && configUSE_TIME_SLICING ? tick_us : 0);
}

/* The caller goes on as the idle task. */
void vTaskStartScheduler(void)
{
    const struct rtos_call call = rtos_enter_task(__func__);
    RTOS_REQUIRE(&call, !kernel.has_started, "a second time");
    rtos_start_timer_task();
    start_ticks();
    kernel.has_started = true;
    kernel.n_critical_sections = 0;
    rtos_start_tasks();
    packsim_thread_yield();
    packsim_interrupts_mask(false);
    for (;;) {
#if configUSE_IDLE_HOOK
        vApplicationIdleHook();
        packsim_thread_yield();
        packsim_interrupt_wait(US_PER_S / configTICK_RATE_HZ);
#else
        packsim_thread_block(NULL, PACKSIM_FOREVER);
#endif
    }
}
