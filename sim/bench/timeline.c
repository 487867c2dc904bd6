#include "sim/bench/timeline.h"

#include <stdarg.h>
#include <stdio.h>

void timeline_add(struct timeline *timeline, int64_t time_ns, const char *format, ...)
{
    struct event *event = &timeline->events[timeline->n_added % TIMELINE_LENGTH];
    event->time_ns = time_ns;
    va_list args;
    va_start(args, format);
    vsnprintf(event->text, sizeof event->text, format, args);
    va_end(args);
    timeline->n_added++;
    if (timeline->listener.hear != NULL) {
        timeline->listener.hear(timeline->listener.context, event);
    }
}

size_t timeline_count(const struct timeline *timeline)
{
    return timeline->n_added < TIMELINE_LENGTH ? (size_t)timeline->n_added : TIMELINE_LENGTH;
}

const struct event *timeline_event(const struct timeline *timeline, size_t index)
{
    return &timeline
                ->events[(timeline->n_added - timeline_count(timeline) + index) % TIMELINE_LENGTH];
}
