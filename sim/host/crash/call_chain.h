/* Finds the firmware's frames on the stack that a signal interrupted.
 *
 * The stack and the heap may be in ruins by then. So nothing here allocates, and the walk is made
 * in a copy of the process, which may crash in its turn: the frames found until then stand. */
#ifndef SIM_HOST_CRASH_CALL_CHAIN_H
#define SIM_HOST_CRASH_CALL_CHAIN_H

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <ucontext.h>

#define CALL_CHAIN_FRAMES 8

struct frame {
    uintptr_t function; /* its first instruction */
    uintptr_t resume;   /* the instruction that runs next in it */
    uintptr_t offset;   /* in the firmware's file: of that instruction, or of the call before it */
};

/* Innermost first. A recursion's frames appear once. */
struct call_chain {
    struct frame frames[CALL_CHAIN_FRAMES];
    size_t count;
    bool in_library; /* the signal came in something that frames[0] called: libc, or packsim.h */
};

/* For the handler of a crash, with its arguments. file is the firmware as it was loaded. */
void call_chain_of_crash(struct call_chain *chain, const char *file, const siginfo_t *info,
                         ucontext_t *context);

/* For the handler of a timer that interrupted an endless loop. It gives the loop's first
 * instruction, wherever in the loop the signal came, and so the same answer in every run.
 * Like fork() it returns twice. In the copy it returns false, and the handler must then return at
 * once, so that the loop goes on there. */
bool call_chain_of_loop(struct call_chain *chain, const char *file);

#endif
