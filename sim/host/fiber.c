#include "sim/host/fiber.h"

#include <stdint.h>
#include <sys/mman.h>

/* The bench runs on this stack too. Only the pages that are touched take memory. */
#define STACK_BYTES ((size_t)2 << 20)
#define GUARD_BYTES ((size_t)16 << 20)

#ifdef __has_feature
#if __has_feature(address_sanitizer)
#define WITH_ASAN
#endif
#endif

#if defined(__SANITIZE_ADDRESS__) || defined(WITH_ASAN)
#include <sanitizer/asan_interface.h>
#define START_SWITCH(saved, stack, size)  __sanitizer_start_switch_fiber(saved, stack, size)
#define FINISH_SWITCH(saved, stack, size) __sanitizer_finish_switch_fiber(saved, stack, size)
#define FORGET_FRAMES(stack, size)        __asan_unpoison_memory_region(stack, size)
#else
#define START_SWITCH(saved, stack, size)  (void)(saved)
#define FINISH_SWITCH(saved, stack, size) (void)(saved)
#define FORGET_FRAMES(stack, size)        (void)(stack)
#endif

bool fiber_create(struct fiber *fiber)
{
    void *mapping = mmap(NULL, GUARD_BYTES + STACK_BYTES, PROT_NONE,
                         MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0);
    fiber->mapping = mapping != MAP_FAILED ? mapping : NULL;
    return fiber->mapping != NULL &&
           mprotect(fiber->mapping + GUARD_BYTES, STACK_BYTES, PROT_READ | PROT_WRITE) == 0;
}

void fiber_destroy(struct fiber *fiber)
{
    if (fiber->mapping != NULL) {
        FORGET_FRAMES(fiber->mapping + GUARD_BYTES, STACK_BYTES);
        munmap(fiber->mapping, GUARD_BYTES + STACK_BYTES);
    }
}

void fiber_restart(struct fiber *fiber, void (*entry)(void))
{
    FORGET_FRAMES(fiber->mapping + GUARD_BYTES, STACK_BYTES);
    getcontext(&fiber->inside);
    fiber->inside.uc_stack =
        (stack_t){.ss_sp = fiber->mapping + GUARD_BYTES, .ss_size = STACK_BYTES};
    fiber->inside.uc_link = NULL;
    makecontext(&fiber->inside, entry, 0);
}

void fiber_entered(struct fiber *fiber)
{
    (void)fiber;
    FINISH_SWITCH(NULL, &fiber->outside_stack, &fiber->outside_size);
}

/* swapcontext() in two halves: AddressSanitizer warns on stderr whenever it sees the whole. */
static void jump(ucontext_t *from, const ucontext_t *to)
{
    volatile bool returned = false;
    getcontext(from);
    if (!returned) {
        returned = true;
        setcontext(to);
    }
}

void fiber_resume(struct fiber *fiber)
{
    void *saved = NULL;
    START_SWITCH(&saved, fiber->mapping + GUARD_BYTES, STACK_BYTES);
    jump(&fiber->outside, &fiber->inside);
    FINISH_SWITCH(saved, NULL, NULL);
}

void fiber_yield(struct fiber *fiber)
{
    void *saved = NULL;
    START_SWITCH(&saved, fiber->outside_stack, fiber->outside_size);
    jump(&fiber->inside, &fiber->outside);
    FINISH_SWITCH(saved, &fiber->outside_stack, &fiber->outside_size);
}

bool fiber_overflowed(const struct fiber *fiber, const void *address)
{
    return (uintptr_t)address - (uintptr_t)fiber->mapping < GUARD_BYTES;
}
