#include "sim/record/bus_log.h"

#include "sim/bench/bank.h"
#include "sim/files/output_file.h"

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
};

static void hear(void *context, int64_t now_ns, const struct afe_transaction *transaction)
{
    struct tap *tap = context;
    char line[2048];
    afe_describe(tap->chip, &tap->context, transaction, line, sizeof line);
    fprintf(tap->log->file.stream, "%13.6f s  %s%s\n", to_seconds(now_ns), tap->label, line);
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
        *listener = (struct afe_listener){hear, tap};
    }
    return log;
}

bool bus_log_close(struct bus_log *log, struct error *err)
{
    return output_commit(&log->file, err);
}
