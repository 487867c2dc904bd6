#include "internal.h"

#define TIMERS_ON_APB2                                                                             \
    (1U << 1 | 1U << 8 | 1U << 9 | 1U << 10 | 1U << 11 | 1U << 15 | 1U << 16 | 1U << 17)
#define TIMERS_THAT_REPEAT (1U << 1 | 1U << 8 | 1U << 15 | 1U << 16 | 1U << 17)
#define TIMERS_OF_32_BITS  (1U << 2 | 1U << 5)

TIM_TypeDef stm32_timers[18];

static bool is_among(const TIM_TypeDef *timer, uint32_t set)
{
    return (set >> (timer - stm32_timers) & 1) != 0;
}

/* A register drops the bits that it lacks. */
static uint32_t fit_counter(const TIM_TypeDef *timer, uint32_t value)
{
    return is_among(timer, TIMERS_OF_32_BITS) && !stm32_has(STM32_16_BIT_TIMERS)
               ? value
               : value & UINT16_MAX;
}

/* Without the wraps. */
static uint64_t total_count(const TIM_TypeDef *timer, uint64_t now_us)
{
    const uint64_t elapsed_us = timer->counts ? now_us - timer->origin_us : 0;
    return timer->origin_count +
           stm32_cycles_at(elapsed_us, timer->clock_hz) / (timer->prescaler + 1);
}

static uint32_t counter_at(const TIM_TypeDef *timer, uint64_t now_us)
{
    return (uint32_t)(total_count(timer, now_us) % ((uint64_t)timer->period + 1));
}

static uint64_t counts_per_update(const TIM_TypeDef *timer)
{
    const uint64_t repeats =
        is_among(timer, TIMERS_THAT_REPEAT) ? timer->handle->Init.RepetitionCounter : 0;
    return (repeats + 1) * ((uint64_t)timer->period + 1);
}

static void on_update(void *context);

/* Each update is timed from the origin, so a period that is no whole number of us does not drift.
 */
static void await_update(TIM_TypeDef *timer, uint64_t now_us)
{
    if (!timer->interrupts || timer->period == 0) {
        stm32_alarm_clear(&timer->alarm);
        return;
    }
    const uint64_t hz = timer->clock_hz;
    const uint64_t clocks =
        ((timer->n_updates + 1) * counts_per_update(timer) - timer->origin_count) *
        (timer->prescaler + 1);
    const uint64_t due_us = timer->origin_us + clocks / hz * STM32_US_PER_S +
                            (clocks % hz * STM32_US_PER_S + hz - 1) / hz;
    stm32_alarm_set(&timer->alarm, due_us > now_us ? due_us - now_us : 0, on_update, timer);
}

static void on_update(void *context)
{
    TIM_TypeDef *timer = (TIM_TypeDef *)context;
    const uint64_t now_us = packsim_uptime_us();
    const uint64_t n_updates = total_count(timer, now_us) / counts_per_update(timer);
    const bool is_due = n_updates > timer->n_updates;
    timer->n_updates = n_updates;
    await_update(timer, now_us);
    if (is_due) {
        HAL_TIM_PeriodElapsedCallback(timer->handle);
    }
}

static void restart_timer(TIM_TypeDef *timer, uint64_t now_us, uint32_t count)
{
    timer->origin_us = now_us;
    timer->origin_count = (uint32_t)(count % ((uint64_t)timer->period + 1));
    timer->n_updates = 0;
    await_update(timer, now_us);
}

static TIM_TypeDef *timer_of(const TIM_HandleTypeDef *tim)
{
    if (tim->Instance == NULL || tim->Instance->handle == NULL) {
        stm32_fail("a timer is used before HAL_TIM_Base_Init");
    }
    return tim->Instance;
}

__weak HAL_StatusTypeDef HAL_TIM_Base_Init(TIM_HandleTypeDef *tim)
{
    TIM_TypeDef *timer = tim->Instance;
    if (timer == NULL) {
        return HAL_ERROR;
    }
    if (timer->handle == NULL) {
        HAL_TIM_Base_MspInit(tim);
    }
    const uint64_t now_us = packsim_uptime_us();
    timer->handle = tim;
    timer->clock_hz = stm32_timer_clock_hz(is_among(timer, TIMERS_ON_APB2));
    timer->prescaler = tim->Init.Prescaler & UINT16_MAX;
    timer->period = fit_counter(timer, tim->Init.Period);
    restart_timer(timer, now_us, 0);
    return HAL_OK;
}

HAL_StatusTypeDef stm32_timer_run(TIM_HandleTypeDef *tim, bool counts, bool interrupts)
{
    TIM_TypeDef *timer = timer_of(tim);
    const uint64_t now_us = packsim_uptime_us();
    if (counts && timer->counts) {
        return HAL_ERROR;
    }
    const uint32_t count = counter_at(timer, now_us);
    timer->counts = counts;
    timer->interrupts = interrupts;
    restart_timer(timer, now_us, count);
    return HAL_OK;
}

uint32_t stm32_timer_count(const TIM_HandleTypeDef *tim)
{
    return counter_at(timer_of(tim), packsim_uptime_us());
}

void stm32_timer_set_count(TIM_HandleTypeDef *tim, uint32_t count)
{
    restart_timer(timer_of(tim), packsim_uptime_us(), count);
}

void stm32_timer_set_period(TIM_HandleTypeDef *tim, uint32_t period)
{
    TIM_TypeDef *timer = timer_of(tim);
    const uint64_t now_us = packsim_uptime_us();
    const uint32_t count = counter_at(timer, now_us);
    tim->Init.Period = period;
    timer->period = fit_counter(timer, period);
    restart_timer(timer, now_us, count);
}

STM32_CALLBACK(HAL_TIM_Base_MspInit, TIM_HandleTypeDef *)
STM32_CALLBACK(HAL_TIM_PeriodElapsedCallback, TIM_HandleTypeDef *)
