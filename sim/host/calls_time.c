/* packsim.h: clocks, watchdog, reset and sleep. */
#include "sim/host/mcu.h"

static int64_t uptime_ns(void)
{
    const struct mcu *mcu = mcu_call();
    return mcu_now_ns(mcu) + mcu->clock_offset_ns;
}

uint32_t packsim_millis(void)
{
    return (uint32_t)(uptime_ns() / NS_PER_MS);
}

uint32_t packsim_micros(void)
{
    return (uint32_t)(uptime_ns() / NS_PER_US);
}

uint64_t packsim_uptime_us(void)
{
    return (uint64_t)(uptime_ns() / NS_PER_US);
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
    return (uint32_t)((mcu_now_ns(mcu) + mcu->rtc_offset_ns) / NS_PER_S);
}

void packsim_rtc_write(uint32_t seconds)
{
    struct mcu *mcu = mcu_call();
    mcu->rtc_offset_ns = seconds * NS_PER_S - mcu_now_ns(mcu);
}

static void rewind_watchdog(struct mcu *mcu)
{
    if (mcu->watchdog_period_ns > 0) {
        cpu_set_timer(&mcu->cpu, CPU_TIMER_WATCHDOG, mcu_now_ns(mcu) + mcu->watchdog_period_ns);
    }
}

void packsim_watchdog_start(uint32_t timeout_ms)
{
    struct mcu *mcu = mcu_call();
    if (timeout_ms == 0) {
        mcu_fail(mcu, "the firmware called packsim_watchdog_start with 0 ms; use 1 or more");
    }
    mcu->watchdog_period_ns = timeout_ms * NS_PER_MS;
    rewind_watchdog(mcu);
}

void packsim_watchdog_feed(void)
{
    rewind_watchdog(mcu_call());
}

enum packsim_reset_cause packsim_reset_cause(void)
{
    return mcu_call()->cpu.reset_cause;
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
            ready_ns = earlier(ready_ns, socket_uart_ready_ns(bench, (enum packsim_uart)uart));
        }
    }
    return ready_ns;
}

static uint32_t uart_sources(struct bench *bench)
{
    const bool on_pack_bus = uart_ready_ns(bench, PACKSIM_WAKE_PACK_BUS) <= bench->now_ns;
    return PACKSIM_WAKE_UART | (on_pack_bus ? PACKSIM_WAKE_PACK_BUS : 0U);
}

static uint32_t pin_sources(struct bench *bench)
{
    const uint32_t edges = socket_take_edges(bench);
    return (socket_pin_read(bench, PACKSIM_PIN_BUTTON) ? PACKSIM_WAKE_BUTTON : 0U) |
           (socket_pin_read(bench, PACKSIM_PIN_CHARGER) ? PACKSIM_WAKE_CHARGER : 0U) |
           (socket_pin_read(bench, PACKSIM_PIN_AFE_ALERT) ? PACKSIM_WAKE_AFE_ALERT : 0U) |
           ((edges & SOCKET_INPUT(PACKSIM_PIN_SWITCH)) != 0 ? PACKSIM_WAKE_SWITCH : 0U) |
           ((edges & SOCKET_INPUT(PACKSIM_PIN_CHAIN_IN)) != 0 ? PACKSIM_WAKE_CHAIN : 0U);
}

/* Those of the two kinds of interrupt that are pending. It lowers *due_ns to the next of them. */
static uint32_t interrupt_sources(struct mcu *mcu, uint32_t sources, int64_t *due_ns)
{
    static const struct {
        uint32_t source;
        int first;
        int end;
    } kinds[] = {{PACKSIM_WAKE_INTERRUPT, 0, SOURCE_FIRST_TIMER},
                 {PACKSIM_WAKE_TIMER, SOURCE_FIRST_TIMER, INTERRUPT_SOURCES}};
    struct interrupts *interrupts = &mcu->dispatcher.interrupts;
    uint32_t pending = 0;
    interrupts_poll(interrupts, mcu->cpu.bench);
    for (size_t i = 0; i < LENGTH_OF(kinds) && interrupts->n_attached > 0; i++) {
        if ((sources & kinds[i].source) != 0) {
            const struct interrupt_status status =
                interrupts_status(interrupts, kinds[i].first, kinds[i].end);
            pending |= status.pending != SOURCE_NONE ? kinds[i].source : 0;
            *due_ns = earlier(*due_ns, status.due_ns);
        }
    }
    return pending;
}

static uint32_t await_sources(struct mcu *mcu, uint32_t sources, int64_t timeout_ns)
{
    struct bench *bench = mcu->cpu.bench;
    socket_take_edges(bench);
    for (;;) {
        const int64_t uart_ns = uart_ready_ns(bench, sources);
        const int64_t can_ns =
            (sources & PACKSIM_WAKE_CAN) != 0 ? socket_can_ready_ns(bench) : NEVER;
        int64_t due_ns = earlier(timeout_ns, earlier(uart_ns, can_ns));
        const uint32_t woken =
            sources & (interrupt_sources(mcu, sources, &due_ns) | pin_sources(bench) |
                       (uart_ns <= bench->now_ns ? uart_sources(bench) : 0U) |
                       (can_ns <= bench->now_ns ? PACKSIM_WAKE_CAN : 0U));
        if (woken != 0 || bench->now_ns >= timeout_ns) {
            return woken;
        }
        cpu_set_timer(&mcu->cpu, CPU_TIMER_WAKE, due_ns);
        mcu_await_event(mcu);
    }
}

uint32_t packsim_sleep(uint32_t sources, uint32_t timeout_ms)
{
    struct mcu *mcu = mcu_call();
    struct bench *bench = mcu->cpu.bench;
    const int64_t start_ns = bench->now_ns;
    const int64_t watchdog_ns = mcu->cpu.timers_ns[CPU_TIMER_WATCHDOG];
    cpu_set_timer(&mcu->cpu, CPU_TIMER_WATCHDOG, NEVER);
    socket_set_asleep(bench, true);
    const uint32_t woken =
        await_sources(mcu, sources, timeout_ms > 0 ? start_ns + timeout_ms * NS_PER_MS : NEVER);
    cpu_set_timer(&mcu->cpu, CPU_TIMER_WAKE, NEVER);
    if (watchdog_ns != NEVER) {
        cpu_set_timer(&mcu->cpu, CPU_TIMER_WATCHDOG, watchdog_ns + (bench->now_ns - start_ns));
    }
    socket_set_asleep(bench, false);
    mcu_spend(mcu, NS_PER_US);
    return woken;
}

void packsim_fail(const char *reason)
{
    mcu_fail(running_mcu, "the firmware failed: %s", reason != NULL ? reason : "no reason given");
}

void packsim_log(const char *line)
{
    socket_log(mcu_call()->cpu.bench, line);
}

void packsim_warn(const char *line)
{
    socket_warn(mcu_call()->cpu.bench, line);
}
