/* Handlers run on the stack of the thread that they interrupt, and so does the wait while no thread
 * is ready. A thread that is not running is therefore always inside run_until(). */
#include "sim/host/dispatch.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "sim/host/mcu.h"

#define HANDLER_ENTRY_NS NS_PER_US
#define STORM_HANDLERS   1000

void dispatch_reset(struct mcu *mcu)
{
    struct dispatcher *self = &mcu->dispatcher;
    if (self->is_in_use) {
        memset(self, 0, offsetof(struct dispatcher, stacks));
    }
    self->is_stalled = false;
    threads_reset(&self->threads);
}

void dispatch_free(struct mcu *mcu)
{
    for (uint32_t i = 0; i < PACKSIM_THREADS; i++) {
        fiber_stack_destroy(mcu->dispatcher.stacks[i]);
        mcu->dispatcher.stacks[i] = NULL;
    }
}

struct dispatcher *dispatch_use(struct mcu *mcu)
{
    mcu->dispatcher.is_in_use = true;
    return &mcu->dispatcher;
}

void dispatch_attach(struct mcu *mcu, int source, packsim_handler handler, void *context)
{
    interrupts_attach(&dispatch_use(mcu)->interrupts, source, handler, context);
    if (handler != NULL) {
        cpu_follow_events(&mcu->cpu);
    }
}

struct context_name dispatch_context_name(const struct dispatcher *dispatcher, uint32_t context)
{
    struct context_name name = {"a handler"};
    if (context != CONTEXT_HANDLER) {
        snprintf(name.text, sizeof name.text, "thread \"%s\"",
                 dispatcher->threads.items[context].name);
    }
    return name;
}

static void run_handler(struct mcu *mcu, int number)
{
    struct dispatcher *self = &mcu->dispatcher;
    struct interrupt_source *source = &self->interrupts.sources[number];
    if (source_is_port(number) && ++self->n_unread > STORM_HANDLERS) {
        mcu_fail(mcu,
                 "the firmware is stuck in its %s receive handler, which has returned %d times "
                 "without reading; read what has come, or detach the handler",
                 number == SOURCE_CAN ? "CAN" : "UART", STORM_HANDLERS);
    }
    source->is_pending = false;
    self->n_dispatched++;
    self->in_handler = true;
    dispatch_until(mcu, mcu_now_ns(mcu) + HANDLER_ENTRY_NS);
    source->handler(source->context);
    *mcu->in_firmware = false;
    self->in_handler = false;
}

static void switch_to(struct mcu *mcu, uint32_t thread)
{
    struct dispatcher *self = &mcu->dispatcher;
    self->n_dispatched++;
    self->threads.running = thread;
    fiber_switch(&mcu->fiber,
                 thread == PACKSIM_MAIN_THREAD ? &mcu->fiber.main : self->stacks[thread]);
}

/* A real MCU would hang here too, until its watchdog reset it. */
static void name_deadlock(struct mcu *mcu)
{
    static const char deadlock[] =
        "the firmware is in a deadlock: no thread can run, and no interrupt can come";
    char waits[sizeof mcu->cpu.failure.text];
    threads_describe_waits(&mcu->dispatcher.threads, waits, sizeof waits);
    if (mcu->watchdog_period_ns == 0) {
        mcu_fail(mcu, "%s%s", deadlock, waits);
    }
    timeline_note(mcu->cpu.bench->timeline, mcu_now_ns(mcu), (uintptr_t)deadlock,
                  "deadlock until the watchdog's reset%s", waits);
    for (;;) {
        mcu_await_event(mcu);
    }
}

struct outlook {
    int64_t due_ns; /* when there may next be something to run, events apart */
    bool is_held;   /* there is now, but it must wait */
};

/* Runs the handlers that are pending and the threads that come before this one. */
static struct outlook serve(struct mcu *mcu)
{
    struct dispatcher *self = &mcu->dispatcher;
    for (;;) {
        interrupts_poll(&self->interrupts, mcu->cpu.bench);
        const struct interrupt_status sources =
            interrupts_status(&self->interrupts, 0, INTERRUPT_SOURCES);
        const struct thread_status threads = threads_poll(&self->threads, mcu_now_ns(mcu));
        const bool has_handler = sources.pending != SOURCE_NONE;
        const bool has_thread = threads.next != self->threads.running;
        const struct outlook outlook = {earlier(sources.due_ns, threads.due_ns),
                                        has_handler || (has_thread && !self->is_locked)};
        if (self->is_masked || self->in_handler || self->is_stalled) {
            return outlook;
        }
        self->is_idle = threads.next == THREAD_NONE && !self->is_locked;
        if (has_handler) {
            run_handler(mcu, sources.pending);
            continue;
        }
        if (self->is_idle && !sources.can_fire && outlook.due_ns == NEVER) {
            name_deadlock(mcu);
        }
        if (self->is_idle || !outlook.is_held) {
            return outlook;
        }
        switch_to(mcu, threads.next);
    }
}

static bool run_until(struct mcu *mcu, int64_t end_ns, bool ends_early)
{
    struct dispatcher *self = &mcu->dispatcher;
    struct cpu *cpu = &mcu->cpu;
    const uint64_t n_before = self->n_dispatched;
    *mcu->in_firmware = false;
    for (;;) {
        const struct outlook outlook = serve(mcu);
        const bool is_ready = self->threads.items[self->threads.running].state == THREAD_READY;
        const bool waits_for_turn = !self->in_handler && (self->is_idle || !is_ready);
        const bool is_interrupted =
            ends_early && (outlook.is_held || self->n_dispatched != n_before);
        const int64_t own_ns = waits_for_turn   ? NEVER
                               : is_interrupted ? mcu_now_ns(mcu)
                                                : later(end_ns, mcu_now_ns(mcu));
        if (own_ns < outlook.due_ns && cpu_try_advance(cpu, own_ns)) {
            cpu_stop_at(cpu, outlook.due_ns);
            *mcu->in_firmware = mcu->mark;
            return is_interrupted;
        }
        if (!cpu_advance_to_event(cpu, earlier(own_ns, outlook.due_ns))) {
            fiber_yield(&mcu->fiber);
        }
    }
}

void dispatch_until(struct mcu *mcu, int64_t end_ns)
{
    run_until(mcu, end_ns, false);
}

bool dispatch_await(struct mcu *mcu, int64_t end_ns)
{
    return run_until(mcu, end_ns, true);
}

void dispatch_call(struct mcu *mcu)
{
    run_until(mcu, mcu_now_ns(mcu) + NS_PER_US, false);
}

void dispatch_stall(struct mcu *mcu, bool stalled)
{
    mcu->dispatcher.is_stalled = stalled;
    if (mcu->dispatcher.is_in_use && !stalled) {
        run_until(mcu, mcu_now_ns(mcu), false);
    }
}

void dispatch_end_thread(struct mcu *mcu)
{
    struct dispatcher *self = &mcu->dispatcher;
    self->threads.items[self->threads.running].state = THREAD_UNUSED;
    self->is_masked = self->is_locked = false;
    for (;;) {
        run_until(mcu, NEVER, false);
    }
}

/* Its first microsecond keeps time moving among threads that only create one another. */
static void run_thread(void)
{
    struct mcu *mcu = running_mcu;
    const struct threads *threads = &mcu->dispatcher.threads;
    const struct thread *thread = &threads->items[threads->running];
    fiber_entered(&mcu->fiber);
    dispatch_call(mcu);
    thread->entry(thread->context);
    dispatch_end_thread(mcu);
}

void dispatch_prepare_thread(struct mcu *mcu, uint32_t thread)
{
    struct fiber_stack **stack = &mcu->dispatcher.stacks[thread];
    *stack = *stack != NULL ? *stack : fiber_stack_create();
    if (*stack == NULL) {
        mcu_fail(mcu, "cannot map a stack for the firmware's thread: %s", strerror(errno));
    }
    fiber_stack_restart(*stack, run_thread);
    cpu_follow_events(&mcu->cpu);
}
