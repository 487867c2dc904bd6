/* The host MCU's interrupt controller: its sources, and which of them are pending. It runs nothing
 * and lets no time pass; dispatch.c does both. */
#ifndef SIM_HOST_INTERRUPTS_H
#define SIM_HOST_INTERRUPTS_H

#include "sim/bench/socket.h"

#define INTERRUPT_PINS 32

/* The sources, in the order in which they are served. */
enum {
    SOURCE_FIRST_PIN = 0,
    SOURCE_FIRST_UART = SOURCE_FIRST_PIN + INTERRUPT_PINS,
    SOURCE_CAN = SOURCE_FIRST_UART + BENCH_UARTS,
    SOURCE_FIRST_TIMER,
    INTERRUPT_SOURCES = SOURCE_FIRST_TIMER + PACKSIM_TIMERS,
    SOURCE_NONE = -1,
};

struct interrupt_source {
    packsim_handler handler;
    void *context;
    bool is_pending;
    bool level;              /* of a pin, when it was last looked at */
    enum packsim_edge edges; /* of a pin */
    int64_t due_ns;          /* when a timer fires or a port next receives, or NEVER */
    int64_t period_ns;
};

/* All zero has nothing attached. */
struct interrupts {
    uint8_t attached[INTERRUPT_SOURCES]; /* the sources that have a handler, in order */
    int n_attached;
    uint32_t n_timers;
    struct interrupt_source sources[INTERRUPT_SOURCES];
};

static inline bool source_is_port(int source)
{
    return source >= SOURCE_FIRST_UART && source <= SOURCE_CAN;
}

/* Starts the source afresh, not pending. A handler of NULL detaches it. */
void interrupts_attach(struct interrupts *interrupts, int source, packsim_handler handler,
                       void *context);

/* What a range of sources is doing. */
struct interrupt_status {
    int pending;    /* the first that is, or SOURCE_NONE */
    int64_t due_ns; /* when the next of the others is known to fire, or NEVER */
    bool can_fire;  /* at any time to come */
};

/* Takes in all that has happened by now. Call it after every event, or an edge may be missed. */
void interrupts_poll(struct interrupts *interrupts, struct bench *bench);
/* As of the last poll, for the sources from first up to but without end. */
struct interrupt_status interrupts_status(const struct interrupts *interrupts, int first, int end);

#endif
