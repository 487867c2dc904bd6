/* CMSIS-RTOS2: thread flags, which are a task's first notification value, and event flags. */
#include "cmsis_common.h"

static bool are_flags(uint32_t flags)
{
    return (flags & osFlagsError) == 0;
}

static struct rtos_flag_wait wait_for(uint32_t flags, uint32_t options)
{
    const struct rtos_flag_wait wait = {flags, (options & osFlagsWaitAll) != 0,
                                        (options & osFlagsNoClear) == 0, false, 0};
    return wait;
}

static uint32_t result_of(const struct rtos_flag_wait *wait, uint32_t ticks)
{
    return wait->is_met ? wait->seen : (uint32_t)cmsis_status(false, ticks);
}

/* A more urgent thread has taken its flags by the time that this returns. */
uint32_t osThreadFlagsSet(osThreadId_t thread, uint32_t flags)
{
    TaskHandle_t task = (TaskHandle_t)thread;
    if (!rtos_task_exists(task) || !are_flags(flags)) {
        return osFlagsErrorParameter;
    }
    xTaskNotifyFromISR(task, flags, eSetBits, NULL);
    return rtos_task_exists(task) ? task->notifications[0].value : 0;
}

uint32_t osThreadFlagsClear(uint32_t flags)
{
    return REFUSED_IN_HANDLER() ? osFlagsErrorISR
           : are_flags(flags)   ? ulTaskNotifyValueClear(NULL, flags)
                                : osFlagsErrorParameter;
}

uint32_t osThreadFlagsGet(void)
{
    return REFUSED_IN_HANDLER() ? 0 : ulTaskNotifyValueClear(NULL, 0);
}

uint32_t osThreadFlagsWait(uint32_t flags, uint32_t options, uint32_t ticks)
{
    if (REFUSED_IN_HANDLER() || !are_flags(flags)) {
        return packsim_in_handler() ? osFlagsErrorISR : osFlagsErrorParameter;
    }
    const struct rtos_call call = rtos_enter(__func__);
    struct rtos_notification *own = &rtos_self()->notifications[0];
    struct rtos_flag_wait wait = wait_for(flags, options);
    const uint64_t until_tick = rtos_deadline(ticks);
    do {
        own->value &= ~rtos_flags_offer(&wait, own->value);
    } while (!wait.is_met && rtos_block(&call, own, "thread flags", until_tick));
    own->is_pending = false;
    rtos_leave(&call);
    return result_of(&wait, ticks);
}

osEventFlagsId_t osEventFlagsNew(const osEventFlagsAttr_t *attributes)
{
    if (REFUSED_IN_HANDLER() || !cmsis_attributes_suit(&attributes, sizeof(StaticEventGroup_t))) {
        return NULL;
    }
    EventGroupHandle_t group = xEventGroupCreateStatic((StaticEventGroup_t *)attributes->cb_mem);
    if (group != NULL) {
        group->name = attributes->name;
    }
    return group;
}

const char *osEventFlagsGetName(osEventFlagsId_t group)
{
    return group != NULL ? ((EventGroupHandle_t)group)->name : NULL;
}

uint32_t osEventFlagsSet(osEventFlagsId_t group, uint32_t flags)
{
    if (group == NULL || !are_flags(flags)) {
        return osFlagsErrorParameter;
    }
    struct rtos_call call = rtos_enter(__func__);
    const uint32_t left = rtos_flags_set(&call, (EventGroupHandle_t)group, flags);
    rtos_leave(&call);
    return left;
}

uint32_t osEventFlagsClear(osEventFlagsId_t group, uint32_t flags)
{
    if (group == NULL || !are_flags(flags)) {
        return osFlagsErrorParameter;
    }
    const struct rtos_call call = rtos_enter(__func__);
    const uint32_t before = ((EventGroupHandle_t)group)->bits;
    ((EventGroupHandle_t)group)->bits &= ~flags;
    rtos_leave(&call);
    return before;
}

uint32_t osEventFlagsGet(osEventFlagsId_t group)
{
    return group != NULL ? osEventFlagsClear(group, 0) : 0;
}

uint32_t osEventFlagsWait(osEventFlagsId_t group, uint32_t flags, uint32_t options, uint32_t ticks)
{
    if (group == NULL || !are_flags(flags) || (ticks > 0 && REFUSED_IN_HANDLER())) {
        return osFlagsErrorParameter;
    }
    const struct rtos_call call = rtos_enter(__func__);
    struct rtos_flag_wait wait = wait_for(flags, options);
    rtos_flags_wait(&call, (EventGroupHandle_t)group, &wait, ticks);
    rtos_leave(&call);
    return wait.is_met && wait.seen == 0 ? osFlagsErrorResource : result_of(&wait, ticks);
}

osStatus_t osEventFlagsDelete(osEventFlagsId_t group)
{
    const osStatus_t status = cmsis_check(__func__, group);
    if (status == osOK) {
        vEventGroupDelete((EventGroupHandle_t)group);
    }
    return status;
}
