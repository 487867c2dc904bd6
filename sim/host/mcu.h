/* The CPU of the host target: firmware from a shared object, on a stack of its own. */
#ifndef SIM_HOST_MCU_H
#define SIM_HOST_MCU_H

#include <signal.h>

#include "sim/bench/lines/i2c_pins.h"
#include "sim/bench/lines/spi_pins.h"
#include "sim/host/bus_claim.h"
#include "sim/host/dispatch.h"
#include "sim/host/fiber.h"
#include "sim/host/loader.h"
#include "sim/mcu/cpu.h"

struct bus_pins {
    struct spi_pins spi;
    struct i2c_pins i2c;
    int64_t call_ns;      /* 0 until the firmware states it */
    int64_t edge_ns;      /* the last edge of either clock */
    int64_t calls_end_ns; /* the time now, if only calls for these pins have come since */
};

/* It must not be moved. */
struct mcu {
    struct cpu cpu;
    const char *firmware_path;
    /* Holds `mark` while the firmware's own code runs, so that a crash is blamed on the right one.
     */
    volatile sig_atomic_t *in_firmware;
    sig_atomic_t mark; /* see mcu/blame.h */

    struct loaded_firmware firmware;
    struct fiber fiber;

    /* Lost at a reset. */
    int64_t clock_offset_ns;
    uint32_t spi_hz;
    int64_t spi_byte_ns;
    uint32_t i2c_hz;
    int64_t watchdog_period_ns; /* 0 until it is started */
    struct bus_claim spi_claim;
    struct bus_claim i2c_claim;
    struct bus_pins bus_pins;
    struct dispatcher dispatcher;

    /* Kept. */
    int64_t rtc_offset_ns;
    struct rng adc_noise;
    const char *factory_page;
    uint8_t *flash;
};

/* Its memory comes from the arena, and the pointers are borrowed. */
bool mcu_init(struct mcu *mcu, struct arena *arena, struct bench *bench, const char *firmware_path,
              volatile sig_atomic_t *in_firmware, struct error *err);
void mcu_free(struct mcu *mcu);

/* The rest is for the functions of packsim.h, which run on the firmware's stack. They have no
 * argument to carry an MCU, so this is the simulator's one global. */
extern struct mcu *running_mcu;

/* cpu_await_event() and cpu_advance(), for code that can wait on its own stack. Neither returns if
 * the MCU is reset meanwhile. Only the second runs handlers and other threads, which may make it
 * return after end_ns. */
void mcu_await_event(struct mcu *mcu);
void mcu_wait_until(struct mcu *mcu, int64_t end_ns);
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

static inline int64_t mcu_now_ns(const struct mcu *mcu)
{
    return mcu->cpu.bench->now_ns;
}

/* Lets virtual time pass. Most calls end before the next event and only move the clock. */
static inline void mcu_spend(struct mcu *mcu, int64_t duration_ns)
{
    const int64_t end_ns = mcu_now_ns(mcu) + duration_ns;
    if (!cpu_try_advance(&mcu->cpu, end_ns)) {
        mcu_wait_until(mcu, end_ns);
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
