/* The most recent events of a run, kept to explain a failure. */
#ifndef SIM_BENCH_TIMELINE_H
#define SIM_BENCH_TIMELINE_H

#include <stddef.h>
#include <stdint.h>

#define TIMELINE_LENGTH 12

struct event {
    int64_t time_ns;
    char text[160];
};

/* Hears every event, of which the timeline itself keeps only the last few. */
struct timeline_listener {
    void (*hear)(void *context, const struct event *event);
    void *context;
};

/* Its events hold no pointers, so another process can read them. All zero is empty. */
struct timeline {
    struct timeline_listener listener; /* optional */
    struct event events[TIMELINE_LENGTH];
    uint64_t n_added;
};

__attribute__((format(printf, 3, 4))) void timeline_add(struct timeline *timeline, int64_t time_ns,
                                                        const char *format, ...);
size_t timeline_count(const struct timeline *timeline);
/* From the oldest that is still kept. */
const struct event *timeline_event(const struct timeline *timeline, size_t index);

#endif
