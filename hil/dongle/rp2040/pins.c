#include "hil/dongle/rp2040/pins.h"

#include "hil/dongle/rp2040/chip/gpio.h"

#define QUEUE_SIZE 256U
#define ALL_EDGES  (GPIO_BOTH_EDGES * 0x11111111U)

static struct {
    uint32_t push_pull;
    uint32_t open_drain;
    volatile uint32_t n_stamped;
    volatile uint32_t n_taken;
    struct edge {
        uint32_t stamp_us;
        uint32_t levels;
    } queue[QUEUE_SIZE];
} pins;

static void on_edge(void)
{
    struct edge *edge = &pins.queue[pins.n_stamped % QUEUE_SIZE];
    edge->stamp_us = timer_stamp_us();
#pragma GCC unroll 4
    for (uint32_t word = 0; word < GPIO_INT_WORDS; word++) {
        REG(GPIO_INTR(word)) = ALL_EDGES;
    }
    edge->levels = REG(GPIO_IN);
    /* A pin that oscillates would otherwise starve the service that is to report it. */
    if (++pins.n_stamped - pins.n_taken == QUEUE_SIZE) {
        REG(NVIC_ICER) = BIT(IRQ_GPIO);
    }
    wake_service();
}

bool pins_serve(struct dongle *dongle, uint32_t until_us, const struct instant *now)
{
    /* Even with nothing queued: the stamps may have stopped before there was a case to halt. */
    if ((REG(NVIC_ISER) & BIT(IRQ_GPIO)) == 0) {
        dongle_halt(dongle, LINK_EDGES_OVERFLOWED, 0);
    }
    if (pins.n_stamped == pins.n_taken) {
        return false;
    }
    fence();
    const struct edge *edge = &pins.queue[pins.n_taken % QUEUE_SIZE];
    if ((int32_t)(edge->stamp_us - until_us) > 0) {
        return false;
    }
    dongle_pins_changed(dongle, edge->levels, timer_stamp_ns(edge->stamp_us, now));
    pins.n_taken++;
    return true;
}

void pins_drive(void *context, uint64_t levels)
{
    (void)context;
    REG(GPIO_OUT) = (uint32_t)levels & pins.push_pull;
    REG(GPIO_OE) = pins.push_pull | (pins.open_drain & ~(uint32_t)levels);
}

uint64_t pins_read(void *context)
{
    (void)context;
    return REG(GPIO_IN);
}

/* An input that nothing drives, as while the board is in reset, reads as off. */
static void set_up(const struct link_pin *pin)
{
    if (pin->role >= LINK_PIN_OUTPUT) {
        const bool open_drain = (pin->flags & LINK_OPEN_DRAIN) != 0;
        gpio_set_up(pin->gpio, GPIO_SOFTWARE, open_drain ? PAD_PULLED_UP : PAD_FLOATING);
    } else {
        const bool active_low = (pin->flags & LINK_ACTIVE_LOW) != 0;
        gpio_set_up(pin->gpio, GPIO_SOFTWARE, active_low ? PAD_PULLED_UP : PAD_PULLED_DOWN);
        REG_SET(GPIO_INTE(pin->gpio / 8U)) = GPIO_BOTH_EDGES << (4 * (pin->gpio % 8));
    }
}

void pins_configure(const struct dongle *dongle)
{
    const struct link_pin *first = dongle->config.pins;
    const struct link_pin *end = first + (dongle->chip != NULL ? dongle->config.n_pins : 0);
    irq_detach(IRQ_GPIO);
    pins.open_drain = 0;
    for (const struct link_pin *pin = first; pin < end; pin++) {
        pins.open_drain |= (pin->flags & LINK_OPEN_DRAIN) != 0 ? BIT(pin->gpio) : 0;
    }
    pins.push_pull = (uint32_t)dongle->pins.outputs & ~pins.open_drain;
    pins_drive(NULL, dongle->pins.levels);

    /* Outputs are not let go in passing, so the board stays in reset from one case to the next. */
    for (uint32_t gpio = 0; gpio < GPIO_COUNT; gpio++) {
        if ((PINS_USABLE & ~(uint32_t)dongle->pins.outputs & BIT(gpio)) != 0) {
            gpio_set_up(gpio, GPIO_NONE, PAD_FLOATING);
        }
    }
    for (uint32_t word = 0; word < GPIO_INT_WORDS; word++) {
        REG(GPIO_INTE(word)) = 0;
    }
    for (const struct link_pin *pin = first; pin < end; pin++) {
        if (pin->role >= LINK_PIN_INPUT) {
            set_up(pin);
        }
    }
    pins.n_taken = pins.n_stamped;
    irq_attach(IRQ_GPIO, on_edge, PRIORITY_EDGES);
}
