/* Sets the PLL from OSCILLATORS, and tells the clocks in MHz. */
#include "cube.h"

#ifndef OSCILLATORS
#define OSCILLATORS 0
#endif

const struct wire wires[] = {{WIRE_END, 0, 0}};

int main(void)
{
    RCC_OscInitTypeDef oscillators = {OSCILLATORS};
    const RCC_ClkInitTypeDef clocks = {
        .ClockType = RCC_CLOCKTYPE_SYSCLK | RCC_CLOCKTYPE_HCLK | RCC_CLOCKTYPE_PCLK1,
        .SYSCLKSource = RCC_SYSCLKSOURCE_PLLCLK,
        .AHBCLKDivider = RCC_SYSCLK_DIV1,
        .APB1CLKDivider = RCC_HCLK_DIV4,
    };
    HAL_Init();
    const unsigned at_reset_hz = SystemCoreClock;
    const int without_pll = HAL_RCC_ClockConfig(&clocks, FLASH_LATENCY_2);
    oscillators.PLL.PLLState = RCC_PLL_ON;
    HAL_RCC_OscConfig(&oscillators);
    const int with_pll = HAL_RCC_ClockConfig(&clocks, FLASH_LATENCY_2);
    say("%u %d %d %u %u %u", at_reset_hz / 1000000, without_pll, with_pll,
        SystemCoreClock / 1000000, HAL_RCC_GetPCLK1Freq() / 1000000,
        HAL_RCC_GetPCLK2Freq() / 1000000);
    rest();
}

STM32_FIRMWARE(main);
