/* The host MCU's threads: their states, and which should run. dispatch.c changes the stacks. */
#ifndef SIM_HOST_THREADS_H
#define SIM_HOST_THREADS_H

#include "packsim.h"
#include "sim/input/clock.h"

enum thread_state { THREAD_UNUSED, THREAD_READY, THREAD_BLOCKED };

struct thread {
    enum thread_state state;
    bool is_suspended;
    bool was_woken; /* its last block did not time out */
    uint32_t priority;
    uint64_t turn; /* of equal priorities, the lowest runs */
    int64_t until_ns;
    const char *waits_for; /* the firmware's, while it is blocked; may be NULL */
    void (*entry)(void *context);
    void *context;
    uint32_t stack_bytes;
    char name[24];
};

struct threads {
    uint32_t running; /* or the last that ran, if none is ready */
    uint32_t count;   /* of the places that have ever been used */
    uint64_t n_turns;
    int64_t slice_ns;      /* 0 without time slices */
    int64_t slice_ends_ns; /* the next boundary, as of the last poll */
    bool has_rival;        /* and whether another thread waits for it */
    struct thread items[PACKSIM_THREADS];
};

#define THREAD_NONE UINT32_MAX

/* Only main, which is running. */
void threads_reset(struct threads *threads);
/* Returns a ready thread's number, or THREAD_NONE if there is no room. */
uint32_t threads_add(struct threads *threads, const char *name, uint32_t priority);
/* Puts it behind the others of its priority. */
void threads_requeue(struct threads *threads, uint32_t thread);
void threads_wake(struct threads *threads, uint32_t thread);

/* Slices end at origin_ns plus multiples of slice_ns. */
void threads_set_slice(struct threads *threads, int64_t slice_ns, int64_t origin_ns,
                       int64_t now_ns);

struct thread_status {
    uint32_t next;  /* the one that should run, or THREAD_NONE */
    int64_t due_ns; /* the next timeout or end of a slice, or NEVER */
};

/* Ends the timeouts and the slice that are over. */
struct thread_status threads_poll(struct threads *threads, int64_t now_ns);

/* Says what each thread waits for. */
void threads_describe_waits(const struct threads *threads, char *text, size_t size);

#endif
