/* The dongle on a Raspberry Pi Pico: sets it up, and serves what is most urgent first. */
#include "hil/dongle/rp2040/bus/bus.h"
#include "hil/dongle/rp2040/pins.h"
#include "hil/dongle/rp2040/usb/usb.h"

#define CHIP_ID (SYSINFO + 0x00)

static struct dongle dongle;
static const struct bus_target *bus;

static void configure(void *context, const struct dongle *configured)
{
    (void)context;
    irq_detach(IRQ_PIO0_0);
    irq_detach(IRQ_PIO0_1);
    irq_detach(IRQ_TIMER_1);
    pins_configure(configured);
    blocks_restart(BLOCK_PIO0 | BLOCK_PIO1);
    bus = NULL;
    if (configured->chip == NULL) {
        return;
    }
    struct bus_lines lines = {0};
    for (uint32_t i = 0; i < configured->config.n_pins; i++) {
        const struct link_pin *pin = &configured->config.pins[i];
        if (pin->role < LINK_PIN_INPUT) {
            lines.gpio[pin->role] = pin->gpio;
        }
    }
    bus = configured->chip->bus == AFE_BUS_SPI ? &spi_target : &i2c_target;
    bus->start(&dongle, &lines);
}

static bool serve_board(const struct instant *now)
{
    return bus != NULL && (pins_serve(&dongle, bus->oldest_us(now->us), now) || bus->serve(now));
}

static bool serve_pc(int64_t now_ns)
{
    if (usb_serve()) {
        if (usb_hung_up()) {
            dongle_halt(&dongle, LINK_USB_LOST, 0);
        }
        return true;
    }
    const uint8_t *bytes = NULL;
    const size_t n_waiting = outbox_peek(&dongle.outbox, &bytes);
    const size_t n_sent = usb_send(bytes, n_waiting);
    if (n_sent != 0) {
        outbox_drop(&dongle.outbox, n_sent);
        return true;
    }
    const size_t n_received = usb_peek(&bytes);
    if (n_received != 0) {
        usb_drop(dongle_receive(&dongle, bytes, n_received, now_ns));
    }
    return n_received != 0;
}

/* False if something has fallen due meanwhile. */
static bool prepare_to_sleep(void)
{
    const int64_t bus_due_ns = bus != NULL ? bus->rest() : AFE_NEVER;
    const int64_t due_ns = dongle_due_ns(&dongle);
    return timer_set_alarm(ALARM_SERVICE, due_ns < bus_due_ns ? due_ns : bus_due_ns);
}

static void service(void)
{
    timer_clear_alarm(ALARM_SERVICE);
    for (;;) {
        const struct instant now = timer_now();
        if (!serve_board(&now) && !dongle_step(&dongle, now.ns) && !serve_pc(now.ns) &&
            prepare_to_sleep()) {
            return;
        }
    }
}

int main(void)
{
    static struct dongle_port port = {
        .usable_gpios = PINS_USABLE,
        .configure = configure,
        .drive = pins_drive,
        .read_levels = pins_read,
    };
    blocks_restart(BLOCK_IO_BANK0 | BLOCK_PADS_BANK0 | BLOCK_SYSINFO | BLOCK_TIMER);
    port.mcu_revision = (uint8_t)(REG(CHIP_ID) >> 28);
    dongle_init(&dongle, &port);
    configure(NULL, &dongle);
    irq_attach(IRQ_PENDSV, service, PRIORITY_SERVICE);
    irq_attach(IRQ_TIMER_0, service, PRIORITY_SERVICE);
    usb_start();
    for (;;) {
        __asm__ volatile("wfi");
    }
}
