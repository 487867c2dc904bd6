/* A second stack, on which firmware keeps its own main loop. */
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

struct fiber {
    struct fiber_side inside;
    struct fiber_side outside;
    bool jumps_quickly;
    unsigned char *mapping;
    const void *outside_stack; /* for AddressSanitizer */
    size_t outside_size;
};

bool fiber_create(struct fiber *fiber);
void fiber_destroy(struct fiber *fiber);
/* Spares each switch its system calls, and so leaves the signal mask as it is. */
void fiber_make_quick(struct fiber *fiber);

/* Abandons what ran there. entry must call fiber_entered() first, and must not return. */
void fiber_restart(struct fiber *fiber, void (*entry)(void));
void fiber_entered(struct fiber *fiber);

void fiber_resume(struct fiber *fiber);
void fiber_yield(struct fiber *fiber);

/* Whether a faulting address lies just past the end of the stack. */
bool fiber_overflowed(const struct fiber *fiber, const void *address);

#endif
