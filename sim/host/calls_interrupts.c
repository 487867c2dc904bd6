/* packsim.h: timers, pin and receive interrupts, masking and waiting. */
#include "sim/host/mcu.h"

uint32_t packsim_timer_create(packsim_handler handler, void *context)
{
    struct mcu *mcu = running_mcu;
    struct interrupts *interrupts = &dispatch_use(mcu)->interrupts;
    if (handler == NULL) {
        mcu_fail(mcu, "the firmware called packsim_timer_create without a handler");
    }
    if (interrupts->n_timers == PACKSIM_TIMERS) {
        mcu_fail(mcu,
                 "the firmware called packsim_timer_create more than %u times; create each timer "
                 "once, and start it again",
                 PACKSIM_TIMERS);
    }
    const uint32_t timer = interrupts->n_timers++;
    dispatch_attach(mcu, SOURCE_FIRST_TIMER + (int)timer, handler, context);
    dispatch_call(mcu);
    return timer;
}

static void set_timer(const char *function, uint32_t timer, int64_t due_ns, int64_t period_ns)
{
    struct mcu *mcu = running_mcu;
    struct interrupts *interrupts = &mcu->dispatcher.interrupts;
    if (timer >= interrupts->n_timers) {
        mcu_fail(mcu,
                 "the firmware called %s for timer %u, which packsim_timer_create has not made",
                 function, timer);
    }
    struct interrupt_source *source = &interrupts->sources[SOURCE_FIRST_TIMER + timer];
    source->is_pending = false;
    source->due_ns = due_ns;
    source->period_ns = period_ns;
    dispatch_call(mcu);
}

void packsim_timer_start(uint32_t timer, uint32_t delay_us, uint32_t period_us)
{
    set_timer(__func__, timer, mcu_now_ns(running_mcu) + delay_us * NS_PER_US,
              period_us * NS_PER_US);
}

void packsim_timer_stop(uint32_t timer)
{
    set_timer(__func__, timer, NEVER, 0);
}

void packsim_pin_attach(enum packsim_pin pin, enum packsim_edge edges, packsim_handler handler,
                        void *context)
{
    struct mcu *mcu = running_mcu;
    struct interrupts *interrupts = &dispatch_use(mcu)->interrupts;
    REQUIRE(mcu, pin, PIN_FIRST_INPUT, socket_last_input(mcu->cpu.bench));
    if (handler != NULL) {
        REQUIRE(mcu, edges, PACKSIM_EDGE_ON, PACKSIM_EDGE_BOTH);
    }
    const int source = SOURCE_FIRST_PIN + (int)pin - PIN_FIRST_INPUT;
    dispatch_attach(mcu, source, handler, context);
    interrupts->sources[source].edges = edges;
    interrupts->sources[source].level = socket_pin_read(mcu->cpu.bench, pin);
    dispatch_call(mcu);
}

static void attach_port(int source, packsim_handler handler, void *context)
{
    dispatch_attach(running_mcu, source, handler, context);
    running_mcu->dispatcher.n_unread = 0;
    dispatch_call(running_mcu);
}

void packsim_uart_attach(enum packsim_uart uart, packsim_handler handler, void *context)
{
    REQUIRE(running_mcu, uart, 0, BENCH_UARTS - 1);
    attach_port(SOURCE_FIRST_UART + (int)uart, handler, context);
}

void packsim_can_attach(packsim_handler handler, void *context)
{
    attach_port(SOURCE_CAN, handler, context);
}

bool packsim_interrupts_mask(bool masked)
{
    struct mcu *mcu = running_mcu;
    struct dispatcher *dispatcher = dispatch_use(mcu);
    const bool was_masked = dispatcher->is_masked;
    dispatcher->is_masked = masked;
    if (was_masked && !masked) {
        dispatch_call(mcu);
    } else {
        mcu_spend(mcu, NS_PER_US);
    }
    return was_masked;
}

bool packsim_interrupt_wait(uint32_t timeout_us)
{
    struct mcu *mcu = running_mcu;
    if (dispatch_use(mcu)->in_handler) {
        mcu_fail(mcu, "the firmware made a blocking call, packsim_interrupt_wait");
    }
    const int64_t start_ns = mcu_now_ns(mcu);
    const bool came =
        dispatch_await(mcu, timeout_us > 0 ? start_ns + timeout_us * NS_PER_US : NEVER);
    if (mcu_now_ns(mcu) == start_ns) {
        dispatch_call(mcu);
    }
    return came;
}

bool packsim_in_handler(void)
{
    return running_mcu->dispatcher.in_handler;
}

bool packsim_interrupts_masked(void)
{
    return running_mcu->dispatcher.is_masked;
}
