#include "sim/host/mcu.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "sim/bench/bank.h"
#include "sim/host/blame.h"

#define RESET_NS       NS_PER_MS
#define DEFAULT_SPI_HZ 1000000
#define DEFAULT_I2C_HZ 100000

struct mcu *running_mcu;

static void reset_buses(struct mcu *mcu)
{
    mcu->spi_hz = DEFAULT_SPI_HZ;
    mcu->spi_byte_ns = 8 * NS_PER_S / DEFAULT_SPI_HZ;
    mcu->i2c_hz = DEFAULT_I2C_HZ;
}

bool mcu_init(struct mcu *mcu, struct bench *bench, const char *firmware_path,
              volatile sig_atomic_t *in_firmware, struct error *err)
{
    *mcu = (struct mcu){
        .bench = bench,
        .firmware_path = firmware_path,
        .mark = blame_mark(bench->member != NULL ? bench->member->index + 1 : 0),
        .resume_ns = NEVER,
        .watchdog_due_ns = NEVER,
        .adc_noise = rng_seeded(bench->start.seed, RNG_ADC),
        .factory_page = figures_factory_page(&bench->board->figures, &bench->arena),
        .flash = arena_alloc(&bench->arena, PACKSIM_FLASH_SIZE),
    };
    mcu->in_firmware = in_firmware;
    reset_buses(mcu);
    memset(mcu->flash, 0xFF, PACKSIM_FLASH_SIZE);
    return fiber_create(&mcu->fiber) ||
           fail_with(err, "cannot map the firmware's stack: %s", strerror(errno));
}

/* The firmware stays loaded: after a crash, its destructors could not be trusted to return. */
void mcu_free(struct mcu *mcu)
{
    running_mcu = running_mcu != mcu ? running_mcu : NULL;
    fiber_destroy(&mcu->fiber);
}

static __attribute__((noreturn)) void leave_for_good(struct mcu *mcu)
{
    *mcu->in_firmware = false;
    mcu->resume_ns = NEVER;
    for (;;) {
        fiber_yield(&mcu->fiber);
    }
}

void mcu_fail(struct mcu *mcu, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    vsnprintf(mcu->failure.text, sizeof mcu->failure.text, format, args);
    va_end(args);
    mcu->failed = true;
    leave_for_good(mcu);
}

static void ask_for_reset(struct mcu *mcu, enum packsim_reset_cause cause)
{
    timeline_add(mcu->bench->timeline, mcu->bench->now_ns, "MCU reset by %s",
                 cause == PACKSIM_RESET_WATCHDOG ? "its watchdog" : "the firmware");
    bench_reset_mcu(mcu->bench, cause, RESET_NS);
}

void mcu_reset(struct mcu *mcu, enum packsim_reset_cause cause)
{
    ask_for_reset(mcu, cause);
    leave_for_good(mcu);
}

static void await_turn(struct mcu *mcu, int64_t resume_ns)
{
    *mcu->in_firmware = false;
    mcu->resume_ns = resume_ns;
    fiber_yield(&mcu->fiber);
    *mcu->in_firmware = mcu->mark;
}

static inline void step_own_bench(struct mcu *mcu)
{
    struct bench *bench = mcu->bench;
    *mcu->in_firmware = false;
    bench_step(bench);
    if (bench->halted) {
        fiber_yield(&mcu->fiber);
    }
    if (bench->now_ns >= mcu->watchdog_due_ns) {
        mcu_reset(mcu, PACKSIM_RESET_WATCHDOG);
    }
    *mcu->in_firmware = mcu->mark;
}

void mcu_step_bench(struct mcu *mcu)
{
    if (mcu->bench->member != NULL) {
        await_turn(mcu, NEVER);
    } else {
        step_own_bench(mcu);
    }
}

__attribute__((noinline)) void mcu_pass_events(struct mcu *mcu, int64_t end_ns)
{
    if (mcu->bench->member != NULL) {
        await_turn(mcu, end_ns);
        return;
    }
    while (mcu->bench->due_ns <= end_ns) {
        step_own_bench(mcu);
    }
    mcu->bench->now_ns = end_ns;
}

/* The load happens on this stack because constructors may already call the board. */
static void run_firmware(void)
{
    struct mcu *mcu = running_mcu;
    fiber_entered(&mcu->fiber);
    *mcu->in_firmware = mcu->mark;
    if (!firmware_load(&mcu->firmware, mcu->firmware_path, &mcu->failure)) {
        mcu->failed = true;
        leave_for_good(mcu);
    }
    mcu->firmware.entry();
    mcu_fail(mcu, "the firmware returned from its entry point; it must loop for ever");
}

static void boot(struct mcu *mcu)
{
    struct bench *bench = mcu->bench;
    const bool first = bench->reset.release_ns == 0;
    mcu->clock_offset_ns = first ? bench->start.uptime_ns : -bench->now_ns;
    reset_buses(mcu);
    mcu->booted = true;
    bench->alarm_ns = NEVER;
    bench_schedule(bench);
    fiber_restart(&mcu->fiber, run_firmware);
}

static void hold_in_reset(struct mcu *mcu)
{
    struct bench *bench = mcu->bench;
    if (bench->reset.cause == PACKSIM_RESET_POWER_ON) {
        mcu->rtc_offset_ns = -bench->reset.release_ns;
    }
    afe_link_spi_select(&bench->afe, &mcu->spi, false, mcu->spi_hz, bench->now_ns);
    mcu->reset_cause = bench->reset.cause;
    mcu->booted = false;
    mcu->watchdog_period_ns = 0;
    mcu->watchdog_due_ns = NEVER;
    bench->reset.pending = false;
    bench->alarm_ns = bench->reset.release_ns;
    bench_schedule(bench);
}

bool mcu_tend(struct mcu *mcu)
{
    struct bench *bench = mcu->bench;
    if (!bench->reset.pending && bench->now_ns >= mcu->watchdog_due_ns) {
        ask_for_reset(mcu, PACKSIM_RESET_WATCHDOG);
    }
    const bool resets = bench->reset.pending;
    if (resets) {
        hold_in_reset(mcu);
        mcu->resume_ns = NEVER;
    }
    const bool boots = !mcu->booted && bench->now_ns >= bench->reset.release_ns;
    if (boots) {
        boot(mcu);
    }
    const bool looks = mcu->booted && mcu->resume_ns == NEVER;
    const bool rang = looks && bench->alarm_ns <= bench->now_ns;
    mcu->resume_ns = looks ? bench->now_ns : mcu->resume_ns;
    bench->alarm_ns = rang ? NEVER : bench->alarm_ns;
    return resets || boots || rang;
}

bool mcu_run(struct mcu *mcu, int64_t until_ns)
{
    struct bench *bench = mcu->bench;
    running_mcu = mcu;
    bench->stop_ns = until_ns;
    bench->halted = bench->diverged;
    bench_schedule(bench);
    while (!bench->halted && !mcu->failed) {
        if (bench->reset.pending) {
            hold_in_reset(mcu);
        } else if (mcu->booted) {
            fiber_resume(&mcu->fiber);
        } else if (bench->now_ns >= bench->reset.release_ns) {
            boot(mcu);
        } else {
            bench_step(bench);
        }
    }
    return !mcu->failed;
}
