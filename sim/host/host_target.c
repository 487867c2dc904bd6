#include "sim/host/host_target.h"

#include "sim/host/guard.h"
#include "sim/host/mcu.h"

struct host_target {
    struct target target;
    struct mcu mcu;
};

static enum target_status run(struct target *target, int64_t until_ns, struct error *err)
{
    struct mcu *mcu = &((struct host_target *)target)->mcu;
    if (mcu_run(mcu, until_ns)) {
        return TARGET_RUNNING;
    }
    *err = mcu->failure;
    return TARGET_BMS_FAILED;
}

static void close_target(struct target *target)
{
    guard_stop();
    mcu_free(&((struct host_target *)target)->mcu);
}

struct target *host_target_open(struct bench *bench, const char *firmware_path,
                                volatile sig_atomic_t *in_firmware, struct error *err)
{
    struct host_target *host = arena_alloc(&bench->arena, sizeof *host);
    host->target = (struct target){run, close_target};
    if (mcu_init(&host->mcu, bench, firmware_path, in_firmware, err) && guard_start(err)) {
        return &host->target;
    }
    close_target(&host->target);
    return NULL;
}
