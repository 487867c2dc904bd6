/* What explains a failure: the most recent events of a run, and its notes, however old. */
#ifndef SIM_BENCH_TIMELINE_H
#define SIM_BENCH_TIMELINE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TIMELINE_LENGTH 12
#define TIMELINE_NOTES  12
#define EVENT_TEXT_SIZE 160

struct event {
    int64_t time_ns;
    char text[EVENT_TEXT_SIZE];
};

/* Something that the firmware asked for and did not get, with all its repeats. */
struct note {
    uint64_t key;
    struct event first;
    uint64_t count;
    int64_t last_ns;
};

/* Hears every event, of which the timeline itself keeps only the last few, and each new note. */
struct timeline_listener {
    void (*hear)(void *context, const struct event *event);
    void *context;
};

/* Its events hold no pointers, so another process can read them. All zero is empty. */
struct timeline {
    struct timeline_listener listener; /* optional */
    struct timeline *whole;            /* if set, it takes everything in this one's place */
    int pack_number;                   /* if not 0, "pack N: " goes before each text */
    /* Optional: another pack may be ahead, and a timeline must not run back. */
    const int64_t *not_before_ns;
    struct event events[TIMELINE_LENGTH];
    uint64_t n_added;
    struct note notes[TIMELINE_NOTES]; /* the last also counts those that found no room */
    size_t n_notes;
};

__attribute__((format(printf, 3, 4))) void timeline_add(struct timeline *timeline, int64_t time_ns,
                                                        const char *format, ...);
size_t timeline_count(const struct timeline *timeline);
/* From the oldest that is still kept. */
const struct event *timeline_event(const struct timeline *timeline, size_t index);

/* Notes with one key are of one kind: the first is kept, and the others are counted. A key is the
 * address of a constant, or a hash. Notes take no place among the events. */
__attribute__((format(printf, 4, 5))) void timeline_note(struct timeline *timeline, int64_t time_ns,
                                                         uint64_t key, const char *format, ...);
/* Whether timeline_note() would only count, so that a caller can spare itself the words. */
bool timeline_has_note(struct timeline *timeline, uint64_t key);

#endif
