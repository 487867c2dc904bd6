#include "sim/live/log.h"

#include <stdio.h>

#include "sim/input/text.h"

struct entry *log_add(struct log *log, enum entry_kind kind, int64_t time_ns, const char *text)
{
    struct arena scratch = {0};
    struct entry *entry = &log->entries[log->n_added++ % LOG_LENGTH];
    *entry = (struct entry){.kind = kind, .time_ns = time_ns, .from_ns = time_ns};
    snprintf(entry->text, sizeof entry->text, "%s", text_printable(&scratch, text));
    arena_free(&scratch);
    return entry;
}

size_t log_count(const struct log *log)
{
    return log->n_added < LOG_LENGTH ? (size_t)log->n_added : LOG_LENGTH;
}

const struct entry *log_entry(const struct log *log, size_t index)
{
    return &log->entries[(log->n_added - log_count(log) + index) % LOG_LENGTH];
}

size_t log_find(const struct log *log, int64_t time_ns)
{
    size_t low = 0;
    for (size_t high = log_count(log); low < high;) {
        const size_t middle = (low + high) / 2;
        const bool is_earlier = log_entry(log, middle)->time_ns < time_ns;
        low = is_earlier ? middle + 1 : low;
        high = is_earlier ? high : middle;
    }
    return low;
}
