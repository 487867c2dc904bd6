/* Counters, update interrupts and SysTick. */
#include "cube.h"

const struct wire wires[] = {{WIRE_END, 0, 0}};

static volatile unsigned n_updates, n_ticks;

void HAL_TIM_PeriodElapsedCallback(TIM_HandleTypeDef *handle)
{
    n_updates += handle->Instance == TIM3;
}

void SysTick_Handler(void)
{
    HAL_IncTick();
    n_ticks++;
}

int main(void)
{
    /* Both buses' timers run at 64 MHz. The third's period is 333 1/3 us, and a bit less. */
    static TIM_HandleTypeDef micros = {TIM1, {.Prescaler = 63, .Period = 0xFFFF}};
    static TIM_HandleTypeDef narrow = {TIM2, {.Prescaler = 6399, .Period = 0x10000 + 999}};
    static TIM_HandleTypeDef third = {TIM3, {.Prescaler = 0, .Period = 21332}};
    run_at_64_mhz();
    HAL_TIM_Base_Init(&micros);
    HAL_TIM_Base_Init(&narrow);
    HAL_TIM_Base_Init(&third);
    HAL_Delay(1);
    say("stopped at %u", __HAL_TIM_GET_COUNTER(&micros));

    HAL_TIM_Base_Start(&micros);
    HAL_Delay(1);
    const uint32_t start_us = packsim_micros();
    __HAL_TIM_SET_COUNTER(&micros, 0);
    while (__HAL_TIM_GET_COUNTER(&micros) < 500) {
    }
    say("waited %u0 us", (packsim_micros() - start_us) / 10);

    HAL_TIM_Base_Start(&narrow);
    HAL_TIM_Base_Start_IT(&third);
    n_ticks = 0;
    packsim_delay_us(1050010);
    HAL_TIM_Base_Stop_IT(&third);
    HAL_TIM_Base_Stop(&narrow);
    const unsigned ticks = n_ticks;
    HAL_Delay(10);
    say("%u updates, %u ticks, count %u", n_updates, ticks, __HAL_TIM_GET_COUNTER(&narrow));

    packsim_delay_us(100);
    const uint32_t tick = HAL_GetTick();
    __WFI();
    say("woke after %u ms", HAL_GetTick() - tick);
    rest();
}

STM32_FIRMWARE(main);
