/* The board's pins. They have the numbers of the dongle's default map, except for two that make way
 * for the UART. What has no pin is not fitted. */
#include "firmware/port/rp2040/pico.h"

#define GPIO_CTRL(n) REG(0x40014004U + 8 * (n))
#define GPIO_PAD(n)  REG(0x4001C004U + 4 * (n))
#define GPIOS        30U
#define ONBOARD_LED  BIT(25)

static const uint32_t outputs[HAL_N_OUTPUTS] = {
    [HAL_CHARGE_GATE] = BIT(6),
    [HAL_DISCHARGE_GATE] = BIT(7),
    [HAL_PRECHARGE_GATE] = BIT(8),
    [HAL_LIMITER] = BIT(9),
    [HAL_AFE_RESET] = BIT(13),
    [HAL_HEATER] = BIT(21),
    [HAL_TRIP] = BIT(22),
    [HAL_ACTIVE_BALANCER] = BIT(26),
    [HAL_LED_RUN] = BIT(27) | ONBOARD_LED,
    [HAL_LED_ALARM] = BIT(28),
};

static const uint32_t inputs[HAL_N_INPUTS] = {
    [HAL_SWITCH] = BIT(2),
    [HAL_BUTTON] = BIT(3),
    [HAL_AFE_ALERT] = BIT(10),
    [HAL_CHARGER] = BIT(15),
};

void pin_set_up(uint32_t gpio, enum pin_function function, enum pin_pull pull)
{
    GPIO_PAD(gpio) = pull;
    GPIO_CTRL(gpio) = function;
}

void start_pins(void)
{
    blocks_restart(BLOCK_GPIO);
    for (uint32_t gpio = 0; gpio < GPIOS; gpio++) {
        pin_set_up(gpio, FUNCTION_SOFTWARE, PULL_DOWN);
    }
    for (size_t i = 0; i < HAL_N_OUTPUTS; i++) {
        GPIO_OUT_CLR = outputs[i];
        GPIO_OE_SET = outputs[i];
    }
}

void hal_output_write(enum hal_output output, bool on)
{
    *(on ? &GPIO_OUT_SET : &GPIO_OUT_CLR) = outputs[output];
}

bool hal_input_read(enum hal_input input)
{
    return (GPIO_IN & inputs[input]) != 0;
}

void hal_strip_write(uint16_t green, uint16_t red)
{
    (void)green;
    (void)red;
}

/* The ADC's pins carry outputs, so each channel is as open as one with nothing on it. */
uint16_t hal_adc_read(uint32_t channel)
{
    (void)channel;
    return HAL_ADC_FULL_SCALE;
}

int32_t hal_terminal_mv(void)
{
    return 0;
}
