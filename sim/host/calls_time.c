/* packsim.h: clocks, watchdog, reset and sleep. */
#include "sim/host/mcu.h"

static int64_t uptime_ns(void)
{
    const struct mcu *mcu = mcu_call();
    return mcu->bench->now_ns + mcu->clock_offset_ns;
}

uint32_t packsim_millis(void)
{
    return (uint32_t)(uptime_ns() / NS_PER_MS);
}

uint32_t packsim_micros(void)
{
    return (uint32_t)(uptime_ns() / NS_PER_US);
}

void packsim_delay_ms(uint32_t duration_ms)
{
    mcu_spend(running_mcu, later(duration_ms * NS_PER_MS, NS_PER_US));
}

void packsim_delay_us(uint32_t duration_us)
{
    mcu_spend(running_mcu, later(duration_us * NS_PER_US, NS_PER_US));
}

uint32_t packsim_rtc_read(void)
{
    const struct mcu *mcu = mcu_call();
    return (uint32_t)((mcu->bench->now_ns + mcu->rtc_offset_ns) / NS_PER_S);
}

void packsim_rtc_write(uint32_t seconds)
{
    struct mcu *mcu = mcu_call();
    mcu->rtc_offset_ns = seconds * NS_PER_S - mcu->bench->now_ns;
}

/* An event that is already scheduled for the old deadline does no harm, so nothing is moved. */
static void rewind_watchdog(struct mcu *mcu)
{
    const bool started = mcu->watchdog_period_ns > 0;
    mcu->watchdog_due_ns = started ? mcu->bench->now_ns + mcu->watchdog_period_ns : NEVER;
    mcu->bench->alarm_ns = mcu->watchdog_due_ns;
}

void packsim_watchdog_start(uint32_t timeout_ms)
{
    struct mcu *mcu = mcu_call();
    if (timeout_ms == 0) {
        mcu_fail(mcu, "the firmware called packsim_watchdog_start with 0 ms; use 1 or more");
    }
    mcu->watchdog_period_ns = timeout_ms * NS_PER_MS;
    rewind_watchdog(mcu);
    bench_schedule(mcu->bench);
}

void packsim_watchdog_feed(void)
{
    rewind_watchdog(mcu_call());
}

enum packsim_reset_cause packsim_reset_cause(void)
{
    return mcu_call()->reset_cause;
}

void packsim_reset(void)
{
    mcu_reset(mcu_call(), PACKSIM_RESET_SOFTWARE);
}

/* When the first of the serial ports among these sources has a byte. */
static int64_t uart_ready_ns(struct bench *bench, uint32_t sources)
{
    int64_t ready_ns = NEVER;
    for (int uart = 0; uart < BENCH_UARTS; uart++) {
        const uint32_t own = uart == PACKSIM_UART_PACK_BUS ? PACKSIM_WAKE_PACK_BUS : 0U;
        if ((sources & (PACKSIM_WAKE_UART | own)) != 0) {
            ready_ns = earlier(ready_ns, serial_ready_ns(&bench->uart_to_mcu[uart], bench->now_ns));
        }
    }
    return ready_ns;
}

static uint32_t uart_sources(struct bench *bench)
{
    const bool on_pack_bus = uart_ready_ns(bench, PACKSIM_WAKE_PACK_BUS) <= bench->now_ns;
    return PACKSIM_WAKE_UART | (on_pack_bus ? PACKSIM_WAKE_PACK_BUS : 0U);
}

/* The sources that wake on a change, as levels. */
static uint32_t edge_levels(const struct bench *bench)
{
    return (bench_read_pin(bench, PACKSIM_PIN_SWITCH) ? PACKSIM_WAKE_SWITCH : 0U) |
           (bench_read_pin(bench, PACKSIM_PIN_CHAIN_IN) ? PACKSIM_WAKE_CHAIN : 0U);
}

static uint32_t pin_sources(const struct bench *bench, uint32_t levels_were)
{
    return (bench_read_pin(bench, PACKSIM_PIN_BUTTON) ? PACKSIM_WAKE_BUTTON : 0U) |
           (edge_levels(bench) ^ levels_were) |
           (bench_read_pin(bench, PACKSIM_PIN_CHARGER) ? PACKSIM_WAKE_CHARGER : 0U) |
           (bench_read_pin(bench, PACKSIM_PIN_AFE_ALERT) ? PACKSIM_WAKE_AFE_ALERT : 0U);
}

static uint32_t await_sources(struct mcu *mcu, uint32_t sources, int64_t timeout_ns)
{
    struct bench *bench = mcu->bench;
    const uint32_t levels_were = edge_levels(bench);
    for (;;) {
        const int64_t uart_ns = uart_ready_ns(bench, sources);
        const int64_t can_ns =
            (sources & PACKSIM_WAKE_CAN) != 0 ? can_line_ready_ns(&bench->can_to_mcu) : NEVER;
        const uint32_t woken = sources & (pin_sources(bench, levels_were) |
                                          (uart_ns <= bench->now_ns ? uart_sources(bench) : 0U) |
                                          (can_ns <= bench->now_ns ? PACKSIM_WAKE_CAN : 0U));
        if (woken != 0 || bench->now_ns >= timeout_ns) {
            return woken;
        }
        bench->alarm_ns = earlier(timeout_ns, earlier(uart_ns, can_ns));
        bench_schedule(bench);
        mcu_step_bench(mcu);
    }
}

uint32_t packsim_sleep(uint32_t sources, uint32_t timeout_ms)
{
    struct mcu *mcu = mcu_call();
    struct bench *bench = mcu->bench;
    const int64_t start_ns = bench->now_ns;
    const int64_t watchdog_ns = mcu->watchdog_due_ns;
    mcu->watchdog_due_ns = NEVER;
    bench_set_asleep(bench, true);
    const uint32_t woken =
        await_sources(mcu, sources, timeout_ms > 0 ? start_ns + timeout_ms * NS_PER_MS : NEVER);
    mcu->watchdog_due_ns = watchdog_ns != NEVER ? watchdog_ns + (bench->now_ns - start_ns) : NEVER;
    bench->alarm_ns = mcu->watchdog_due_ns;
    bench_set_asleep(bench, false);
    mcu_spend(mcu, NS_PER_US);
    return woken;
}

void packsim_log(const char *line)
{
    bench_log(mcu_call()->bench, line);
}
