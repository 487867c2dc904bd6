/* packsim.h: threads. */
#include "sim/host/mcu.h"

/* Pointers are twice as wide on the host, and unoptimised frames twice as large again. */
#define STACK_FACTOR      4U
#define STACK_SLACK_BYTES 2048U

static struct thread *live_thread(const char *function, uint32_t thread)
{
    struct threads *threads = &dispatch_use(running_mcu)->threads;
    if (thread >= threads->count || threads->items[thread].state == THREAD_UNUSED) {
        mcu_fail(running_mcu, "the firmware called %s for thread %u, which does not exist",
                 function, thread);
    }
    return &threads->items[thread];
}

uint32_t packsim_thread_create(const char *name, void (*entry)(void *context), void *context,
                               uint32_t priority, uint32_t stack_bytes)
{
    struct mcu *mcu = running_mcu;
    struct threads *threads = &dispatch_use(mcu)->threads;
    REQUIRE(mcu, priority, 0, PACKSIM_MAX_PRIORITY);
    if (name == NULL || entry == NULL) {
        mcu_fail(mcu, "the firmware called packsim_thread_create without a name or an entry point");
    }
    const uint32_t number = threads_add(threads, name, priority);
    if (number == THREAD_NONE) {
        mcu_fail(mcu, "the firmware called packsim_thread_create for \"%s\", and has %u already",
                 name, PACKSIM_THREADS);
    }
    struct thread *thread = &threads->items[number];
    thread->entry = entry;
    thread->context = context;
    thread->stack_bytes = stack_bytes;
    dispatch_prepare_thread(mcu, number);
    dispatch_call(mcu);
    return number;
}

void packsim_thread_delete(uint32_t thread)
{
    struct mcu *mcu = running_mcu;
    REQUIRE(mcu, thread, 1, PACKSIM_THREADS - 1);
    live_thread(__func__, thread)->state = THREAD_UNUSED;
    if (thread == dispatch_context(&mcu->dispatcher)) {
        dispatch_end_thread(mcu);
    }
    dispatch_call(mcu);
}

void packsim_thread_set_priority(uint32_t thread, uint32_t priority)
{
    struct mcu *mcu = running_mcu;
    struct thread *changed = live_thread(__func__, thread);
    REQUIRE(mcu, priority, 0, PACKSIM_MAX_PRIORITY);
    if (changed->priority != priority) {
        changed->priority = priority;
        threads_requeue(&mcu->dispatcher.threads, thread);
    }
    dispatch_call(mcu);
}

void packsim_thread_suspend(uint32_t thread, bool suspended)
{
    struct thread *changed = live_thread(__func__, thread);
    if (changed->is_suspended != suspended) {
        changed->is_suspended = suspended;
        threads_requeue(&running_mcu->dispatcher.threads, thread);
    }
    dispatch_call(running_mcu);
}

uint32_t packsim_thread_self(void)
{
    const struct dispatcher *dispatcher = &running_mcu->dispatcher;
    return dispatcher->is_idle ? PACKSIM_MAIN_THREAD : dispatcher->threads.running;
}

void packsim_thread_yield(void)
{
    struct threads *threads = &dispatch_use(running_mcu)->threads;
    threads_requeue(threads, threads->running);
    dispatch_call(running_mcu);
}

static void check_stack(struct mcu *mcu, const struct thread *thread)
{
    const size_t used_bytes = fiber_stack_used(&mcu->fiber);
    if (thread->stack_bytes > 0 &&
        used_bytes > STACK_FACTOR * (size_t)thread->stack_bytes + STACK_SLACK_BYTES) {
        mcu_fail(mcu,
                 "the firmware had a stack overflow: %zu bytes are in use on the host, and the "
                 "stack has %u on the target",
                 used_bytes, thread->stack_bytes);
    }
}

static int64_t time_of_uptime(const struct mcu *mcu, uint64_t uptime_us)
{
    return uptime_us < NEVER / 2 / NS_PER_US ? (int64_t)uptime_us * NS_PER_US - mcu->clock_offset_ns
                                             : NEVER;
}

bool packsim_thread_block(const char *waits_for, uint64_t until_us)
{
    struct mcu *mcu = running_mcu;
    struct dispatcher *dispatcher = dispatch_use(mcu);
    struct thread *self = &dispatcher->threads.items[dispatcher->threads.running];
    if (dispatcher->in_handler || dispatcher->is_locked) {
        mcu_fail(mcu, "the firmware made a blocking call, packsim_thread_block%s",
                 dispatcher->in_handler ? "" : ", with threads locked");
    }
    check_stack(mcu, self);
    const bool was_masked = dispatcher->is_masked;
    self->state = THREAD_BLOCKED;
    self->waits_for = waits_for;
    self->until_ns = time_of_uptime(mcu, until_us);
    threads_requeue(&dispatcher->threads, dispatcher->threads.running);
    dispatcher->is_masked = false;
    dispatch_call(mcu);
    dispatcher->is_masked = was_masked;
    return self->was_woken;
}

void packsim_thread_wake(uint32_t thread)
{
    live_thread(__func__, thread);
    threads_wake(&running_mcu->dispatcher.threads, thread);
    dispatch_call(running_mcu);
}

bool packsim_threads_lock(bool locked)
{
    struct dispatcher *dispatcher = dispatch_use(running_mcu);
    const bool was_locked = dispatcher->is_locked;
    dispatcher->is_locked = locked;
    dispatch_call(running_mcu);
    return was_locked;
}

void packsim_threads_set_slice(uint32_t slice_us)
{
    struct mcu *mcu = running_mcu;
    threads_set_slice(&dispatch_use(mcu)->threads, slice_us * NS_PER_US, -mcu->clock_offset_ns,
                      mcu_now_ns(mcu));
    dispatch_call(mcu);
}
