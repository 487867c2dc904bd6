/* What the parts of the adapter share. They define all but the calls of stm32_hal.h as weak, so
 * that a function of the firmware's with the same name takes the place of any of them. */
#ifndef PACKSIM_STM32_INTERNAL_H
#define PACKSIM_STM32_INTERNAL_H

#include <string.h>

#include "../../wires.h"
#include "all.h"
#include "cycles.h"

#define STM32_US_PER_S 1000000U

enum stm32_pll {
    STM32_PLL_HSE_PREDIV,     /* PLLMUL times HSI / 2, or HSE / HSEPredivValue */
    STM32_PLL_PREDIV_FOR_HSE, /* PLLMUL times HSI / 2, or HSE / PREDIV */
    STM32_PLL_PREDIV,         /* PLLMUL times either / PREDIV */
    STM32_PLL_P,              /* PLLN / PLLM / PLLP */
    STM32_PLL_R,              /* PLLN / PLLM / PLLR */
};

enum stm32_trait {
    STM32_ONE_APB = 1 << 0,
    STM32_STARTS_ON_MSI = 1 << 1,
    STM32_DIVIDES_HSI = 1 << 2,
    STM32_16_BIT_TIMERS = 1 << 3,   /* TIM2 and TIM5 too */
    STM32_I2C_CLOCK_SPEED = 1 << 4, /* in place of Timing */
    STM32_I2C_ON_HSI = 1 << 5,
    STM32_FDCAN_ON_HSE = 1 << 6,
    STM32_EXTI_BY_EDGE = 1 << 7, /* a callback for each edge */
    STM32_PAGE_ADDRESS = 1 << 8, /* an erase names a page by its address */
    STM32_FIXED_CRC = 1 << 9,    /* one polynomial, on whole words */
};

struct stm32_family {
    uint32_t hsi_hz;
    uint32_t lsi_hz;
    uint32_t usual_crystal_hz;
    enum stm32_pll pll;
    uint32_t flash_page_bytes; /* 0 for sectors of several sizes */
    uint32_t traits;
};

/* Both fail the case if no file included a family's header. */
const struct stm32_family *stm32_family(void);
bool stm32_has(enum stm32_trait trait);

uint32_t stm32_timer_clock_hz(bool on_apb2);
uint32_t stm32_i2c_clock_hz(unsigned index);
uint32_t stm32_fdcan_clock_hz(void);

/* Replaces what the alarm was set to. With no delay the handler runs before this returns, unless
 * the caller is a handler itself or has masked interrupts. */
void stm32_alarm_set(struct stm32_alarm *alarm, uint64_t delay_us, packsim_handler handler,
                     void *context);
void stm32_alarm_clear(struct stm32_alarm *alarm);

void stm32_flash_map(void);

bool stm32_runs_on_reset_clock(void);
/* How often a clock has ticked by this time. */
uint64_t stm32_cycles_at(uint64_t time_us, uint32_t clock_hz);
/* Brings the cycle counter up to date, before its clock changes. */
void stm32_cycles_settle(void);
/* Starts SysTick with a tick each millisecond. */
void stm32_systick_start(void);

/* Whether a transfer may use the AFE's bus. number is 0 for a handle that names no peripheral. */
bool stm32_reaches_afe(enum wire_kind kind, unsigned number);
/* Returns HAL_BUSY after a moment, and warns once if the reason is a missing set-up. */
HAL_StatusTypeDef stm32_refuse_bus(const char *bus, bool lacks_set_up);
/* How many of len words leave before a blocking call must have timed out. It warns if not all. */
size_t stm32_words_in_time(const char *bus, size_t len, uint32_t bits, uint32_t clock_hz,
                           uint32_t timeout_ms);
/* Waits for as long as this many bits take. */
void stm32_clock_bits(uint32_t bits, uint32_t clock_hz);

__attribute__((format(printf, 1, 2))) void stm32_warn(const char *format, ...);
__attribute__((noreturn, format(printf, 1, 2))) void stm32_fail(const char *format, ...);

/* Defines a callback that does nothing, for the firmware to replace. */
#define STM32_CALLBACK(name, type)                                                                 \
    __weak void name(type handle) /* NOLINT(bugprone-macro-parentheses) */                         \
    {                                                                                              \
        UNUSED(handle);                                                                            \
    }

#endif
