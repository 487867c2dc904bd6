/* Time from the microsecond timer, waits that sleep until its alarm, and the watchdog. */
#include "firmware/port/rp2040/pico.h"

#define TIMER_ALARM      REG(0x40054010U)
#define TIMER_INTR       REG(0x40054034U)
#define TIMER_INTE       REG(0x40054038U)
#define NVIC_ISER        REG(0xE000E100U)
#define PSM_WDSEL        REG(0x40010008U)
#define WATCHDOG_CTRL    REG(0x40058000U)
#define WATCHDOG_LOAD    REG(0x40058004U)
#define WATCHDOG_REASON  REG(0x40058008U)
#define WATCHDOG_SCRATCH REG(0x4005800CU) /* outlasts the watchdog's resets, but not RUN's */

#define ALL_BUT_OSCILLATORS 0x1FFFCU
#define CTRL_ENABLE         BIT(30)
#define CTRL_TRIGGER        BIT(31)
#define REASON_TIMER        BIT(0)
#define REASON_FORCE        BIT(1)
#define COUNTS_PER_MS       2000U /* it counts twice a tick: erratum E1 */

/* The UART's 32 bytes last 2.8 ms at 115200 baud. */
#define LONGEST_DOZE_US 2500U
#define SLEEP_POLL_MS   10U

static uint32_t rtc_offset_s;
static uint32_t watchdog_counts;

static uint64_t now_us(void)
{
    for (;;) {
        const uint32_t high = TIMER_US_HIGH;
        const uint32_t low = TIMER_US;
        if (high == TIMER_US_HIGH) {
            return (uint64_t)high << 32 | low;
        }
    }
}

void start_time(void)
{
    blocks_restart(BLOCK_TIMER);
    TIMER_INTE = BIT(0);
    NVIC_ISER = BIT(0);
    PSM_WDSEL = ALL_BUT_OSCILLATORS;
    rtc_offset_s = WATCHDOG_SCRATCH;
}

void on_alarm(void)
{
    TIMER_INTR = BIT(0);
}

uint32_t hal_millis(void)
{
    return (uint32_t)(now_us() / 1000);
}

/* An alarm fires on equality, so the core sleeps only if the time is still to come once it is set.
 * One that fires while interrupts are masked still ends the wait. */
static void doze_until(uint32_t at_us)
{
    __asm__ volatile("cpsid i" ::: "memory");
    TIMER_ALARM = at_us;
    if ((int32_t)(at_us - TIMER_US) > 1) {
        __asm__ volatile("wfi");
    }
    __asm__ volatile("cpsie i" ::: "memory");
}

void hal_delay_us(uint32_t duration_us)
{
    const uint32_t start_us = TIMER_US;
    for (uint32_t spent_us = 0; spent_us <= duration_us; spent_us = TIMER_US - start_us) {
        const uint32_t left_us = duration_us - spent_us + 1;
        uart_serve();
        doze_until(start_us + spent_us + (left_us < LONGEST_DOZE_US ? left_us : LONGEST_DOZE_US));
    }
}

void hal_delay_ms(uint32_t duration_ms)
{
    hal_delay_us(1000 * duration_ms);
}

uint32_t hal_rtc_read(void)
{
    return (uint32_t)(now_us() / 1000000) + rtc_offset_s;
}

void hal_rtc_write(uint32_t seconds)
{
    rtc_offset_s += seconds - hal_rtc_read();
}

void hal_watchdog_start(uint32_t timeout_ms)
{
    watchdog_counts = COUNTS_PER_MS * timeout_ms;
    hal_watchdog_feed();
    WATCHDOG_CTRL = CTRL_ENABLE;
}

void hal_watchdog_feed(void)
{
    WATCHDOG_LOAD = watchdog_counts;
    WATCHDOG_SCRATCH = hal_rtc_read();
}

/* RUN clears all that a loss of power does. */
enum hal_reset_cause hal_reset_cause(void)
{
    const uint32_t reason = WATCHDOG_REASON;
    return (reason & REASON_FORCE) != 0   ? HAL_RESET_SOFTWARE
           : (reason & REASON_TIMER) != 0 ? HAL_RESET_WATCHDOG
                                          : HAL_RESET_POWER_ON;
}

void hal_reset(void)
{
    for (;;) {
        WATCHDOG_CTRL = CTRL_TRIGGER;
    }
}

/* It only dozes: a board on a bench has no charge to save. */
uint32_t hal_sleep(uint32_t sources, uint32_t timeout_ms)
{
    const bool was_closed = hal_input_read(HAL_SWITCH);
    for (const uint32_t start_ms = hal_millis();; hal_delay_ms(SLEEP_POLL_MS)) {
        uint32_t woken = hal_input_read(HAL_SWITCH) != was_closed ? HAL_WAKE_SWITCH : 0U;
        woken |= hal_input_read(HAL_BUTTON) ? HAL_WAKE_BUTTON : 0U;
        woken |= hal_input_read(HAL_CHARGER) ? HAL_WAKE_CHARGER : 0U;
        hal_watchdog_feed();
        if ((woken & sources) != 0 || (timeout_ms != 0 && hal_millis() - start_ms >= timeout_ms)) {
            return woken & sources;
        }
    }
}
