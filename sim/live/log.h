/* The latest events, or lines of traffic, of a live session. */
#ifndef SIM_LIVE_LOG_H
#define SIM_LIVE_LOG_H

#include "sim/live/recording/recording.h"

#define LOG_LENGTH 8192

enum entry_kind {
    ENTRY_NOTE,
    ENTRY_REQUEST,
    ENTRY_REPLY,
    ENTRY_TROUBLE,
    ENTRY_ACTION,
    ENTRY_EDGE,
    ENTRY_PASS,
    ENTRY_FAILURE,
    ENTRY_KINDS,
};

struct entry {
    enum entry_kind kind;
    int64_t time_ns;
    int64_t from_ns; /* when an expectation began, or the last action before anything else */
    struct response response; /* of an edge */
    bool recordable;          /* an edge that came after the scenario's own steps */
    char text[200];
};

/* All zero is empty. */
struct log {
    struct entry entries[LOG_LENGTH];
    uint64_t n_added;
};

/* The text is made printable. */
struct entry *log_add(struct log *log, enum entry_kind kind, int64_t time_ns, const char *text);
size_t log_count(const struct log *log);
/* From the oldest that is still kept. */
const struct entry *log_entry(const struct log *log, size_t index);
/* The index of the first entry at this time or later. */
size_t log_find(const struct log *log, int64_t time_ns);

#endif
