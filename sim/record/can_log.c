#include "sim/record/can_log.h"

#include <inttypes.h>

#include "sim/can/candump.h"
#include "sim/files/output_file.h"

struct can_log {
    struct bus_tap tap;
    struct output_file file;
};

static void hear(void *context, int64_t end_ns, bool from_board,
                 const struct packsim_can_frame *frame)
{
    const struct can_log *log = context;
    (void)from_board;
    fprintf(log->file.stream, "(%010" PRId64 ".%06" PRId64 ") can0 %s\n", end_ns / NS_PER_S,
            end_ns % NS_PER_S / NS_PER_US, candump_format(frame).text);
}

struct can_log *can_log_open(struct arena *arena, const char *path, struct inverter_bus *bus,
                             struct error *err)
{
    struct can_log *log = arena_alloc(arena, sizeof *log);
    if (!output_open(&log->file, path, err)) {
        return NULL;
    }
    log->tap = (struct bus_tap){.frame = hear, .context = log};
    inverter_bus_tap(bus, &log->tap);
    return log;
}

bool can_log_close(struct can_log *log, struct error *err)
{
    log->tap.frame = NULL;
    return output_commit(&log->file, err);
}
