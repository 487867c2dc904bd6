#include "sim/host/interrupts.h"

void interrupts_attach(struct interrupts *interrupts, int source, packsim_handler handler,
                       void *context)
{
    interrupts->sources[source] =
        (struct interrupt_source){.handler = handler, .context = context, .due_ns = NEVER};
    interrupts->n_attached = 0;
    for (int i = 0; i < INTERRUPT_SOURCES; i++) {
        if (interrupts->sources[i].handler != NULL) {
            interrupts->attached[interrupts->n_attached++] = (uint8_t)i;
        }
    }
}

static void poll_pin(struct interrupt_source *pin, bool level)
{
    if (level != pin->level && (pin->edges & (level ? PACKSIM_EDGE_ON : PACKSIM_EDGE_OFF)) != 0) {
        pin->is_pending = true;
    }
    pin->level = level;
}

static void poll_port(struct interrupt_source *port, int64_t ready_ns, int64_t now_ns)
{
    port->due_ns = ready_ns;
    port->is_pending = ready_ns <= now_ns;
}

static void poll_timer(struct interrupt_source *timer, int64_t now_ns)
{
    if (timer->due_ns <= now_ns) {
        const int64_t period_ns = timer->period_ns;
        timer->is_pending = true;
        timer->due_ns =
            period_ns > 0 ? now_ns + period_ns - (now_ns - timer->due_ns) % period_ns : NEVER;
    }
}

void interrupts_poll(struct interrupts *interrupts, struct bench *bench)
{
    for (int i = 0; i < interrupts->n_attached; i++) {
        const int number = interrupts->attached[i];
        struct interrupt_source *source = &interrupts->sources[number];
        if (number >= SOURCE_FIRST_TIMER) {
            poll_timer(source, bench->now_ns);
        } else if (number == SOURCE_CAN) {
            poll_port(source, socket_can_ready_ns(bench), bench->now_ns);
        } else if (number >= SOURCE_FIRST_UART) {
            const enum packsim_uart uart = (enum packsim_uart)(number - SOURCE_FIRST_UART);
            poll_port(source, socket_uart_ready_ns(bench, uart), bench->now_ns);
        } else {
            poll_pin(source, socket_pin_read(bench, (enum packsim_pin)(PIN_FIRST_INPUT + number)));
        }
    }
}

struct interrupt_status interrupts_status(const struct interrupts *interrupts, int first, int end)
{
    struct interrupt_status status = {SOURCE_NONE, NEVER, false};
    for (int i = interrupts->n_attached - 1; i >= 0; i--) {
        const int number = interrupts->attached[i];
        const struct interrupt_source *source = &interrupts->sources[number];
        if (number < first || number >= end) {
            continue;
        }
        if (source->is_pending) {
            status.pending = number;
        } else {
            status.due_ns = earlier(status.due_ns, source->due_ns);
        }
        status.can_fire = status.can_fire || number < SOURCE_FIRST_TIMER || source->due_ns != NEVER;
    }
    return status;
}
