/* A fortified longjmp() takes a jump to another stack for an attack. */
#undef _FORTIFY_SOURCE
#include "sim/host/fiber.h"

#include <stdint.h>
#include <stdlib.h>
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

static unsigned char *bottom_of(const struct fiber_stack *stack)
{
    return stack->mapping + GUARD_BYTES;
}

static bool map(struct fiber_stack *stack)
{
    void *mapping = mmap(NULL, GUARD_BYTES + STACK_BYTES, PROT_NONE,
                         MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0);
    stack->mapping = mapping != MAP_FAILED ? mapping : NULL;
    return stack->mapping != NULL &&
           mprotect(bottom_of(stack), STACK_BYTES, PROT_READ | PROT_WRITE) == 0;
}

static void unmap(struct fiber_stack *stack)
{
    if (stack->mapping != NULL) {
        IF_PRESENT(asan_unpoison, bottom_of(stack), STACK_BYTES);
        munmap(stack->mapping, GUARD_BYTES + STACK_BYTES);
    }
}

bool fiber_create(struct fiber *fiber)
{
    fiber->current = &fiber->main;
    return map(&fiber->main);
}

void fiber_destroy(struct fiber *fiber)
{
    unmap(&fiber->main);
}

struct fiber_stack *fiber_stack_create(void)
{
    struct fiber_stack *stack = calloc(1, sizeof *stack);
    if (stack != NULL && !map(stack)) {
        fiber_stack_destroy(stack);
        return NULL;
    }
    return stack;
}

void fiber_stack_destroy(struct fiber_stack *stack)
{
    if (stack != NULL) {
        unmap(stack);
        free(stack);
    }
}

/* At a longjmp() AddressSanitizer forgets the guard zones on the stack that is left. */
void fiber_make_quick(struct fiber *fiber)
{
    fiber->jumps_quickly = asan_start_switch == NULL;
}

void fiber_stack_restart(struct fiber_stack *stack, void (*entry)(void))
{
    IF_PRESENT(asan_unpoison, bottom_of(stack), STACK_BYTES);
    ucontext_t *context = &stack->side.context;
    stack->side.is_quick = false;
    getcontext(context);
    context->uc_stack = (stack_t){.ss_sp = bottom_of(stack), .ss_size = STACK_BYTES};
    context->uc_link = NULL;
    makecontext(context, entry, 0);
}

void fiber_restart(struct fiber *fiber, void (*entry)(void))
{
    fiber->current = &fiber->main;
    fiber_stack_restart(&fiber->main, entry);
}

static void arrive_inside(struct fiber *fiber, void *saved)
{
    IF_PRESENT(asan_finish_switch, saved, fiber->comes_from_outside ? &fiber->outside_stack : NULL,
               fiber->comes_from_outside ? &fiber->outside_size : NULL);
}

void fiber_entered(struct fiber *fiber)
{
    arrive_inside(fiber, NULL);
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
    fiber->comes_from_outside = true;
    IF_PRESENT(asan_start_switch, &saved, bottom_of(fiber->current), STACK_BYTES);
    jump(&fiber->outside, &fiber->current->side, fiber->jumps_quickly);
    IF_PRESENT(asan_finish_switch, saved, NULL, NULL);
}

void fiber_yield(struct fiber *fiber)
{
    void *saved = NULL;
    IF_PRESENT(asan_start_switch, &saved, fiber->outside_stack, fiber->outside_size);
    jump(&fiber->current->side, &fiber->outside, fiber->jumps_quickly);
    arrive_inside(fiber, saved);
}

void fiber_switch(struct fiber *fiber, struct fiber_stack *to)
{
    struct fiber_stack *from = fiber->current;
    void *saved = NULL;
    fiber->current = to;
    fiber->comes_from_outside = false;
    IF_PRESENT(asan_start_switch, &saved, bottom_of(to), STACK_BYTES);
    jump(&from->side, &to->side, fiber->jumps_quickly);
    arrive_inside(fiber, saved);
}

size_t fiber_stack_used(const struct fiber *fiber)
{
    const uintptr_t top = (uintptr_t)bottom_of(fiber->current) + STACK_BYTES;
    return asan_start_switch == NULL ? top - (uintptr_t)__builtin_frame_address(0) : 0;
}

bool fiber_overflowed(const struct fiber *fiber, const void *address)
{
    return (uintptr_t)address - (uintptr_t)fiber->current->mapping < GUARD_BYTES;
}
