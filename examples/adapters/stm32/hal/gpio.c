#include "internal.h"

#define PINS_PER_PORT 16U

GPIO_TypeDef stm32_ports[8];

static struct exti_line {
    uint32_t edges; /* an enum wire_edges, or 0 while the line is free */
    unsigned number;
} exti_lines[PINS_PER_PORT];

/* Takes the lowest pin out of a mask, and returns its number in wires[]. */
static unsigned take_pin(const GPIO_TypeDef *port, uint16_t *pins)
{
    const unsigned pin = (unsigned)__builtin_ctz(*pins);
    *pins &= (uint16_t)(*pins - 1);
    return PINS_PER_PORT * (unsigned)(port - stm32_ports) + pin;
}

void HAL_GPIO_WritePin(GPIO_TypeDef *port, uint16_t pins, GPIO_PinState state)
{
    while (pins != 0) {
        wire_write(take_pin(port, &pins), state != GPIO_PIN_RESET);
    }
}

GPIO_PinState HAL_GPIO_ReadPin(GPIO_TypeDef *port, uint16_t pins)
{
    while (pins != 0) {
        if (wire_read(take_pin(port, &pins))) {
            return GPIO_PIN_SET;
        }
    }
    return GPIO_PIN_RESET;
}

void HAL_GPIO_TogglePin(GPIO_TypeDef *port, uint16_t pins)
{
    while (pins != 0) {
        wire_toggle(take_pin(port, &pins));
    }
}

static void on_exti(void *context)
{
    const struct exti_line *line = (const struct exti_line *)context;
    const uint16_t pin = (uint16_t)(1U << line->number % PINS_PER_PORT);
    if (!stm32_has(STM32_EXTI_BY_EDGE)) {
        HAL_GPIO_EXTI_Callback(pin);
    } else if (line->edges == WIRE_BOTH_EDGES ? wire_read(line->number)
                                              : line->edges == WIRE_RISING) {
        HAL_GPIO_EXTI_Rising_Callback(pin);
    } else {
        HAL_GPIO_EXTI_Falling_Callback(pin);
    }
}

static void free_exti(struct exti_line *line)
{
    if (line->edges != 0) {
        line->edges = 0;
        wire_attach(line->number, WIRE_BOTH_EDGES, NULL, NULL);
    }
}

__weak void HAL_GPIO_Init(GPIO_TypeDef *port, const GPIO_InitTypeDef *init)
{
    const bool is_output = init->Mode == GPIO_MODE_OUTPUT_PP || init->Mode == GPIO_MODE_OUTPUT_OD;
    const enum wire_mode input = init->Pull == GPIO_PULLUP     ? WIRE_PULL_UP
                                 : init->Pull == GPIO_PULLDOWN ? WIRE_PULL_DOWN
                                                               : WIRE_INPUT;
    for (uint16_t pins = (uint16_t)init->Pin; pins != 0;) {
        const unsigned number = take_pin(port, &pins);
        struct exti_line *line = &exti_lines[number % PINS_PER_PORT];
        wire_set_mode(number, is_output ? WIRE_OUTPUT : input);
        if (init->Mode >= GPIO_MODE_IT_RISING && init->Mode <= GPIO_MODE_IT_RISING_FALLING) {
            free_exti(line);
            *line = (struct exti_line){init->Mode, number};
            wire_attach(number, (enum wire_edges)init->Mode, on_exti, line);
        }
    }
}

__weak void HAL_GPIO_DeInit(GPIO_TypeDef *port, uint32_t pins)
{
    for (uint16_t left = (uint16_t)pins; left != 0;) {
        const unsigned number = take_pin(port, &left);
        wire_set_mode(number, WIRE_INPUT);
        if (exti_lines[number % PINS_PER_PORT].number == number) {
            free_exti(&exti_lines[number % PINS_PER_PORT]);
        }
    }
}

STM32_CALLBACK(HAL_GPIO_EXTI_Callback, uint16_t)
STM32_CALLBACK(HAL_GPIO_EXTI_Rising_Callback, uint16_t)
STM32_CALLBACK(HAL_GPIO_EXTI_Falling_Callback, uint16_t)
