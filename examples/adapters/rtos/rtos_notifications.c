/* Task notifications. A task that waits for one is blocked on its address. */
#include "rtos_kernel.h"

static struct rtos_notification *find(const struct rtos_call *call, TaskHandle_t task,
                                      UBaseType_t index)
{
    RTOS_REQUIRE(call, rtos_task_exists(task), "for a task that does not exist");
    RTOS_REQUIRE(call, index < configTASK_NOTIFICATION_ARRAY_ENTRIES,
                 "with an index past configTASK_NOTIFICATION_ARRAY_ENTRIES");
    return &task->notifications[index];
}

static bool notify(struct rtos_call *call, struct rtos_notification *notification, uint32_t value,
                   eNotifyAction action, uint32_t *before)
{
    if (before != NULL) {
        *before = notification->value;
    }
    if (action == eSetValueWithoutOverwrite && notification->is_pending) {
        return false;
    }
    notification->value = action == eNoAction    ? notification->value
                          : action == eSetBits   ? notification->value | value
                          : action == eIncrement ? notification->value + 1
                                                 : value;
    notification->is_pending = true;
    rtos_wake(call, rtos_first_waiter(notification));
    return true;
}

BaseType_t xTaskNotifyAndQueryIndexed(TaskHandle_t task, UBaseType_t index, uint32_t value,
                                      eNotifyAction action, uint32_t *before)
{
    struct rtos_call call = rtos_enter_task("xTaskNotify");
    const bool done = notify(&call, find(&call, task, index), value, action, before);
    rtos_leave(&call);
    return done;
}

BaseType_t xTaskNotifyAndQueryIndexedFromISR(TaskHandle_t task, UBaseType_t index, uint32_t value,
                                             eNotifyAction action, uint32_t *before,
                                             BaseType_t *woken)
{
    struct rtos_call call = rtos_enter("xTaskNotifyFromISR");
    const bool done = notify(&call, find(&call, task, index), value, action, before);
    rtos_leave_isr(&call, woken);
    return done;
}

BaseType_t xTaskNotifyWaitIndexed(UBaseType_t index, uint32_t clear_on_entry,
                                  uint32_t clear_on_exit, uint32_t *value, TickType_t ticks)
{
    const struct rtos_call call = rtos_enter_task("xTaskNotifyWait");
    struct rtos_notification *notification = find(&call, rtos_self(), index);
    if (!notification->is_pending) {
        notification->value &= ~clear_on_entry;
        rtos_block(&call, notification, "a notification", rtos_deadline(ticks));
    }
    if (value != NULL) {
        *value = notification->value;
    }
    const bool came = notification->is_pending;
    notification->value &= came ? ~clear_on_exit : UINT32_MAX;
    notification->is_pending = false;
    rtos_leave(&call);
    return came;
}

uint32_t ulTaskNotifyTakeIndexed(UBaseType_t index, BaseType_t clears, TickType_t ticks)
{
    const struct rtos_call call = rtos_enter_task("ulTaskNotifyTake");
    struct rtos_notification *notification = find(&call, rtos_self(), index);
    if (notification->value == 0) {
        notification->is_pending = false;
        rtos_block(&call, notification, "a notification", rtos_deadline(ticks));
    }
    const uint32_t value = notification->value;
    notification->value = clears || value == 0 ? 0 : value - 1;
    notification->is_pending = false;
    rtos_leave(&call);
    return value;
}

BaseType_t xTaskNotifyStateClearIndexed(TaskHandle_t task, UBaseType_t index)
{
    const struct rtos_call call = rtos_enter_task("xTaskNotifyStateClear");
    struct rtos_notification *notification = find(&call, task != NULL ? task : rtos_self(), index);
    const bool was_pending = notification->is_pending;
    notification->is_pending = false;
    rtos_leave(&call);
    return was_pending;
}

uint32_t ulTaskNotifyValueClearIndexed(TaskHandle_t task, UBaseType_t index, uint32_t bits)
{
    const struct rtos_call call = rtos_enter_task("ulTaskNotifyValueClear");
    struct rtos_notification *notification = find(&call, task != NULL ? task : rtos_self(), index);
    const uint32_t before = notification->value;
    notification->value &= ~bits;
    rtos_leave(&call);
    return before;
}
