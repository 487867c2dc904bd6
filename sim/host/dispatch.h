/* Lets time pass for firmware that has interrupts or threads, and runs them when they are due. */
#ifndef SIM_HOST_DISPATCH_H
#define SIM_HOST_DISPATCH_H

#include "sim/host/fiber.h"
#include "sim/host/interrupts.h"
#include "sim/host/threads.h"

struct mcu;

struct dispatcher {
    bool is_in_use; /* until then, nothing here is looked at */
    bool is_masked;
    bool is_locked;
    bool is_stalled; /* by the flash */
    bool in_handler;
    bool is_idle;
    uint64_t n_dispatched; /* handlers and switches */
    uint32_t n_unread;     /* receive handlers that have run since anything was read */
    struct interrupts interrupts;
    struct threads threads;
    struct fiber_stack *stacks[PACKSIM_THREADS]; /* made when first needed, and kept over resets */
};

/* Drops every handler and thread. */
void dispatch_reset(struct mcu *mcu);
void dispatch_free(struct mcu *mcu);
/* Call it before changing any source or thread. Returns the dispatcher. */
struct dispatcher *dispatch_use(struct mcu *mcu);
/* As interrupts_attach(). */
void dispatch_attach(struct mcu *mcu, int source, packsim_handler handler, void *context);

/* Returns at end_ns, or later if this thread is not running then. */
void dispatch_until(struct mcu *mcu, int64_t end_ns);
/* The same, but it returns true as soon as something else has run, or would but for the mask. */
bool dispatch_await(struct mcu *mcu, int64_t end_ns);
/* Acts on a change of the sources or the threads, and charges the call that made it. */
void dispatch_call(struct mcu *mcu);

/* While the flash is busy the processor cannot fetch a handler's code. */
void dispatch_stall(struct mcu *mcu, bool stalled);

/* Gives a new thread its stack. */
void dispatch_prepare_thread(struct mcu *mcu, uint32_t thread);
__attribute__((noreturn)) void dispatch_end_thread(struct mcu *mcu);

/* Who is running: a thread's number, or this. */
#define CONTEXT_HANDLER PACKSIM_THREADS

static inline uint32_t dispatch_context(const struct dispatcher *dispatcher)
{
    return dispatcher->in_handler ? CONTEXT_HANDLER : dispatcher->threads.running;
}

struct context_name {
    char text[40];
};

/* "a handler", or "thread \"main\"". */
struct context_name dispatch_context_name(const struct dispatcher *dispatcher, uint32_t context);

#endif
