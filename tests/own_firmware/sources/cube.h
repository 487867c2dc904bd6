/* What the STM32 test firmware shares. Each file logs what it sees, and the test knows the rest. */
#ifndef TESTS_OWN_FIRMWARE_SOURCES_CUBE_H
#define TESTS_OWN_FIRMWARE_SOURCES_CUBE_H

#include <stdarg.h>
#include <stdio.h>

#ifdef FAMILY
#include FAMILY
#else
#include "examples/adapters/stm32/stm32f1xx_hal.h"
#endif

__attribute__((format(printf, 1, 2))) static inline void say(const char *format, ...)
{
    char line[128];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    packsim_log(line);
}

__attribute__((noreturn)) static inline void rest(void)
{
    for (;;) {
        HAL_Delay(100);
    }
}

/* On an STM32F1: 8 MHz / 2 * 16 = 64 MHz, and half of that on APB1. */
static inline void run_at_64_mhz(void)
{
    const RCC_OscInitTypeDef oscillators = {
        .OscillatorType = RCC_OSCILLATORTYPE_HSI,
        .HSIState = RCC_HSI_ON,
        .PLL = {.PLLState = RCC_PLL_ON,
                .PLLSource = RCC_PLLSOURCE_HSI_DIV2,
                .PLLMUL = RCC_PLL_MUL16},
    };
    const RCC_ClkInitTypeDef clocks = {
        .ClockType = RCC_CLOCKTYPE_SYSCLK | RCC_CLOCKTYPE_PCLK1,
        .SYSCLKSource = RCC_SYSCLKSOURCE_PLLCLK,
        .APB1CLKDivider = RCC_HCLK_DIV2,
    };
    HAL_Init();
    HAL_RCC_OscConfig(&oscillators);
    HAL_RCC_ClockConfig(&clocks, FLASH_LATENCY_2);
}

#endif
