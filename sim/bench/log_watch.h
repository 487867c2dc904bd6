/* Counts the lines of the firmware's log that hold each of a scenario's phrases. */
#ifndef SIM_BENCH_LOG_WATCH_H
#define SIM_BENCH_LOG_WATCH_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* Both arrays are borrowed. All zero watches nothing. */
struct log_watch {
    const char *const *phrases;
    uint64_t *n_lines;
    size_t n_phrases;
};

/* True if a count has changed. */
static inline bool log_watch_hear(const struct log_watch *watch, const char *line)
{
    bool counted = false;
    for (size_t i = 0; i < watch->n_phrases; i++) {
        if (strstr(line, watch->phrases[i]) != NULL) {
            watch->n_lines[i]++;
            counted = true;
        }
    }
    return counted;
}

#endif
