/* Queues. A task that is woken tries again, so a more urgent one may take the item first. */
#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "rtos_kernel.h"

#define TARGET_QUEUE_BYTES 72U

static_assert(sizeof(StaticQueue_t) >= sizeof(struct rtos_queue), "a queue must fit its room");

QueueHandle_t xQueueCreateStatic(UBaseType_t length, UBaseType_t item_size, uint8_t *storage,
                                 StaticQueue_t *room)
{
    const struct rtos_call call = rtos_enter_task("xQueueCreate");
    const size_t bytes = (size_t)length * item_size;
    RTOS_REQUIRE(&call, length > 0, "with a length of 0");
    RTOS_REQUIRE(&call, room == NULL || storage != NULL || bytes == 0, "without storage");
    struct rtos_queue *queue = (struct rtos_queue *)rtos_allocate(
        room, sizeof *queue + (room == NULL ? bytes : 0), TARGET_QUEUE_BYTES + bytes);
    if (queue != NULL) {
        queue->storage = room != NULL ? storage : (uint8_t *)(queue + 1);
        queue->length = length;
        queue->item_size = item_size;
        queue->is_static = room != NULL;
    }
    rtos_leave(&call);
    return queue;
}

QueueHandle_t xQueueCreate(UBaseType_t length, UBaseType_t item_size)
{
    return xQueueCreateStatic(length, item_size, NULL, NULL);
}

static void require_queue(const struct rtos_call *call, const struct rtos_queue *queue)
{
    RTOS_REQUIRE(call, queue != NULL, "with a handle of NULL");
}

void vQueueDelete(QueueHandle_t queue)
{
    const struct rtos_call call = rtos_enter_task(__func__);
    require_queue(&call, queue);
    RTOS_REQUIRE(&call,
                 rtos_first_waiter(&queue->count) == NULL &&
                     rtos_first_waiter(&queue->length) == NULL,
                 "while a task is blocked on it");
    if (rtos_task_exists(queue->holder)) {
        queue->holder->n_mutexes--;
    }
    if (!queue->is_static) {
        vPortFree(queue);
    }
    rtos_leave(&call);
}

BaseType_t xQueueReset(QueueHandle_t queue)
{
    struct rtos_call call = rtos_enter_task(__func__);
    require_queue(&call, queue);
    queue->count = 0;
    rtos_wake(&call, rtos_first_waiter(&queue->length));
    rtos_leave(&call);
    return pdPASS;
}

static uint8_t *slot(const struct rtos_queue *queue, uint32_t position)
{
    return queue->storage + (size_t)((queue->first + position) % queue->length) * queue->item_size;
}

/* Blocks until the count is other than `stuck`, which is empty or full. */
static bool await_change(const struct rtos_call *call, const struct rtos_queue *queue,
                         uint32_t stuck, TickType_t ticks)
{
    if (queue->count != stuck || ticks == 0) {
        return queue->count != stuck;
    }
    const char *kind = queue->item_size == 0 ? "semaphore" : "queue";
    char what[48];
    snprintf(what, sizeof what, queue->name != NULL ? "%s%s \"%.20s\"" : "%sa %s",
             stuck > 0 ? "room in " : "", kind, queue->name);
    const uint64_t until_tick = rtos_deadline(ticks);
    while (queue->count == stuck &&
           rtos_block(call, stuck > 0 ? &queue->length : &queue->count, what, until_tick)) {
    }
    return queue->count != stuck;
}

bool rtos_queue_put(struct rtos_call *call, struct rtos_queue *queue, const void *item,
                    enum rtos_end end, TickType_t ticks)
{
    require_queue(call, queue);
    RTOS_REQUIRE(call, item != NULL || queue->item_size == 0, "with an item of NULL");
    if (end == RTOS_OVERWRITE) {
        RTOS_REQUIRE(call, queue->length == 1, "for a queue that is longer than 1");
        queue->count = 0;
    }
    if (!await_change(call, queue, queue->length, ticks)) {
        return false;
    }
    if (end == RTOS_FRONT) {
        queue->first = (queue->first + queue->length - 1) % queue->length;
    }
    if (queue->item_size > 0) {
        memcpy(slot(queue, end == RTOS_FRONT ? 0 : queue->count), item, queue->item_size);
    }
    queue->count++;
    rtos_wake(call, rtos_first_waiter(&queue->count));
    return true;
}

bool rtos_queue_get(struct rtos_call *call, struct rtos_queue *queue, void *item, bool removes,
                    TickType_t ticks)
{
    require_queue(call, queue);
    RTOS_REQUIRE(call, item != NULL || queue->item_size == 0, "with a buffer of NULL");
    if (!await_change(call, queue, 0, ticks)) {
        return false;
    }
    if (queue->item_size > 0) {
        memcpy(item, slot(queue, 0), queue->item_size);
    }
    if (removes) {
        queue->first = (queue->first + 1) % queue->length;
        queue->count--;
    }
    rtos_wake(call, rtos_first_waiter(removes ? &queue->length : &queue->count));
    return true;
}

static BaseType_t put(struct rtos_call call, QueueHandle_t queue, const void *item,
                      enum rtos_end end, TickType_t ticks, BaseType_t *woken)
{
    const bool done = rtos_queue_put(&call, queue, item, end, ticks);
    rtos_leave_isr(&call, woken);
    return done;
}

static BaseType_t get(struct rtos_call call, QueueHandle_t queue, void *item, bool removes,
                      TickType_t ticks, BaseType_t *woken)
{
    const bool done = rtos_queue_get(&call, queue, item, removes, ticks);
    rtos_leave_isr(&call, woken);
    return done;
}

BaseType_t xQueueSend(QueueHandle_t queue, const void *item, TickType_t ticks)
{
    return put(rtos_enter_task(__func__), queue, item, RTOS_BACK, ticks, NULL);
}

BaseType_t xQueueSendToFront(QueueHandle_t queue, const void *item, TickType_t ticks)
{
    return put(rtos_enter_task(__func__), queue, item, RTOS_FRONT, ticks, NULL);
}

BaseType_t xQueueOverwrite(QueueHandle_t queue, const void *item)
{
    return put(rtos_enter_task(__func__), queue, item, RTOS_OVERWRITE, 0, NULL);
}

BaseType_t xQueueReceive(QueueHandle_t queue, void *item, TickType_t ticks)
{
    return get(rtos_enter_task(__func__), queue, item, true, ticks, NULL);
}

BaseType_t xQueuePeek(QueueHandle_t queue, void *item, TickType_t ticks)
{
    return get(rtos_enter_task(__func__), queue, item, false, ticks, NULL);
}

BaseType_t xQueueSendFromISR(QueueHandle_t queue, const void *item, BaseType_t *woken)
{
    return put(rtos_enter(__func__), queue, item, RTOS_BACK, 0, woken);
}

BaseType_t xQueueSendToFrontFromISR(QueueHandle_t queue, const void *item, BaseType_t *woken)
{
    return put(rtos_enter(__func__), queue, item, RTOS_FRONT, 0, woken);
}

BaseType_t xQueueOverwriteFromISR(QueueHandle_t queue, const void *item, BaseType_t *woken)
{
    return put(rtos_enter(__func__), queue, item, RTOS_OVERWRITE, 0, woken);
}

BaseType_t xQueueReceiveFromISR(QueueHandle_t queue, void *item, BaseType_t *woken)
{
    return get(rtos_enter(__func__), queue, item, true, 0, woken);
}

BaseType_t xQueuePeekFromISR(QueueHandle_t queue, void *item)
{
    return get(rtos_enter(__func__), queue, item, false, 0, NULL);
}

UBaseType_t uxQueueMessagesWaiting(QueueHandle_t queue)
{
    const struct rtos_call call = rtos_enter(__func__);
    require_queue(&call, queue);
    const UBaseType_t count = queue->count;
    rtos_leave(&call);
    return count;
}

UBaseType_t uxQueueSpacesAvailable(QueueHandle_t queue)
{
    const UBaseType_t count = uxQueueMessagesWaiting(queue);
    return queue->length - count;
}

void vQueueAddToRegistry(QueueHandle_t queue, const char *name)
{
    queue->name = name;
}

const char *pcQueueGetName(QueueHandle_t queue)
{
    return queue->name;
}
