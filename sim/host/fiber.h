/* The stacks on which firmware keeps its main loop and its threads. One of them is current, and the
 * simulator changes between that one and its own. */
#ifndef SIM_HOST_FIBER_H
#define SIM_HOST_FIBER_H

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <ucontext.h>

/* Where one side of a fiber goes on. */
struct fiber_side {
    bool is_quick; /* which of the two holds it */
    jmp_buf quick;
    ucontext_t context;
};

struct fiber_stack {
    struct fiber_side side;
    unsigned char *mapping;
};

/* It must not be moved. */
struct fiber {
    struct fiber_stack *current;
    struct fiber_stack main;
    struct fiber_side outside;
    bool jumps_quickly;
    bool comes_from_outside;   /* for AddressSanitizer */
    const void *outside_stack; /* likewise */
    size_t outside_size;
};

bool fiber_create(struct fiber *fiber);
void fiber_destroy(struct fiber *fiber);
/* Spares each switch its system calls, and so leaves the signal mask as it is. */
void fiber_make_quick(struct fiber *fiber);

/* Makes the main stack current, and abandons what ran there. entry must call fiber_entered() first,
 * and must not return. */
void fiber_restart(struct fiber *fiber, void (*entry)(void));
void fiber_entered(struct fiber *fiber);

void fiber_resume(struct fiber *fiber);
void fiber_yield(struct fiber *fiber);

/* A further stack, or NULL. Destroying NULL does nothing. */
struct fiber_stack *fiber_stack_create(void);
void fiber_stack_destroy(struct fiber_stack *stack);
/* As fiber_restart(), for a stack that is not current. */
void fiber_stack_restart(struct fiber_stack *stack, void (*entry)(void));
/* From inside the fiber. It returns when another stack switches back. */
void fiber_switch(struct fiber *fiber, struct fiber_stack *to);

/* How much of the current stack the caller uses; 0 under AddressSanitizer, which pads frames. */
size_t fiber_stack_used(const struct fiber *fiber);
/* Whether a faulting address lies just past the end of the current stack. */
bool fiber_overflowed(const struct fiber *fiber, const void *address);

#endif
