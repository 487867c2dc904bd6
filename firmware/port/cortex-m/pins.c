/* The board's pins. All are active high; the board pulls inputs and gates down. */
#include "firmware/port/cortex-m/chip.h"

#define IOPENR_A_TO_D 0xFU

enum { MODE_INPUT, MODE_OUTPUT, MODE_FUNCTION };
/* Four 74HC595 in a row drive the strip. */
enum { STRIP_DATA = PD(3), STRIP_CLOCK = PD(4), STRIP_LATCH = PD(5) };

/* In the order of the HAL's enums. */
static const uint8_t outputs[] = {
    PC(0), PC(1),  PC(2),  PC(3),  PC(4), PC(5), PC(6), PC(7), PC(8),
    PC(9), PC(10), PC(11), PC(12), PD(6), PB(0), PD(0), PB(2), PD(1),
};
static const uint8_t inputs[] = {PB(10), PB(11), PB(12), PB(13), PB(14)};
_Static_assert(LENGTH(outputs) == HAL_N_OUTPUTS && LENGTH(inputs) == HAL_N_INPUTS,
               "a pin for each");

static void set_field(volatile uint32_t *reg, uint32_t index, uint32_t width, uint32_t value)
{
    *reg = (*reg & ~((BIT(width) - 1) << index * width)) | value << index * width;
}

static void set_mode(uint8_t pin, uint32_t mode)
{
    set_field(&gpio[pin / 16].moder, pin % 16U, 2, mode);
}

void pin_write(uint8_t pin, bool high)
{
    gpio[pin / 16].bsrr = BIT(pin % 16U + (high ? 0 : 16));
}

bool pin_read(uint8_t pin)
{
    return (gpio[pin / 16].idr & BIT(pin % 16U)) != 0;
}

void pin_to_output(uint8_t pin, bool high)
{
    pin_write(pin, high);
    set_mode(pin, MODE_OUTPUT);
}

void pin_to_open_drain(uint8_t pin)
{
    set_field(&gpio[pin / 16].otyper, pin % 16U, 1, 1);
    pin_to_output(pin, true);
}

void pin_to_function(uint8_t pin, uint32_t function)
{
    set_field(&gpio[pin / 16].afr[pin % 16 / 8], pin % 8U, 4, function);
    set_field(&gpio[pin / 16].ospeedr, pin % 16U, 2, 1);
    set_mode(pin, MODE_FUNCTION);
}

void start_pins(void)
{
    enable_clocks(&rcc.iopenr, IOPENR_A_TO_D);
    for (size_t i = 0; i < LENGTH(outputs); i++) {
        pin_to_output(outputs[i], false);
    }
    for (size_t i = 0; i < LENGTH(inputs); i++) {
        set_mode(inputs[i], MODE_INPUT);
    }
    pin_to_output(STRIP_DATA, false);
    pin_to_output(STRIP_CLOCK, false);
    pin_to_output(STRIP_LATCH, false);
    hal_strip_write(0, 0);
}

void hal_output_write(enum hal_output output, bool on)
{
    pin_write(outputs[output], on);
}

bool hal_input_read(enum hal_input input)
{
    return pin_read(inputs[input]);
}

static void pulse(uint8_t pin)
{
    pin_write(pin, true);
    (void)gpio[pin / 16].idr;
    pin_write(pin, false);
}

void hal_strip_write(uint16_t green, uint16_t red)
{
    const uint32_t lights = (uint32_t)red << 16 | green;
    for (uint32_t bit = 32; bit-- > 0;) {
        pin_write(STRIP_DATA, (lights & BIT(bit)) != 0);
        pulse(STRIP_CLOCK);
    }
    pulse(STRIP_LATCH);
}
