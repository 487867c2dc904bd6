/* The set-up of pins, and their interrupts. */
#ifndef PACKSIM_STM32_GPIO_H
#define PACKSIM_STM32_GPIO_H

#include "core.h"

#define GPIO_PIN_All ((uint16_t)0xFFFF)

enum {
    GPIO_MODE_INPUT = 0,
    GPIO_MODE_IT_RISING = 1,
    GPIO_MODE_IT_FALLING = 2,
    GPIO_MODE_IT_RISING_FALLING = 3,
    GPIO_MODE_ANALOG,
    GPIO_MODE_ANALOG_ADC_CONTROL,
    GPIO_MODE_AF_PP,
    GPIO_MODE_AF_OD,
    GPIO_MODE_OUTPUT_PP,
    GPIO_MODE_OUTPUT_OD,
    GPIO_NOPULL = 0,
    GPIO_PULLUP,
    GPIO_PULLDOWN,
};

typedef struct {
    uint32_t Pin, Mode, Pull;
    uint32_t Speed, Alternate; /* ignored */
} GPIO_InitTypeDef;

/* As on the chip, pins of one number share an EXTI line, which the last one to be set up gets. */
void HAL_GPIO_Init(GPIO_TypeDef *port, const GPIO_InitTypeDef *init);
void HAL_GPIO_DeInit(GPIO_TypeDef *port, uint32_t pins);

void HAL_GPIO_EXTI_Callback(uint16_t pin);
/* An STM32G0 has these in its place. */
void HAL_GPIO_EXTI_Rising_Callback(uint16_t pin);
void HAL_GPIO_EXTI_Falling_Callback(uint16_t pin);

/* Ignored. */
/* clang-format off */
#define STM32_ALTERNATES(af)                                                                       \
    af##_SPI1, af##_SPI2, af##_SPI3, af##_SPI4, af##_I2C1, af##_I2C2, af##_I2C3, af##_I2C4,        \
    af##_USART1, af##_USART2, af##_USART3, af##_UART4, af##_UART5, af##_USART6, af##_LPUART1,      \
    af##_CAN, af##_CAN1, af##_CAN2, af##_FDCAN1, af##_FDCAN2, af##_FDCAN3
enum {
    GPIO_SPEED_FREQ_LOW, GPIO_SPEED_FREQ_MEDIUM, GPIO_SPEED_FREQ_HIGH, GPIO_SPEED_FREQ_VERY_HIGH,
    GPIO_SPEED_LOW, GPIO_SPEED_MEDIUM, GPIO_SPEED_HIGH,
    STM32_ALTERNATES(GPIO_AF0), STM32_ALTERNATES(GPIO_AF1), STM32_ALTERNATES(GPIO_AF2),
    STM32_ALTERNATES(GPIO_AF3), STM32_ALTERNATES(GPIO_AF4), STM32_ALTERNATES(GPIO_AF5),
    STM32_ALTERNATES(GPIO_AF6), STM32_ALTERNATES(GPIO_AF7), STM32_ALTERNATES(GPIO_AF8),
    STM32_ALTERNATES(GPIO_AF9), STM32_ALTERNATES(GPIO_AF10), STM32_ALTERNATES(GPIO_AF11),
    STM32_ALTERNATES(GPIO_AF12),
};
/* clang-format on */

#endif
