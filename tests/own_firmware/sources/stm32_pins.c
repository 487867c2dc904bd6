/* EXTI on a button that pulls its pin low, pulls, and I2C on two bare pins. */
#include "cube.h"

#define SCL GPIO_PIN_6
#define SDA GPIO_PIN_7

const struct wire wires[] = {
    {WIRE_ACTIVE_LOW, STM32_PIN('C', 13), PACKSIM_PIN_BUTTON},
    {WIRE_BUS, STM32_PIN('B', 6), PACKSIM_BUS_SCL},
    {WIRE_BUS, STM32_PIN('B', 7), PACKSIM_BUS_SDA},
    {WIRE_END, 0, 0},
};

void HAL_GPIO_EXTI_Callback(uint16_t pin)
{
    say("edge on %X at %u ms", pin, HAL_GetTick());
}

void HAL_GPIO_EXTI_Falling_Callback(uint16_t pin)
{
    say("fall on %X at %u ms", pin, HAL_GetTick());
}

static void set_up(GPIO_TypeDef *port, uint32_t pins, uint32_t mode, uint32_t pull)
{
    const GPIO_InitTypeDef init = {pins, mode, pull, GPIO_SPEED_FREQ_LOW, GPIO_AF4_I2C1};
    HAL_GPIO_Init(port, &init);
}

static void drive(uint16_t pin, bool high)
{
    HAL_GPIO_WritePin(GPIOB, pin, high ? GPIO_PIN_SET : GPIO_PIN_RESET);
    packsim_delay_us(5);
}

/* The last bit is a 0, so only turning SDA into an input lets it go. */
static bool is_acknowledged(uint8_t address)
{
    drive(SDA, false);
    for (int bit = 7; bit >= 0; bit--) {
        drive(SCL, false);
        drive(SDA, (address << 1 >> bit & 1) != 0);
        drive(SCL, true);
    }
    drive(SCL, false);
    set_up(GPIOB, SDA, GPIO_MODE_INPUT, GPIO_NOPULL);
    drive(SCL, true);
    const bool acknowledged = HAL_GPIO_ReadPin(GPIOB, SDA) == GPIO_PIN_RESET;
    drive(SCL, false);
    set_up(GPIOB, SDA, GPIO_MODE_OUTPUT_OD, GPIO_NOPULL);
    drive(SCL, true);
    drive(SDA, true);
    return acknowledged;
}

int main(void)
{
    HAL_Init();
    HAL_GPIO_WritePin(GPIOB, SCL | SDA, GPIO_PIN_SET);
    HAL_GPIO_WritePin(GPIOC, GPIO_PIN_13, GPIO_PIN_RESET);
    set_up(GPIOB, SCL | SDA, GPIO_MODE_OUTPUT_OD, GPIO_NOPULL);
    set_up(GPIOA, GPIO_PIN_0, GPIO_MODE_INPUT, GPIO_PULLUP);
    set_up(GPIOC, GPIO_PIN_13, GPIO_MODE_IT_FALLING, GPIO_PULLUP);
    HAL_NVIC_EnableIRQ(EXTI15_10_IRQn);
    HAL_Delay(600);
    const bool afe = is_acknowledged(8);
    say("pulled to %d, answers %d %d", HAL_GPIO_ReadPin(GPIOA, GPIO_PIN_0), afe,
        is_acknowledged(9));
    set_up(GPIOA, GPIO_PIN_13, GPIO_MODE_IT_RISING, GPIO_NOPULL);
    rest();
}

STM32_FIRMWARE(main);
