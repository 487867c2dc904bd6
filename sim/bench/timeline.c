#include "sim/bench/timeline.h"

#include <stdarg.h>
#include <stdio.h>

#include "sim/input/clock.h"

static struct timeline *keeper_of(struct timeline *timeline)
{
    return timeline->whole != NULL ? timeline->whole : timeline;
}

static int64_t time_shown(const struct timeline *timeline, int64_t time_ns)
{
    return timeline->not_before_ns != NULL ? later(time_ns, *timeline->not_before_ns) : time_ns;
}

__attribute__((format(printf, 4, 0))) static void write_event(struct timeline *timeline,
                                                              struct event *event, int64_t time_ns,
                                                              const char *format, va_list args)
{
    const struct timeline_listener *listener = &keeper_of(timeline)->listener;
    const int len = timeline->pack_number > 0 ? snprintf(event->text, sizeof event->text,
                                                         "pack %d: ", timeline->pack_number)
                                              : 0;
    vsnprintf(event->text + len, sizeof event->text - (size_t)len, format, args);
    event->time_ns = time_shown(timeline, time_ns);
    if (listener->hear != NULL) {
        listener->hear(listener->context, event);
    }
}

void timeline_add(struct timeline *timeline, int64_t time_ns, const char *format, ...)
{
    struct timeline *keeper = keeper_of(timeline);
    va_list args;
    va_start(args, format);
    write_event(timeline, &keeper->events[keeper->n_added++ % TIMELINE_LENGTH], time_ns, format,
                args);
    va_end(args);
}

size_t timeline_count(const struct timeline *timeline)
{
    if (timeline->whole != NULL) {
        return timeline_count(timeline->whole);
    }
    return timeline->n_added < TIMELINE_LENGTH ? (size_t)timeline->n_added : TIMELINE_LENGTH;
}

const struct event *timeline_event(const struct timeline *timeline, size_t index)
{
    if (timeline->whole != NULL) {
        return timeline_event(timeline->whole, index);
    }
    const uint64_t oldest = timeline->n_added - timeline_count(timeline);
    return &timeline->events[(oldest + index) % TIMELINE_LENGTH];
}

/* NULL if this key would begin a note of its own. */
static struct note *find_note(struct timeline *keeper, uint64_t key)
{
    for (size_t i = 0; i < keeper->n_notes; i++) {
        if (keeper->notes[i].key == key || i == TIMELINE_NOTES - 1) {
            return &keeper->notes[i];
        }
    }
    return NULL;
}

bool timeline_has_note(struct timeline *timeline, uint64_t key)
{
    return find_note(keeper_of(timeline), key) != NULL;
}

void timeline_note(struct timeline *timeline, int64_t time_ns, uint64_t key, const char *format,
                   ...)
{
    struct timeline *keeper = keeper_of(timeline);
    struct note *note = find_note(keeper, key);
    if (note == NULL && keeper->n_notes == TIMELINE_NOTES - 1) {
        note = &keeper->notes[keeper->n_notes++];
        note->first = (struct event){time_ns, "a note of another kind, for which there is no room"};
    } else if (note == NULL) {
        note = &keeper->notes[keeper->n_notes++];
        note->key = key;
        va_list args;
        va_start(args, format);
        write_event(timeline, &note->first, time_ns, format, args);
        va_end(args);
    }
    note->count++;
    note->last_ns = time_shown(timeline, time_ns);
}
