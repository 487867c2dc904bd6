/* The MCUs take turns in the order of virtual time. One runs until a call of its would end after
 * another's, or after an event of the bank, so no pack ever sees what has yet to happen. */
#include "sim/host/bank_target.h"

#include "sim/host/guard.h"
#include "sim/host/mcu.h"

struct bank_target {
    struct target target;
    struct bank *bank;
    sigset_t mask;
    int n_mcus;
    struct mcu mcus[BANK_MAX_PACKS];
    struct firmware_copy copies[BANK_MAX_PACKS];
    int64_t turn_ns[BANK_MAX_PACKS]; /* each MCU's resume_ns, side by side for the search */
};

static void tend_all(struct bank_target *self)
{
    bool changed = false;
    for (int i = 0; i < self->n_mcus; i++) {
        changed = mcu_tend(&self->mcus[i]) || changed;
        self->turn_ns[i] = self->mcus[i].resume_ns;
    }
    if (changed) {
        bank_schedule(self->bank);
    }
}

/* Returns the MCU whose turn is first, and the time of the turn after that. */
static int next_turn(const struct bank_target *self, int64_t *second_ns)
{
    int first = 0;
    int64_t first_ns = self->turn_ns[0];
    int64_t next_ns = NEVER;
    for (int i = 1; i < self->n_mcus; i++) {
        const int64_t turn_ns = self->turn_ns[i];
        next_ns = earlier(next_ns, later(turn_ns, first_ns));
        first = turn_ns < first_ns ? i : first;
        first_ns = earlier(first_ns, turn_ns);
    }
    *second_ns = next_ns;
    return first;
}

static bool take_turn(struct bank_target *self, int index, int64_t until_ns)
{
    struct mcu *mcu = running_mcu = &self->mcus[index];
    struct bench *bench = mcu->bench;
    bench->now_ns = mcu->resume_ns;
    bench->due_ns = bench->turn_ends_ns = until_ns;
    fiber_resume(&mcu->fiber);
    bench->turn_ends_ns = NEVER;
    bank_heed(self->bank, bench);
    self->turn_ns[index] = mcu->resume_ns;
    return !mcu->failed;
}

static enum target_status fail(struct bank_target *self, int index, struct error *err)
{
    /* A crash leaves its signal handler by a jump, which keeps the signal blocked. */
    sigprocmask(SIG_SETMASK, &self->mask, NULL);
    const int64_t now_ns = self->mcus[index].bench->now_ns;
    self->bank->benches[0]->now_ns = now_ns;
    error_set(err, (struct location){0}, "pack %d: %s", index + 1, self->mcus[index].failure.text);
    return TARGET_BMS_FAILED;
}

static enum target_status run(struct target *target, int64_t until_ns, struct error *err)
{
    struct bank_target *self = (struct bank_target *)target;
    struct bank *bank = self->bank;
    struct bench *first = bank->benches[0];
    for (int i = 0; i < self->n_mcus; i++) {
        if (self->mcus[i].failed) {
            return fail(self, i, err);
        }
        bank->benches[i]->stop_ns = until_ns;
    }
    first->halted = first->diverged;
    bank_schedule(bank);
    while (!first->halted) {
        tend_all(self);
        int64_t second_ns = 0;
        for (int i = next_turn(self, &second_ns); self->turn_ns[i] < bank->due_ns;
             i = next_turn(self, &second_ns)) {
            if (!take_turn(self, i, earlier(second_ns, bank->due_ns))) {
                return fail(self, i, err);
            }
        }
        bank_step(bank);
    }
    return TARGET_RUNNING;
}

static void close_target(struct target *target)
{
    struct bank_target *self = (struct bank_target *)target;
    guard_stop();
    for (int i = 0; i < self->n_mcus; i++) {
        mcu_free(&self->mcus[i]);
        firmware_copy_close(&self->copies[i]);
    }
}

/* The first pack runs the file itself, through which the loader finds what it depends on. */
static bool add_mcu(struct bank_target *self, const char *path, volatile sig_atomic_t *in_firmware,
                    struct error *err)
{
    const int index = self->n_mcus++;
    struct mcu *mcu = &self->mcus[index];
    if (!mcu_init(mcu, self->bank->benches[index], path, in_firmware, err) ||
        (index > 0 && !firmware_copy_make(&self->copies[index], path, err))) {
        return false;
    }
    mcu->firmware.copy = index > 0 ? &self->copies[index] : NULL;
    mcu->firmware.has_twins = self->bank->n_packs > 1;
    fiber_make_quick(&mcu->fiber);
    return true;
}

struct target *bank_target_open(struct bank *bank, const char *firmware_path,
                                volatile sig_atomic_t *in_firmware, struct error *err)
{
    struct bank_target *self = arena_alloc(&bank->benches[0]->arena, sizeof *self);
    self->target = (struct target){run, close_target};
    self->bank = bank;
    sigprocmask(SIG_SETMASK, NULL, &self->mask);
    bool ok = true;
    while (ok && self->n_mcus < bank->n_packs) {
        ok = add_mcu(self, firmware_path, in_firmware, err);
    }
    if (ok && guard_start(err)) {
        return &self->target;
    }
    close_target(&self->target);
    return NULL;
}
