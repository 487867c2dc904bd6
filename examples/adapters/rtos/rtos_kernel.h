/* What the files of the RTOS adapter share. Firmware does not include it.
 *
 * Each call of the RTOS works between rtos_enter() and rtos_leave(), with interrupts masked, so
 * that the tasks it wakes run only when it has finished. */
#ifndef PACKSIM_RTOS_KERNEL_H
#define PACKSIM_RTOS_KERNEL_H

#include "event_groups.h"
#include "semphr.h"

#ifdef __cplusplus
extern "C" {
#endif

#define RTOS_NEVER UINT64_MAX

struct rtos_flag_wait {
    uint32_t bits;
    bool needs_all;
    bool clears;
    bool is_met;
    uint32_t seen; /* all the bits when it was met */
};

struct rtos_notification {
    uint32_t value;
    bool is_pending;
};

struct rtos_task {
    struct rtos_task *next; /* in order of creation */
    TaskFunction_t function;
    void *parameter;
    uint32_t thread; /* once the scheduler has started */
    uint32_t stack_words;
    uint32_t base_priority;
    uint32_t priority; /* with what it has inherited */
    uint32_t n_mutexes;
    bool is_static;
    bool is_suspended;
    bool may_return;
    bool was_aborted;

    const void *channel; /* the address that it is blocked on, or NULL */
    uint64_t until_tick;
    uint64_t wait_number; /* of equals, the one that has waited longest is woken */
    struct rtos_queue *awaited_mutex;
    struct rtos_flag_wait *flag_wait;

    const char *given_name; /* borrowed */
    struct rtos_notification notifications[configTASK_NOTIFICATION_ARRAY_ENTRIES];
    char name[configMAX_TASK_NAME_LEN];
};

/* A semaphore is a queue of empty items, and a mutex a semaphore with a holder. */
struct rtos_queue {
    const char *name;
    uint8_t *storage;
    uint32_t length; /* senders block on this member's address */
    uint32_t count;  /* and receivers on this one's */
    uint32_t item_size;
    uint32_t first;
    bool is_static;
    bool is_mutex;
    bool is_recursive; /* only CMSIS says so in advance */
    uint32_t depth;
    struct rtos_task *holder;
};

struct rtos_event_group {
    const char *name;
    uint32_t bits;
    bool is_static;
};

struct rtos_timer {
    struct rtos_timer *next; /* of the active ones, by expiry */
    const char *name;
    void *id;
    TimerCallbackFunction_t callback;
    TaskFunction_t plain_callback; /* CMSIS's kind, which gets the id */
    uint64_t expiry_tick;
    TickType_t period;
    bool reloads;
    bool is_active;
    bool is_static;
};

/* One call of the RTOS. */
struct rtos_call {
    const char *function;
    bool was_masked;
    bool woke_urgent; /* a task of a higher priority than the running one */
};

/* rtos_scheduler.c */

struct rtos_call rtos_enter(const char *function);
/* The same for a call that handlers may not make. */
struct rtos_call rtos_enter_task(const char *function);
void rtos_leave(const struct rtos_call *call);
/* Also sets *woken, if it is there and a switch is due. */
void rtos_leave_isr(const struct rtos_call *call, BaseType_t *woken);
#define RTOS_REQUIRE(call, holds, what) ((holds) ? (void)0 : rtos_refuse(call, what))
__attribute__((noreturn)) void rtos_refuse(const struct rtos_call *call, const char *what);

/* Without preemption, threads are locked whenever a task runs. These two stand around each place at
 * which it gives way. */
void rtos_allow_switch(void);
void rtos_forbid_switch(void);

bool rtos_has_started(void);
/* Ticks in 64 bits, whose lower 32 are what the firmware sees. */
uint64_t rtos_now(void);
/* 0 for no wait at all, and RTOS_NEVER for portMAX_DELAY. */
uint64_t rtos_deadline(TickType_t ticks);

/* Blocks on an address. True if rtos_wake() or a resume ended it: the caller then looks again. */
bool rtos_block(const struct rtos_call *call, const void *channel, const char *what,
                uint64_t until_tick);
bool rtos_is_blocked(const struct rtos_task *task);
/* The most urgent task that is blocked on the address, or NULL. */
struct rtos_task *rtos_first_waiter(const void *channel);
/* task may be NULL. */
void rtos_wake(struct rtos_call *call, struct rtos_task *task);

/* rtos_tasks.c */

/* The list of all tasks begins with this one, which is also the code before the scheduler. */
extern struct rtos_task rtos_idle_task;
struct rtos_task *rtos_self(void);
bool rtos_task_exists(const struct rtos_task *task);
void rtos_set_running_priority(struct rtos_task *task, uint32_t priority);
void rtos_start_tasks(void);

/* rtos_queues.c */

enum rtos_end { RTOS_BACK, RTOS_FRONT, RTOS_OVERWRITE };
bool rtos_queue_put(struct rtos_call *call, struct rtos_queue *queue, const void *item,
                    enum rtos_end end, TickType_t ticks);
bool rtos_queue_get(struct rtos_call *call, struct rtos_queue *queue, void *item, bool removes,
                    TickType_t ticks);

/* rtos_event_groups.c */

/* Both return the bits: as they are left, and as they were when the wait ended. */
uint32_t rtos_flags_set(struct rtos_call *call, struct rtos_event_group *group, uint32_t bits);
uint32_t rtos_flags_wait(const struct rtos_call *call, struct rtos_event_group *group,
                         struct rtos_flag_wait *wait, TickType_t ticks);
/* If the bits meet the wait, it notes them and returns those to clear. */
uint32_t rtos_flags_offer(struct rtos_flag_wait *wait, uint32_t bits);

/* rtos_timers.c */

void rtos_start_timer_task(void);
/* These act at once. RTOS_NEVER stops the timer. */
void rtos_timer_set(struct rtos_call *call, struct rtos_timer *timer, uint64_t expiry_tick);
void rtos_timer_delete(struct rtos_call *call, struct rtos_timer *timer);

/* rtos_heap.c */

/* Zeroed memory for an object: room if that is given, or else target_size bytes of the heap. */
void *rtos_allocate(void *room, size_t size, size_t target_size);

#ifdef __cplusplus
}
#endif

#endif
