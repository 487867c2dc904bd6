/* Software timers, and the task that takes their commands and runs their callbacks. */
#include <assert.h>

#include "rtos_kernel.h"

#define TARGET_TIMER_BYTES 40U

static_assert(sizeof(StaticTimer_t) >= sizeof(struct rtos_timer), "a timer must fit its room");

/* Every command is a function for the timer task to call. */
struct command {
    PendedFunction_t function;
    void *pointer;
    uint32_t number;
};

static struct command command_storage[configTIMER_QUEUE_LENGTH];
static struct rtos_queue commands = {.name = "timer commands",
                                     .storage = (uint8_t *)command_storage,
                                     .length = configTIMER_QUEUE_LENGTH,
                                     .item_size = sizeof(struct command)};
static struct rtos_timer *active_timers;
static TaskHandle_t timer_task;

void rtos_timer_set(struct rtos_call *call, struct rtos_timer *timer, uint64_t expiry_tick)
{
    struct rtos_timer **link = &active_timers;
    if (timer->is_active) {
        while (*link != timer) {
            link = &(*link)->next;
        }
        *link = timer->next;
    }
    timer->is_active = expiry_tick != RTOS_NEVER;
    if (timer->is_active) {
        link = &active_timers;
        while (*link != NULL && (*link)->expiry_tick <= expiry_tick) {
            link = &(*link)->next;
        }
        timer->expiry_tick = expiry_tick;
        timer->next = *link;
        *link = timer;
    }
    rtos_wake(call, rtos_first_waiter(&commands.count));
}

void rtos_timer_delete(struct rtos_call *call, struct rtos_timer *timer)
{
    rtos_timer_set(call, timer, RTOS_NEVER);
    if (!timer->is_static) {
        vPortFree(timer);
    }
}

static void call_back(void *pointer, uint32_t unused)
{
    struct rtos_timer *timer = (struct rtos_timer *)pointer;
    (void)unused;
    if (timer->plain_callback != NULL) {
        timer->plain_callback(timer->id);
    } else {
        timer->callback(timer);
    }
}

/* Commands go first, so that a timer which was stopped in time does not fire. */
static struct command next_work(void)
{
    struct rtos_call call = rtos_enter("the timer task");
    struct command work = {call_back, NULL, 0};
    while (!rtos_queue_get(&call, &commands, &work, true, 0)) {
        struct rtos_timer *timer = active_timers;
        if (timer != NULL && timer->expiry_tick <= rtos_now()) {
            rtos_timer_set(&call, timer,
                           timer->reloads ? timer->expiry_tick + timer->period : RTOS_NEVER);
            work.pointer = timer;
            break;
        }
        rtos_block(&call, &commands.count, NULL, timer != NULL ? timer->expiry_tick : RTOS_NEVER);
    }
    rtos_leave(&call);
    return work;
}

static void run_timer_task(void *unused)
{
    (void)unused;
#if configUSE_DAEMON_TASK_STARTUP_HOOK
    vApplicationDaemonTaskStartupHook();
#endif
    for (;;) {
        const struct command work = next_work();
        work.function(work.pointer, work.number);
    }
}

void rtos_start_timer_task(void)
{
    static StaticTask_t room;
    static StackType_t stack;
    if (configUSE_TIMERS) {
        timer_task = xTaskCreateStatic(run_timer_task, "Tmr Svc", configTIMER_TASK_STACK_DEPTH,
                                       NULL, configTIMER_TASK_PRIORITY, &stack, &room);
    }
}

TaskHandle_t xTimerGetTimerDaemonTaskHandle(void)
{
    return timer_task;
}

TimerHandle_t xTimerCreateStatic(const char *name, TickType_t period, BaseType_t reloads, void *id,
                                 TimerCallbackFunction_t callback, StaticTimer_t *room)
{
    const struct rtos_call call = rtos_enter_task("xTimerCreate");
    RTOS_REQUIRE(&call, configUSE_TIMERS, "but configUSE_TIMERS is not 1");
    RTOS_REQUIRE(&call, period > 0, "with a period of 0 ticks");
    struct rtos_timer *timer =
        (struct rtos_timer *)rtos_allocate(room, sizeof *timer, TARGET_TIMER_BYTES);
    if (timer != NULL) {
        timer->name = name;
        timer->id = id;
        timer->callback = callback;
        timer->period = period;
        timer->reloads = reloads != pdFALSE;
        timer->is_static = room != NULL;
    }
    rtos_leave(&call);
    return timer;
}

/* The period counts from when the command was sent. */
static void do_start(void *timer, uint32_t sent_tick)
{
    struct rtos_call call = rtos_enter("xTimerStart");
    const uint64_t now = rtos_now();
    const uint64_t start_tick = now - (TickType_t)((TickType_t)now - sent_tick);
    rtos_timer_set(&call, (TimerHandle_t)timer, start_tick + ((TimerHandle_t)timer)->period);
    rtos_leave(&call);
}

static void do_change_period(void *timer, uint32_t period)
{
    struct rtos_call call = rtos_enter("xTimerChangePeriod");
    RTOS_REQUIRE(&call, period > 0, "with a period of 0 ticks");
    ((TimerHandle_t)timer)->period = period;
    rtos_timer_set(&call, (TimerHandle_t)timer, rtos_now() + period);
    rtos_leave(&call);
}

static void do_stop(void *timer, uint32_t deletes)
{
    struct rtos_call call = rtos_enter("xTimerStop");
    if (deletes != 0) {
        rtos_timer_delete(&call, (TimerHandle_t)timer);
    } else {
        rtos_timer_set(&call, (TimerHandle_t)timer, RTOS_NEVER);
    }
    rtos_leave(&call);
}

/* Nothing blocks before the scheduler runs. */
static BaseType_t send(struct rtos_call call, PendedFunction_t function, void *pointer,
                       uint32_t number, TickType_t ticks, BaseType_t *woken)
{
    const struct command command = {function, pointer, number};
    RTOS_REQUIRE(&call, configUSE_TIMERS, "but configUSE_TIMERS is not 1");
    const bool may_block = xTaskGetSchedulerState() == taskSCHEDULER_RUNNING;
    const bool sent = rtos_queue_put(&call, &commands, &command, RTOS_BACK, may_block ? ticks : 0);
    rtos_leave_isr(&call, woken);
    return sent;
}

static BaseType_t send_for(struct rtos_call call, PendedFunction_t function, TimerHandle_t timer,
                           uint32_t number, TickType_t ticks, BaseType_t *woken)
{
    RTOS_REQUIRE(&call, timer != NULL, "with a handle of NULL");
    return send(call, function, timer, number, ticks, woken);
}

BaseType_t xTimerStart(TimerHandle_t timer, TickType_t ticks)
{
    const TickType_t now = xTaskGetTickCount();
    return send_for(rtos_enter_task(__func__), do_start, timer, now, ticks, NULL);
}

BaseType_t xTimerStop(TimerHandle_t timer, TickType_t ticks)
{
    return send_for(rtos_enter_task(__func__), do_stop, timer, false, ticks, NULL);
}

BaseType_t xTimerChangePeriod(TimerHandle_t timer, TickType_t period, TickType_t ticks)
{
    return send_for(rtos_enter_task(__func__), do_change_period, timer, period, ticks, NULL);
}

BaseType_t xTimerDelete(TimerHandle_t timer, TickType_t ticks)
{
    return send_for(rtos_enter_task(__func__), do_stop, timer, true, ticks, NULL);
}

BaseType_t xTimerPendFunctionCall(PendedFunction_t function, void *pointer, uint32_t number,
                                  TickType_t ticks)
{
    return send(rtos_enter_task(__func__), function, pointer, number, ticks, NULL);
}

BaseType_t xTimerStartFromISR(TimerHandle_t timer, BaseType_t *woken)
{
    const TickType_t now = xTaskGetTickCount();
    return send_for(rtos_enter(__func__), do_start, timer, now, 0, woken);
}

BaseType_t xTimerStopFromISR(TimerHandle_t timer, BaseType_t *woken)
{
    return send_for(rtos_enter(__func__), do_stop, timer, false, 0, woken);
}

BaseType_t xTimerChangePeriodFromISR(TimerHandle_t timer, TickType_t period, BaseType_t *woken)
{
    return send_for(rtos_enter(__func__), do_change_period, timer, period, 0, woken);
}

BaseType_t xTimerPendFunctionCallFromISR(PendedFunction_t function, void *pointer, uint32_t number,
                                         BaseType_t *woken)
{
    return send(rtos_enter(__func__), function, pointer, number, 0, woken);
}

BaseType_t xTimerIsTimerActive(TimerHandle_t timer)
{
    packsim_delay_us(1);
    return timer->is_active;
}

TickType_t xTimerGetPeriod(TimerHandle_t timer)
{
    return timer->period;
}

TickType_t xTimerGetExpiryTime(TimerHandle_t timer)
{
    return (TickType_t)timer->expiry_tick;
}

const char *pcTimerGetName(TimerHandle_t timer)
{
    return timer->name;
}

void *pvTimerGetTimerID(TimerHandle_t timer)
{
    return timer->id;
}

void vTimerSetTimerID(TimerHandle_t timer, void *id)
{
    timer->id = id;
}

void vTimerSetReloadMode(TimerHandle_t timer, BaseType_t reloads)
{
    timer->reloads = reloads != pdFALSE;
}

BaseType_t xTimerGetReloadMode(TimerHandle_t timer)
{
    return timer->reloads;
}
