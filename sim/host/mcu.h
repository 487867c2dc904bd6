/* The host target: an MCU that runs firmware from a shared object against a bench. */
#ifndef SIM_HOST_MCU_H
#define SIM_HOST_MCU_H

#include <signal.h>

#include "sim/bench/bench.h"
#include "sim/host/fiber.h"
#include "sim/host/loader.h"

/* It must not be moved. */
struct mcu {
    struct bench *bench;
    const char *firmware_path;
    /* Set while the firmware's own code runs, so that a crash can be laid at the right door. */
    volatile sig_atomic_t *in_firmware;
    sig_atomic_t mark; /* what it is set to: see blame.h */
    bool failed;
    struct error failure;

    struct loaded_firmware firmware;
    struct fiber fiber;
    bool booted;
    /* In a bank: when its call ends. NEVER if it does not run, or waits for any event. */
    int64_t resume_ns;

    /* Lost at a reset. */
    int64_t clock_offset_ns;
    uint32_t spi_hz;
    int64_t spi_byte_ns;
    struct afe_spi spi;
    uint32_t i2c_hz;
    int64_t watchdog_period_ns; /* 0 until it is started */
    int64_t watchdog_due_ns;
    enum packsim_reset_cause reset_cause;

    /* Kept. */
    int64_t rtc_offset_ns;
    struct rng adc_noise;
    const char *factory_page;
    uint8_t *flash;
};

/* The pointers are borrowed. The firmware boots at the first mcu_run(). */
bool mcu_init(struct mcu *mcu, struct bench *bench, const char *firmware_path,
              volatile sig_atomic_t *in_firmware, struct error *err);
void mcu_free(struct mcu *mcu);

/* Runs until the bench halts: at until_ns, or earlier if its observer says so.
 * False if the firmware failed; mcu->failure then says how. */
bool mcu_run(struct mcu *mcu, int64_t until_ns);

/* In a bank, bank_target.c takes the place of mcu_run(). After each event it calls this, which sees
 * to resets and sets resume_ns. True if the bench's events may have changed. */
bool mcu_tend(struct mcu *mcu);

/* The rest is for the functions of packsim.h, which run on the firmware's stack. They have no
 * argument to carry an MCU, so this is the simulator's one global. */
extern struct mcu *running_mcu;

/* Handles the bench's next event, or in a bank waits for it. It does not return if the MCU is reset
 * meanwhile. */
void mcu_step_bench(struct mcu *mcu);
/* The same for every event up to end_ns, where it leaves the clock. */
void mcu_pass_events(struct mcu *mcu, int64_t end_ns);
__attribute__((noreturn)) void mcu_reset(struct mcu *mcu, enum packsim_reset_cause cause);
__attribute__((noreturn, format(printf, 2, 3))) void mcu_fail(struct mcu *mcu, const char *format,
                                                              ...);

#define ADC_NS (10 * NS_PER_US)

#define REQUIRE(mcu, value, min, max) mcu_require(mcu, __func__, #value, value, min, max)

static inline void mcu_require(struct mcu *mcu, const char *function, const char *name,
                               size_t value, size_t min, size_t max)
{
    if (value < min || value > max) {
        mcu_fail(mcu, "the firmware called %s with %s = %zu; use %zu..%zu", function, name, value,
                 min, max);
    }
}

/* Lets virtual time pass. Most calls end before the next event and only move the clock. */
static inline void mcu_spend(struct mcu *mcu, int64_t duration_ns)
{
    struct bench *bench = mcu->bench;
    const int64_t end_ns = bench->now_ns + duration_ns;
    if (__builtin_expect(bench->due_ns <= end_ns, 0)) {
        mcu_pass_events(mcu, end_ns);
    } else {
        bench->now_ns = end_ns;
    }
}

/* Charges a call its least cost and returns the MCU that made it. */
static inline struct mcu *mcu_call(void)
{
    struct mcu *mcu = running_mcu;
    mcu_spend(mcu, NS_PER_US);
    return mcu;
}

#endif
