/* Takes the place of the generated main.c: the handles, the wiring and the clock rates. */
#include "../../wires.h"
#include "main.h"

SPI_HandleTypeDef hspi1;
I2C_HandleTypeDef hi2c1;

const struct wire wires[] = {
    {WIRE_CHIP_SELECT, STM32_PIN('A', 4), 0},
    {WIRE_ACTIVE_HIGH, STM32_PIN('B', 0), PACKSIM_PIN_CHARGE},
    {WIRE_ACTIVE_LOW, STM32_PIN('B', 1), PACKSIM_PIN_DISCHARGE},
    {WIRE_ACTIVE_HIGH, STM32_PIN('C', 13), PACKSIM_PIN_LED_RUN},
    {WIRE_END, 0, 0},
};

static void start(void)
{
    packsim_spi_set_clock(1000000);
    packsim_i2c_set_clock(400000);
    App_Run();
}

PACKSIM_FIRMWARE(start);
