/* A fortified longjmp() takes a jump to another stack for an attack. */
#undef _FORTIFY_SOURCE
#include "sim/host/fiber.h"

#include <stdint.h>
#include <sys/mman.h>

/* The bench runs on this stack too. Only the pages that are touched take memory. */
#define STACK_BYTES ((size_t)2 << 20)
#define GUARD_BYTES ((size_t)16 << 20)

/* AddressSanitizer must be told of other stacks. These are weak, since its runtime may be built in,
 * preloaded for the firmware alone, or absent. */
__attribute__((weak)) void asan_start_switch(void **saved, const void *stack,
                                             size_t size) __asm__("__sanitizer_start_switch_fiber");
__attribute__((weak)) void
asan_finish_switch(void *saved, const void **stack,
                   size_t *size) __asm__("__sanitizer_finish_switch_fiber");
__attribute__((weak)) void asan_unpoison(const void *start,
                                         size_t size) __asm__("__asan_unpoison_memory_region");

#define IF_PRESENT(function, ...) ((function) != NULL ? (function)(__VA_ARGS__) : (void)0)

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
        IF_PRESENT(asan_unpoison, fiber->mapping + GUARD_BYTES, STACK_BYTES);
        munmap(fiber->mapping, GUARD_BYTES + STACK_BYTES);
    }
}

/* At a longjmp() AddressSanitizer forgets the guard zones on the stack that is left. */
void fiber_make_quick(struct fiber *fiber)
{
    fiber->jumps_quickly = asan_start_switch == NULL;
}

void fiber_restart(struct fiber *fiber, void (*entry)(void))
{
    IF_PRESENT(asan_unpoison, fiber->mapping + GUARD_BYTES, STACK_BYTES);
    ucontext_t *context = &fiber->inside.context;
    fiber->inside.is_quick = false;
    getcontext(context);
    context->uc_stack = (stack_t){.ss_sp = fiber->mapping + GUARD_BYTES, .ss_size = STACK_BYTES};
    context->uc_link = NULL;
    makecontext(context, entry, 0);
}

void fiber_entered(struct fiber *fiber)
{
    IF_PRESENT(asan_finish_switch, NULL, &fiber->outside_stack, &fiber->outside_size);
}

static void go_to(struct fiber_side *side)
{
    if (side->is_quick) {
        _longjmp(side->quick, 1);
    }
    setcontext(&side->context);
}

/* swapcontext() in two halves: AddressSanitizer warns on stderr whenever it sees the whole. */
static void jump(struct fiber_side *from, struct fiber_side *to, bool quickly)
{
    volatile bool returned = false;
    from->is_quick = quickly;
    if (quickly) {
        (void)_setjmp(from->quick);
    } else {
        getcontext(&from->context);
    }
    if (!returned) {
        returned = true;
        go_to(to);
    }
}

void fiber_resume(struct fiber *fiber)
{
    void *saved = NULL;
    IF_PRESENT(asan_start_switch, &saved, fiber->mapping + GUARD_BYTES, STACK_BYTES);
    jump(&fiber->outside, &fiber->inside, fiber->jumps_quickly);
    IF_PRESENT(asan_finish_switch, saved, NULL, NULL);
}

void fiber_yield(struct fiber *fiber)
{
    void *saved = NULL;
    IF_PRESENT(asan_start_switch, &saved, fiber->outside_stack, fiber->outside_size);
    jump(&fiber->inside, &fiber->outside, fiber->jumps_quickly);
    IF_PRESENT(asan_finish_switch, saved, &fiber->outside_stack, &fiber->outside_size);
}

bool fiber_overflowed(const struct fiber *fiber, const void *address)
{
    return (uintptr_t)address - (uintptr_t)fiber->mapping < GUARD_BYTES;
}
