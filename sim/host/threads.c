#include "sim/host/threads.h"

#include <stdio.h>

void threads_reset(struct threads *threads)
{
    threads->running = PACKSIM_MAIN_THREAD;
    threads->count = 1;
    threads->slice_ns = 0;
    threads->items[PACKSIM_MAIN_THREAD] = (struct thread){.state = THREAD_READY, .name = "main"};
}

void threads_requeue(struct threads *threads, uint32_t thread)
{
    threads->items[thread].turn = ++threads->n_turns;
}

/* A thread that has just ended keeps its place while handlers still run on its stack. */
uint32_t threads_add(struct threads *threads, const char *name, uint32_t priority)
{
    uint32_t number = 0;
    while (number < threads->count &&
           (threads->items[number].state != THREAD_UNUSED || number == threads->running)) {
        number++;
    }
    if (number == PACKSIM_THREADS) {
        return THREAD_NONE;
    }
    threads->count += number == threads->count;
    struct thread *thread = &threads->items[number];
    *thread = (struct thread){.state = THREAD_READY, .priority = priority};
    snprintf(thread->name, sizeof thread->name, "%s", name);
    threads_requeue(threads, number);
    return number;
}

static void unblock(struct threads *threads, uint32_t thread, bool is_woken)
{
    threads->items[thread].state = THREAD_READY;
    threads->items[thread].was_woken = is_woken;
    threads_requeue(threads, thread);
}

void threads_wake(struct threads *threads, uint32_t thread)
{
    if (threads->items[thread].state == THREAD_BLOCKED) {
        unblock(threads, thread, true);
    }
}

/* Returns the next timeout. Those that are over end in the order of their times. */
static int64_t end_timeouts(struct threads *threads, int64_t now_ns)
{
    for (;;) {
        uint32_t first = THREAD_NONE;
        int64_t first_ns = NEVER;
        for (uint32_t i = 0; i < threads->count; i++) {
            const struct thread *thread = &threads->items[i];
            if (thread->state == THREAD_BLOCKED &&
                (thread->until_ns < first_ns ||
                 (thread->until_ns == first_ns && first != THREAD_NONE &&
                  thread->turn < threads->items[first].turn))) {
                first = i;
                first_ns = thread->until_ns;
            }
        }
        if (first_ns > now_ns) {
            return first_ns;
        }
        unblock(threads, first, false);
    }
}

void threads_set_slice(struct threads *threads, int64_t slice_ns, int64_t origin_ns, int64_t now_ns)
{
    threads->slice_ns = slice_ns;
    threads->slice_ends_ns = slice_ns > 0 ? now_ns + slice_ns - (now_ns - origin_ns) % slice_ns : 0;
}

/* Nobody polls at a boundary unless a rival waits for it, or a timeout makes one just then. */
static void end_slice(struct threads *threads, int64_t now_ns, bool was_running)
{
    if (threads->slice_ns == 0 || now_ns < threads->slice_ends_ns) {
        return;
    }
    const int64_t into_ns = (now_ns - threads->slice_ends_ns) % threads->slice_ns;
    if ((threads->has_rival || into_ns == 0) && was_running) {
        threads_requeue(threads, threads->running);
    }
    threads->slice_ends_ns = now_ns - into_ns + threads->slice_ns;
}

static uint32_t choose(struct threads *threads)
{
    const struct thread *best = NULL;
    threads->has_rival = false;
    for (const struct thread *thread = threads->items; thread < threads->items + threads->count;
         thread++) {
        if (thread->state != THREAD_READY || thread->is_suspended ||
            (best != NULL && thread->priority < best->priority)) {
            continue;
        }
        threads->has_rival = best != NULL && thread->priority == best->priority;
        best = !threads->has_rival || thread->turn < best->turn ? thread : best;
    }
    return best != NULL ? (uint32_t)(best - threads->items) : THREAD_NONE;
}

struct thread_status threads_poll(struct threads *threads, int64_t now_ns)
{
    const bool was_running = threads->items[threads->running].state == THREAD_READY;
    const int64_t timeout_ns = end_timeouts(threads, now_ns);
    end_slice(threads, now_ns, was_running);
    const uint32_t next = choose(threads);
    const bool is_sliced = threads->slice_ns > 0 && threads->has_rival;
    return (struct thread_status){next,
                                  earlier(timeout_ns, is_sliced ? threads->slice_ends_ns : NEVER)};
}

void threads_describe_waits(const struct threads *threads, char *text, size_t size)
{
    size_t len = 0;
    text[0] = '\0';
    for (uint32_t i = 0; i < threads->count && len < size; i++) {
        const struct thread *thread = &threads->items[i];
        if (thread->state != THREAD_UNUSED && (thread->is_suspended || thread->waits_for != NULL)) {
            len += (size_t)snprintf(text + len, size - len, "; \"%s\" %s%s", thread->name,
                                    thread->is_suspended ? "is suspended" : "waits for ",
                                    thread->is_suspended ? "" : thread->waits_for);
        }
    }
}
