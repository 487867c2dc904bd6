/* Timers that count up on the internal clock, and their update interrupt. */
#ifndef PACKSIM_STM32_TIMER_H
#define PACKSIM_STM32_TIMER_H

#include "core.h"

typedef struct stm32_timer {
    uint32_t clock_hz, prescaler, period;
    bool counts, interrupts;
    uint64_t origin_us; /* when the counter held origin_count */
    uint32_t origin_count;
    uint64_t n_updates; /* since then, that the callback has been told of */
    struct stm32_timer_handle *handle;
    struct stm32_alarm alarm;
} TIM_TypeDef;

extern TIM_TypeDef stm32_timers[18];

#define TIM1  (&stm32_timers[1])
#define TIM2  (&stm32_timers[2])
#define TIM3  (&stm32_timers[3])
#define TIM4  (&stm32_timers[4])
#define TIM5  (&stm32_timers[5])
#define TIM6  (&stm32_timers[6])
#define TIM7  (&stm32_timers[7])
#define TIM8  (&stm32_timers[8])
#define TIM9  (&stm32_timers[9])
#define TIM10 (&stm32_timers[10])
#define TIM11 (&stm32_timers[11])
#define TIM12 (&stm32_timers[12])
#define TIM13 (&stm32_timers[13])
#define TIM14 (&stm32_timers[14])
#define TIM15 (&stm32_timers[15])
#define TIM16 (&stm32_timers[16])
#define TIM17 (&stm32_timers[17])

typedef struct {
    uint32_t Prescaler, Period, RepetitionCounter;
    uint32_t CounterMode, ClockDivision, AutoReloadPreload; /* ignored */
} TIM_Base_InitTypeDef;

typedef struct stm32_timer_handle {
    TIM_TypeDef *Instance;
    TIM_Base_InitTypeDef Init;
} TIM_HandleTypeDef;

/* The first callback comes one period after the start. */
HAL_StatusTypeDef HAL_TIM_Base_Init(TIM_HandleTypeDef *tim);
HAL_StatusTypeDef stm32_timer_run(TIM_HandleTypeDef *tim, bool counts, bool interrupts);
#define HAL_TIM_Base_Start(tim)    stm32_timer_run(tim, true, false)
#define HAL_TIM_Base_Start_IT(tim) stm32_timer_run(tim, true, true)
#define HAL_TIM_Base_Stop(tim)     stm32_timer_run(tim, false, false)
#define HAL_TIM_Base_Stop_IT(tim)  stm32_timer_run(tim, false, false)

/* A new period holds at once. */
uint32_t stm32_timer_count(const TIM_HandleTypeDef *tim);
void stm32_timer_set_count(TIM_HandleTypeDef *tim, uint32_t count);
void stm32_timer_set_period(TIM_HandleTypeDef *tim, uint32_t period);
#define __HAL_TIM_GET_COUNTER(tim)            stm32_timer_count(tim)
#define __HAL_TIM_SET_COUNTER(tim, count)     stm32_timer_set_count(tim, count)
#define __HAL_TIM_GET_AUTORELOAD(tim)         ((tim)->Instance->period)
#define __HAL_TIM_SET_AUTORELOAD(tim, period) stm32_timer_set_period(tim, period)

void HAL_TIM_Base_MspInit(TIM_HandleTypeDef *handle);
void HAL_TIM_PeriodElapsedCallback(TIM_HandleTypeDef *handle);

/* Ignored. */
/* clang-format off */
enum {
    TIM_COUNTERMODE_UP, TIM_CLOCKDIVISION_DIV1, TIM_CLOCKSOURCE_INTERNAL,
    TIM_AUTORELOAD_PRELOAD_DISABLE, TIM_AUTORELOAD_PRELOAD_ENABLE,
    TIM_TRGO_RESET, TIM_TRGO_UPDATE, TIM_TRGO2_RESET, TIM_MASTERSLAVEMODE_DISABLE,
};
/* clang-format on */
typedef struct {
    uint32_t ClockSource;
} TIM_ClockConfigTypeDef;
typedef struct {
    uint32_t MasterOutputTrigger, MasterOutputTrigger2, MasterSlaveMode;
} TIM_MasterConfigTypeDef;
#define HAL_TIM_ConfigClockSource(tim, config)             stm32_ignore(config)
#define HAL_TIMEx_MasterConfigSynchronization(tim, config) stm32_ignore(config)
#define __HAL_TIM_CLEAR_FLAG(tim, flag)                    UNUSED(tim)
#define __HAL_TIM_CLEAR_IT(tim, interrupt)                 UNUSED(tim)

#endif
