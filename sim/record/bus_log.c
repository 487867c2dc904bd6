#include "sim/record/bus_log.h"

#include <string.h>

#include "sim/bench/bank.h"
#include "sim/files/output_file.h"

#define MARK "  !! "

struct bus_log {
    struct output_file file;
};

/* On one pack's bus. */
struct tap {
    struct bus_log *log;
    const struct afe_chip *chip;
    const char *label;
    struct afe_listener next;
    struct afe_log_context context;
    char notes[512]; /* about the transaction under way */
};

static void hear_note(void *context, int64_t now_ns, const char *text, bool is_late)
{
    struct tap *tap = context;
    char mark[EVENT_TEXT_SIZE + sizeof MARK];
    snprintf(mark, sizeof mark, MARK "%s", text);
    const size_t len = strlen(tap->notes);
    if (is_late) {
        fprintf(tap->log->file.stream, "%13.6f s  %s%s\n", to_seconds(now_ns), tap->label,
                mark + 2);
    } else if (strstr(tap->notes, mark) == NULL && len + strlen(mark) < sizeof tap->notes) {
        memcpy(tap->notes + len, mark, strlen(mark) + 1);
    }
}

static void hear(void *context, int64_t now_ns, const struct afe_transaction *transaction)
{
    struct tap *tap = context;
    char line[2048];
    afe_describe(tap->chip, &tap->context, transaction, line, sizeof line);
    fprintf(tap->log->file.stream, "%13.6f s  %s%s%s\n", to_seconds(now_ns), tap->label, line,
            tap->notes);
    tap->notes[0] = '\0';
    if (tap->next.hear != NULL) {
        tap->next.hear(tap->next.context, now_ns, transaction);
    }
}

struct bus_log *bus_log_open(struct arena *arena, const char *path, struct bank *bank,
                             struct error *err)
{
    struct bus_log *log = arena_alloc(arena, sizeof *log);
    if (!output_open(&log->file, path, err)) {
        return NULL;
    }
    for (int i = 0; i < bank->n_packs; i++) {
        struct afe_listener *listener = &bank->benches[i]->afe.listener;
        struct tap *tap = arena_alloc(arena, sizeof *tap);
        tap->log = log;
        tap->chip = bank->board->afe;
        tap->label = bank->has_dc_bus ? arena_format(arena, "pack %d: ", i + 1) : "";
        tap->next = *listener;
        *listener = (struct afe_listener){hear, tap, hear_note};
    }
    return log;
}

bool bus_log_close(struct bus_log *log, struct error *err)
{
    return output_commit(&log->file, err);
}
