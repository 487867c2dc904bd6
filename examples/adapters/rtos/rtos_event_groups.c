/* Event groups. The task that sets bits decides whose wait they meet, and clears them for it. */
#include <assert.h>

#include "rtos_kernel.h"

#define TARGET_GROUP_BYTES 24U
#define USABLE_BITS        0x00FFFFFFU

static_assert(sizeof(StaticEventGroup_t) >= sizeof(struct rtos_event_group),
              "an event group must fit its room");

EventGroupHandle_t xEventGroupCreateStatic(StaticEventGroup_t *room)
{
    struct rtos_event_group *group =
        (struct rtos_event_group *)rtos_allocate(room, sizeof *group, TARGET_GROUP_BYTES);
    if (group != NULL) {
        group->is_static = room != NULL;
    }
    return group;
}

static void require_bits(const struct rtos_call *call, const struct rtos_event_group *group,
                         EventBits_t bits)
{
    RTOS_REQUIRE(call, group != NULL, "with a handle of NULL");
    RTOS_REQUIRE(call, bits <= USABLE_BITS, "with bits above the lowest 24");
}

/* Its waiters see no bits. */
void vEventGroupDelete(EventGroupHandle_t group)
{
    struct rtos_call call = rtos_enter_task(__func__);
    require_bits(&call, group, 0);
    for (struct rtos_task *task = &rtos_idle_task; task != NULL; task = task->next) {
        if (task->channel == group) {
            task->flag_wait->is_met = true;
            rtos_wake(&call, task);
        }
    }
    if (!group->is_static) {
        vPortFree(group);
    }
    rtos_leave(&call);
}

uint32_t rtos_flags_offer(struct rtos_flag_wait *wait, uint32_t bits)
{
    const uint32_t found = bits & wait->bits;
    wait->is_met = wait->needs_all ? found == wait->bits : found != 0;
    wait->seen = wait->is_met ? bits : 0;
    return wait->is_met && wait->clears ? wait->bits : 0;
}

uint32_t rtos_flags_set(struct rtos_call *call, struct rtos_event_group *group, uint32_t bits)
{
    uint32_t to_clear = 0;
    group->bits |= bits;
    for (struct rtos_task *task = &rtos_idle_task; task != NULL; task = task->next) {
        if (task->channel == group && rtos_is_blocked(task)) {
            to_clear |= rtos_flags_offer(task->flag_wait, group->bits);
            rtos_wake(call, task->flag_wait->is_met ? task : NULL);
        }
    }
    group->bits &= ~to_clear;
    return group->bits;
}

static uint32_t look(struct rtos_event_group *group, struct rtos_flag_wait *wait)
{
    const uint32_t bits = group->bits;
    group->bits &= ~rtos_flags_offer(wait, bits);
    return bits;
}

uint32_t rtos_flags_wait(const struct rtos_call *call, struct rtos_event_group *group,
                         struct rtos_flag_wait *wait, TickType_t ticks)
{
    const uint32_t bits = look(group, wait);
    if (wait->is_met || ticks == 0) {
        return bits;
    }
    rtos_self()->flag_wait = wait;
    rtos_block(call, group, "event bits", rtos_deadline(ticks));
    return wait->is_met ? wait->seen : look(group, wait);
}

EventBits_t xEventGroupWaitBits(EventGroupHandle_t group, EventBits_t bits, BaseType_t clears,
                                BaseType_t needs_all, TickType_t ticks)
{
    const struct rtos_call call = rtos_enter_task(__func__);
    require_bits(&call, group, bits);
    RTOS_REQUIRE(&call, bits != 0, "with no bit to wait for");
    struct rtos_flag_wait wait = {bits, needs_all != pdFALSE, clears != pdFALSE, false, 0};
    const EventBits_t seen = rtos_flags_wait(&call, group, &wait, ticks);
    rtos_leave(&call);
    return seen;
}

EventBits_t xEventGroupSync(EventGroupHandle_t group, EventBits_t sets, EventBits_t awaits,
                            TickType_t ticks)
{
    struct rtos_call call = rtos_enter_task(__func__);
    require_bits(&call, group, sets | awaits);
    RTOS_REQUIRE(&call, awaits != 0, "with no bit to wait for");
    struct rtos_flag_wait wait = {awaits, true, true, false, 0};
    const uint32_t to_clear = rtos_flags_offer(&wait, group->bits | sets);
    rtos_flags_set(&call, group, sets);
    group->bits &= ~to_clear;
    const EventBits_t seen = wait.is_met ? wait.seen : rtos_flags_wait(&call, group, &wait, ticks);
    rtos_leave(&call);
    return seen;
}

/* The result is read after the tasks that were woken have had their turn. */
EventBits_t xEventGroupSetBits(EventGroupHandle_t group, EventBits_t bits)
{
    struct rtos_call call = rtos_enter_task(__func__);
    require_bits(&call, group, bits);
    rtos_flags_set(&call, group, bits);
    rtos_leave(&call);
    return group->bits;
}

static EventBits_t clear(struct rtos_call call, EventGroupHandle_t group, EventBits_t bits)
{
    require_bits(&call, group, bits);
    const EventBits_t before = group->bits;
    group->bits &= ~bits;
    rtos_leave(&call);
    return before;
}

EventBits_t xEventGroupClearBits(EventGroupHandle_t group, EventBits_t bits)
{
    return clear(rtos_enter_task(__func__), group, bits);
}

EventBits_t xEventGroupGetBits(EventGroupHandle_t group)
{
    return clear(rtos_enter(__func__), group, 0);
}

static void set_later(void *group, uint32_t bits)
{
    xEventGroupSetBits((EventGroupHandle_t)group, bits);
}

static void clear_later(void *group, uint32_t bits)
{
    xEventGroupClearBits((EventGroupHandle_t)group, bits);
}

BaseType_t xEventGroupSetBitsFromISR(EventGroupHandle_t group, EventBits_t bits, BaseType_t *woken)
{
    return xTimerPendFunctionCallFromISR(set_later, group, bits, woken);
}

BaseType_t xEventGroupClearBitsFromISR(EventGroupHandle_t group, EventBits_t bits)
{
    return xTimerPendFunctionCallFromISR(clear_later, group, bits, NULL);
}
