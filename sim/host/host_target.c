#include "sim/host/host_target.h"

#include "sim/host/guard.h"
#include "sim/host/mcu.h"
#include "sim/mcu/scheduler.h"

struct host_pack {
    struct mcu mcu;
    struct firmware_copy copy;
};

struct host_target {
    struct target target;
    struct arena arena;
    struct scheduler scheduler;
    sigset_t signal_mask;
    int n_packs;
    struct host_pack packs[];
};

static enum target_status run(struct target *target, int64_t until_ns, struct error *err)
{
    struct host_target *self = (struct host_target *)target;
    if (scheduler_run(&self->scheduler, until_ns, err)) {
        return TARGET_RUNNING;
    }
    /* A crash leaves its signal handler by a jump, which keeps the signal blocked. */
    sigprocmask(SIG_SETMASK, &self->signal_mask, NULL);
    return TARGET_BMS_FAILED;
}

static void close_target(struct target *target)
{
    struct host_target *self = (struct host_target *)target;
    guard_stop();
    for (int i = 0; i < self->n_packs; i++) {
        mcu_free(&self->packs[i].mcu);
        firmware_copy_close(&self->packs[i].copy);
    }
    struct arena arena = self->arena;
    arena_free(&arena);
}

/* The first pack runs the file itself, through which the loader finds what it depends on. */
static bool add_pack(struct host_target *self, const char *path, volatile sig_atomic_t *in_firmware,
                     struct error *err)
{
    const struct bank *bank = self->scheduler.bank;
    const int index = self->n_packs++;
    struct host_pack *pack = &self->packs[index];
    if (!mcu_init(&pack->mcu, &self->arena, bank->benches[index], path, in_firmware, err) ||
        (index > 0 && !firmware_copy_make(&pack->copy, path, err))) {
        return false;
    }
    pack->mcu.firmware.copy = index > 0 ? &pack->copy : NULL;
    pack->mcu.firmware.has_twins = bank->n_packs > 1;
    fiber_make_quick(&pack->mcu.fiber);
    self->scheduler.cpus[index] = &pack->mcu.cpu;
    return true;
}

struct target *host_target_open(struct bank *bank, const char *firmware_path,
                                volatile sig_atomic_t *in_firmware, struct error *crash,
                                struct error *err)
{
    struct arena arena = {0};
    struct host_target *self =
        arena_alloc(&arena, sizeof *self + (size_t)bank->n_packs * sizeof *self->packs);
    self->target = (struct target){run, close_target};
    self->arena = arena;
    self->scheduler.bank = bank;
    sigprocmask(SIG_SETMASK, NULL, &self->signal_mask);
    bool ok = true;
    while (ok && self->n_packs < bank->n_packs) {
        ok = add_pack(self, firmware_path, in_firmware, err);
    }
    if (ok && guard_start(crash, err)) {
        return &self->target;
    }
    close_target(&self->target);
    return NULL;
}
