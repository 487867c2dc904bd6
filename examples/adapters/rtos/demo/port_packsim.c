/* Takes the place of the start-up code and the GPIO driver. */
#include <packsim.h>

#include "board.h"

void line_write(enum line line, bool high)
{
    static const enum packsim_bus_pin bus[] = {PACKSIM_BUS_CS, PACKSIM_BUS_SCK, PACKSIM_BUS_MOSI};
    static const enum packsim_pin pins[] = {PACKSIM_PIN_CHARGE, PACKSIM_PIN_DISCHARGE,
                                            PACKSIM_PIN_LED_RUN};
    if (line < LINE_CHARGE) {
        packsim_bus_pin_write(bus[line], high);
    } else {
        packsim_pin_write(pins[line - LINE_CHARGE], high);
    }
}

bool miso_read(void)
{
    return packsim_bus_pin_read(PACKSIM_BUS_MISO);
}

static void on_button(void *unused)
{
    (void)unused;
    button_isr();
}

/* Interrupts stay masked until the scheduler starts, as they do on a Cortex-M. */
static void start(void)
{
    packsim_interrupts_mask(true);
    packsim_pin_attach(PACKSIM_PIN_BUTTON, PACKSIM_EDGE_ON, on_button, NULL);
    app_main();
}

PACKSIM_FIRMWARE(start);
