/* SysTick, with its registers. HAL_GetTick reads the board's clock, which nothing here changes. */
#ifndef PACKSIM_STM32_SYSTICK_H
#define PACKSIM_STM32_SYSTICK_H

#include "core.h"

typedef struct {
    __IO uint32_t CTRL, LOAD, VAL;
} SysTick_Type;

#define SysTick_CTRL_ENABLE_Msk     1U
#define SysTick_CTRL_TICKINT_Msk    2U
#define SysTick_CTRL_CLKSOURCE_Msk  4U
#define SysTick_CTRL_COUNTFLAG_Msk  (1U << 16)
#define SysTick_LOAD_RELOAD_Msk     0xFFFFFFU
#define SysTick_VAL_CURRENT_Msk     0xFFFFFFU
#define SYSTICK_CLKSOURCE_HCLK      SysTick_CTRL_CLKSOURCE_Msk
#define SYSTICK_CLKSOURCE_HCLK_DIV8 0U

/* Each use of the name takes 1 us and brings the registers up to date. COUNTFLAG tells whether the
 * count has reached 0 since the use before, whichever register that was for. */
SysTick_Type *stm32_systick(void);
#define SysTick stm32_systick()

/* If the firmware defines it, it runs at each tick from HAL_Init on. */
void SysTick_Handler(void);
uint32_t SysTick_Config(uint32_t cycles);
#define HAL_SYSTICK_Config(cycles) SysTick_Config(cycles)
void HAL_SYSTICK_CLKSourceConfig(uint32_t source);
void HAL_SuspendTick(void);
void HAL_ResumeTick(void);
void HAL_SYSTICK_IRQHandler(void);
void HAL_SYSTICK_Callback(void);

#endif
