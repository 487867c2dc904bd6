#include "sim/host/mcu.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "sim/bench/bank.h"
#include "sim/mcu/blame.h"

#define DEFAULT_SPI_HZ 1000000
#define DEFAULT_I2C_HZ 100000

struct mcu *running_mcu;

static void reset_buses(struct mcu *mcu)
{
    mcu->spi_hz = DEFAULT_SPI_HZ;
    mcu->spi_byte_ns = 8 * NS_PER_S / DEFAULT_SPI_HZ;
    mcu->i2c_hz = DEFAULT_I2C_HZ;
    mcu->spi_claim = mcu->i2c_claim = (struct bus_claim){0};
    mcu->bus_pins = (struct bus_pins){0};
}

static __attribute__((noreturn)) void leave_for_good(struct mcu *mcu)
{
    *mcu->in_firmware = false;
    for (;;) {
        fiber_yield(&mcu->fiber);
    }
}

void mcu_fail(struct mcu *mcu, const char *format, ...)
{
    const struct dispatcher *dispatcher = &mcu->dispatcher;
    char *text = mcu->cpu.failure.text;
    size_t len = 0;
    if (dispatcher->in_handler || (dispatcher->threads.count > 1 && !dispatcher->is_idle)) {
        len = (size_t)sprintf(
            text, "in %s: ", dispatch_context_name(dispatcher, dispatch_context(dispatcher)).text);
    }
    va_list args;
    va_start(args, format);
    vsnprintf(text + len, sizeof mcu->cpu.failure.text - len, format, args);
    va_end(args);
    mcu->cpu.failed = true;
    leave_for_good(mcu);
}

void mcu_reset(struct mcu *mcu, enum packsim_reset_cause cause)
{
    cpu_reset(&mcu->cpu, cause);
    leave_for_good(mcu);
}

void mcu_await_event(struct mcu *mcu)
{
    *mcu->in_firmware = false;
    if (!cpu_await_event(&mcu->cpu)) {
        fiber_yield(&mcu->fiber);
    }
    *mcu->in_firmware = mcu->mark;
}

__attribute__((noinline)) void mcu_wait_until(struct mcu *mcu, int64_t end_ns)
{
    if (mcu->dispatcher.is_in_use) {
        dispatch_until(mcu, end_ns);
        return;
    }
    *mcu->in_firmware = false;
    while (!cpu_advance(&mcu->cpu, end_ns)) {
        fiber_yield(&mcu->fiber);
    }
    *mcu->in_firmware = mcu->mark;
}

/* The load happens on this stack because constructors may already call the board. */
static void run_firmware(void)
{
    struct mcu *mcu = running_mcu;
    fiber_entered(&mcu->fiber);
    *mcu->in_firmware = mcu->mark;
    if (!firmware_load(&mcu->firmware, mcu->firmware_path, &mcu->cpu.failure)) {
        mcu->cpu.failed = true;
        leave_for_good(mcu);
    }
    mcu->firmware.entry();
    mcu_fail(mcu, "the firmware returned from its entry point; it must loop for ever");
}

static void boot(struct cpu *cpu)
{
    struct mcu *mcu = (struct mcu *)cpu;
    const struct bench *bench = cpu->bench;
    const bool first = bench->reset.release_ns == 0;
    mcu->clock_offset_ns = (first ? bench->start.uptime_ns : 0) - bench->now_ns;
    reset_buses(mcu);
    fiber_restart(&mcu->fiber, run_firmware);
}

static void hold_in_reset(struct cpu *cpu)
{
    struct mcu *mcu = (struct mcu *)cpu;
    if (cpu->reset_cause == PACKSIM_RESET_POWER_ON) {
        mcu->rtc_offset_ns = -cpu->bench->reset.release_ns;
    }
    spi_pins_select(&mcu->bus_pins.spi, cpu->bench, false, mcu->spi_hz);
    i2c_pins_reset(&mcu->bus_pins.i2c, cpu->bench);
    dispatch_reset(mcu);
    mcu->watchdog_period_ns = 0;
}

static void run(struct cpu *cpu)
{
    running_mcu = (struct mcu *)cpu;
    fiber_resume(&running_mcu->fiber);
}

bool mcu_init(struct mcu *mcu, struct arena *arena, struct bench *bench, const char *firmware_path,
              volatile sig_atomic_t *in_firmware, struct error *err)
{
    static const struct cpu_ops ops = {boot, hold_in_reset, run};
    *mcu = (struct mcu){
        .firmware_path = firmware_path,
        .mark = blame_mark(bank_pack_number(bench)),
        .adc_noise = rng_seeded(bench->start.seed, RNG_ADC),
        .factory_page = figures_factory_page(&bench->board->figures, arena),
        .flash = arena_alloc(arena, PACKSIM_FLASH_SIZE),
    };
    mcu->in_firmware = in_firmware;
    cpu_init(&mcu->cpu, &ops, bench);
    reset_buses(mcu);
    dispatch_reset(mcu);
    memset(mcu->flash, 0xFF, PACKSIM_FLASH_SIZE);
    return fiber_create(&mcu->fiber) ||
           fail_with(err, "cannot map the firmware's stack: %s", strerror(errno));
}

/* The firmware stays loaded: after a crash, its destructors could not be trusted to return. */
void mcu_free(struct mcu *mcu)
{
    running_mcu = running_mcu != mcu ? running_mcu : NULL;
    dispatch_free(mcu);
    fiber_destroy(&mcu->fiber);
}
