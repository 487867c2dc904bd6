#include "sim/report/bus_log.h"

#include "sim/files/output_file.h"

struct bus_log {
    const struct afe_chip *chip;
    struct afe_listener next;
    struct afe_log_context context;
    struct output_file file;
};

static void hear(void *context, int64_t now_ns, const struct afe_transaction *transaction)
{
    struct bus_log *log = context;
    char line[2048];
    afe_describe(log->chip, &log->context, transaction, line, sizeof line);
    fprintf(log->file.stream, "%13.6f s  %s\n", to_seconds(now_ns), line);
    if (log->next.hear != NULL) {
        log->next.hear(log->next.context, now_ns, transaction);
    }
}

struct bus_log *bus_log_open(struct arena *arena, const char *path, struct bench *bench,
                             struct error *err)
{
    struct bus_log *log = arena_alloc(arena, sizeof *log);
    if (!output_open(&log->file, path, err)) {
        return NULL;
    }
    log->chip = bench->board->afe;
    log->next = bench->afe.listener;
    bench->afe.listener = (struct afe_listener){hear, log};
    return log;
}

bool bus_log_close(struct bus_log *log, struct error *err)
{
    return output_commit(&log->file, err);
}
