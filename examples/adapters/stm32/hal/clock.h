/* The clock tree, as far as it sets the rates of timers, SPI, I2C and CAN. A divider's or a
 * multiplier's name stands for its number, and an MSI range for its frequency. */
#ifndef PACKSIM_STM32_CLOCK_H
#define PACKSIM_STM32_CLOCK_H

#include "core.h"

#define STM32_2_TO_8(name) name##2 = 2, name##3, name##4, name##5, name##6, name##7, name##8
#define STM32_2_TO_16(name)                                                                        \
    STM32_2_TO_8(name), name##9, name##10, name##11, name##12, name##13, name##14, name##15,       \
        name##16
#define STM32_1_TO_8(name)       name##1 = 1, STM32_2_TO_8(name)
#define STM32_1_TO_16(name)      name##1 = 1, STM32_2_TO_16(name)
#define STM32_POWERS_TO_16(name) name##1 = 1, name##2 = 2, name##4 = 4, name##8 = 8, name##16 = 16
#define STM32_POWERS_TO_256(name)                                                                  \
    STM32_POWERS_TO_16(name), name##32 = 32, name##64 = 64, name##128 = 128, name##256 = 256

enum stm32_clock_source {
    STM32_CLOCK_UNSET,
    STM32_CLOCK_HSI,
    STM32_CLOCK_HSE,
    STM32_CLOCK_MSI,
    STM32_CLOCK_PLL,
    STM32_CLOCK_PLL_Q,
    STM32_CLOCK_SYSTEM,
    STM32_CLOCK_APB1,
};

#define STM32_I2C_SOURCES(name)                                                                    \
    name##_HSI = STM32_CLOCK_HSI, name##_SYSCLK = STM32_CLOCK_SYSTEM,                              \
    name##_PCLK1 = STM32_CLOCK_APB1

enum {
    RCC_OSCILLATORTYPE_HSE = 1 << 0,
    RCC_OSCILLATORTYPE_HSI = 1 << 1,
    RCC_OSCILLATORTYPE_MSI = 1 << 2,
    RCC_CLOCKTYPE_SYSCLK = 1 << 0,
    RCC_CLOCKTYPE_HCLK = 1 << 1,
    RCC_CLOCKTYPE_PCLK1 = 1 << 2,
    RCC_CLOCKTYPE_PCLK2 = 1 << 3,
    RCC_PERIPHCLK_I2C1 = 1 << 0,
    RCC_PERIPHCLK_I2C2 = 1 << 1,
    RCC_PERIPHCLK_I2C3 = 1 << 2,
    RCC_PERIPHCLK_I2C4 = 1 << 3,
    RCC_PERIPHCLK_FDCAN = 1 << 4,
    RCC_PLL_NONE = 0,
    RCC_PLL_OFF,
    RCC_PLL_ON,
    RCC_PLLSOURCE_HSI = STM32_CLOCK_HSI,
    RCC_PLLSOURCE_HSI_DIV2 = STM32_CLOCK_HSI,
    RCC_PLLSOURCE_HSE = STM32_CLOCK_HSE,
    RCC_PLLSOURCE_MSI = STM32_CLOCK_MSI,
    RCC_SYSCLKSOURCE_HSI = STM32_CLOCK_HSI,
    RCC_SYSCLKSOURCE_HSE = STM32_CLOCK_HSE,
    RCC_SYSCLKSOURCE_MSI = STM32_CLOCK_MSI,
    RCC_SYSCLKSOURCE_PLLCLK = STM32_CLOCK_PLL,
    RCC_FDCANCLKSOURCE_HSE = STM32_CLOCK_HSE,
    RCC_FDCANCLKSOURCE_PLL = STM32_CLOCK_PLL_Q,
    RCC_FDCANCLKSOURCE_PCLK1 = STM32_CLOCK_APB1,
    STM32_I2C_SOURCES(RCC_I2C1CLKSOURCE),
    STM32_I2C_SOURCES(RCC_I2C2CLKSOURCE),
    STM32_I2C_SOURCES(RCC_I2C3CLKSOURCE),
    STM32_I2C_SOURCES(RCC_I2C4CLKSOURCE),
    STM32_1_TO_16(RCC_HSE_PREDIV_DIV),
    STM32_1_TO_16(RCC_PREDIV_DIV),
    STM32_2_TO_16(RCC_PLL_MUL),
    STM32_1_TO_16(RCC_PLLM_DIV),
    STM32_2_TO_16(RCC_PLLP_DIV),
    STM32_2_TO_8(RCC_PLLQ_DIV),
    STM32_2_TO_8(RCC_PLLR_DIV),
    STM32_POWERS_TO_256(RCC_HSI_DIV),
    STM32_POWERS_TO_256(RCC_SYSCLK_DIV),
    STM32_POWERS_TO_16(RCC_HCLK_DIV),
    RCC_MSIRANGE_4 = 1000000,
    RCC_MSIRANGE_5 = 2000000,
    RCC_MSIRANGE_6 = 4000000,
    RCC_MSIRANGE_7 = 8000000,
    RCC_MSIRANGE_8 = 16000000,
    RCC_MSIRANGE_9 = 24000000,
    RCC_MSIRANGE_10 = 32000000,
    RCC_MSIRANGE_11 = 48000000,
};

typedef struct {
    uint32_t PLLState, PLLSource, PLLMUL, PREDIV, PLLM, PLLN, PLLP, PLLQ, PLLR;
} RCC_PLLInitTypeDef;

typedef struct {
    uint32_t OscillatorType, HSEPredivValue, HSIDiv, MSIClockRange;
    RCC_PLLInitTypeDef PLL;
    /* Ignored: every oscillator runs, at its nominal frequency. */
    uint32_t HSEState, HSIState, HSI14State, HSI48State, LSEState, LSIState, MSIState,
        HSICalibrationValue, HSI14CalibrationValue, MSICalibrationValue;
} RCC_OscInitTypeDef;

typedef struct {
    uint32_t ClockType, SYSCLKSource, AHBCLKDivider, APB1CLKDivider, APB2CLKDivider;
    uint32_t AHBCLK2Divider, AHBCLK4Divider; /* ignored */
} RCC_ClkInitTypeDef;

typedef struct {
    uint32_t PeriphClockSelection, FdcanClockSelection;
    uint32_t I2c1ClockSelection, I2c2ClockSelection, I2c3ClockSelection, I2c4ClockSelection;
    /* Ignored: a UART has the rate that it asks for, and a conversion takes 10 us. */
    uint32_t Usart1ClockSelection, Usart2ClockSelection, Usart3ClockSelection, Uart4ClockSelection,
        Uart5ClockSelection, Lpuart1ClockSelection, AdcClockSelection, Adc12ClockSelection;
    struct {
        uint32_t PLLSAI1Source, PLLSAI1M, PLLSAI1N, PLLSAI1P, PLLSAI1Q, PLLSAI1R, PLLSAI1ClockOut;
    } PLLSAI1;
} RCC_PeriphCLKInitTypeDef;

HAL_StatusTypeDef HAL_RCC_OscConfig(const RCC_OscInitTypeDef *init);
HAL_StatusTypeDef HAL_RCC_ClockConfig(const RCC_ClkInitTypeDef *init, uint32_t flash_latency);
HAL_StatusTypeDef HAL_RCCEx_PeriphCLKConfig(const RCC_PeriphCLKInitTypeDef *init);
uint32_t HAL_RCC_GetSysClockFreq(void);
uint32_t HAL_RCC_GetHCLKFreq(void);
uint32_t HAL_RCC_GetPCLK1Freq(void);
uint32_t HAL_RCC_GetPCLK2Freq(void);
#define SystemCoreClock         HAL_RCC_GetHCLKFreq()
#define SystemCoreClockUpdate() ((void)0)

/* The flags tell of the last reset alone. Each kind of reset also pulls the pin. */
enum {
    RCC_FLAG_PORRST = 1 << PACKSIM_RESET_POWER_ON,
    RCC_FLAG_BORRST = RCC_FLAG_PORRST,
    RCC_FLAG_PWRRST = RCC_FLAG_PORRST,
    RCC_FLAG_IWDGRST = 1 << PACKSIM_RESET_WATCHDOG,
    RCC_FLAG_SFTRST = 1 << PACKSIM_RESET_SOFTWARE,
    RCC_FLAG_PINRST = 1 << PACKSIM_RESET_PIN | RCC_FLAG_PORRST | RCC_FLAG_IWDGRST | RCC_FLAG_SFTRST,
    RCC_FLAG_WWDGRST = 0,
    RCC_FLAG_LPWRRST = 0,
};
extern bool stm32_reset_flags_cleared;
#define __HAL_RCC_GET_FLAG(flag)                                                                   \
    (((flag) >> packsim_reset_cause() & 1) && !stm32_reset_flags_cleared)
#define __HAL_RCC_CLEAR_RESET_FLAGS() ((void)(stm32_reset_flags_cleared = true))

/* All the rest is ignored. Every peripheral has its clock from the start. */
#define STM32_UART_SOURCES(name) name##_PCLK1, name##_PCLK2, name##_SYSCLK, name##_HSI
enum {
    RCC_OSCILLATORTYPE_NONE = 0,
    RCC_OSCILLATORTYPE_LSE = 0,
    RCC_OSCILLATORTYPE_LSI = 0,
    RCC_OSCILLATORTYPE_LSI1 = 0,
    RCC_OSCILLATORTYPE_HSI14 = 0,
    RCC_OSCILLATORTYPE_HSI48 = 0,
    RCC_CLOCKTYPE_HCLK2 = 0,
    RCC_CLOCKTYPE_HCLK4 = 0,
    RCC_PERIPHCLK_ADC = 0,
    RCC_PERIPHCLK_ADC12 = 0,
    RCC_PERIPHCLK_USART1 = 0,
    RCC_PERIPHCLK_USART2 = 0,
    RCC_PERIPHCLK_USART3 = 0,
    RCC_PERIPHCLK_UART4 = 0,
    RCC_PERIPHCLK_UART5 = 0,
    RCC_PERIPHCLK_LPUART1 = 0,
    STM32_UART_SOURCES(RCC_USART1CLKSOURCE),
    STM32_UART_SOURCES(RCC_USART2CLKSOURCE),
    STM32_UART_SOURCES(RCC_USART3CLKSOURCE),
    STM32_UART_SOURCES(RCC_UART4CLKSOURCE),
    STM32_UART_SOURCES(RCC_UART5CLKSOURCE),
    STM32_UART_SOURCES(RCC_LPUART1CLKSOURCE),
    STM32_2_TO_8(RCC_ADCPCLK2_DIV),
    STM32_POWERS_TO_256(RCC_ADC12PLLCLK_DIV),
    FLASH_LATENCY_0,
    STM32_1_TO_8(FLASH_LATENCY_),
    /* clang-format off */
    RCC_ADCCLKSOURCE_SYSCLK, RCC_ADCCLKSOURCE_PLLSAI1, RCC_ADC12CLKSOURCE_SYSCLK,
    RCC_PLLSAI1_ADC1CLK, RCC_HSE_ON, RCC_HSE_OFF, RCC_HSE_BYPASS, RCC_HSI_ON, RCC_HSI_OFF,
    RCC_HSI14_ON, RCC_HSI48_ON, RCC_LSE_ON, RCC_LSE_OFF, RCC_LSI_ON, RCC_LSI_OFF, RCC_MSI_ON,
    RCC_HSICALIBRATION_DEFAULT, RCC_MSICALIBRATION_DEFAULT,
    /* clang-format on */
};

#define HAL_PWREx_ControlVoltageScaling(scale) stm32_ignore(NULL)
#define HAL_PWREx_EnableOverDrive()            stm32_ignore(NULL)
#define __HAL_PWR_VOLTAGESCALING_CONFIG(scale) ((void)0)
#define __HAL_RCC_LSEDRIVE_CONFIG(drive)       ((void)0)
#define HAL_SYSCFG_StrobeDBattpinsConfig(pins) ((void)0)

#define STM32_IGNORED(name)                                                                        \
    static inline void name(void)                                                                  \
    {                                                                                              \
    }
#define STM32_CLOCK_GATE(name)                                                                     \
    STM32_IGNORED(__HAL_RCC_##name##_CLK_ENABLE)                                                   \
    STM32_IGNORED(__HAL_RCC_##name##_CLK_DISABLE)                                                  \
    STM32_IGNORED(__HAL_RCC_##name##_FORCE_RESET)                                                  \
    STM32_IGNORED(__HAL_RCC_##name##_RELEASE_RESET)

/* clang-format off */
STM32_CLOCK_GATE(GPIOA) STM32_CLOCK_GATE(GPIOB) STM32_CLOCK_GATE(GPIOC) STM32_CLOCK_GATE(GPIOD)
STM32_CLOCK_GATE(GPIOE) STM32_CLOCK_GATE(GPIOF) STM32_CLOCK_GATE(GPIOG) STM32_CLOCK_GATE(GPIOH)
STM32_CLOCK_GATE(SPI1) STM32_CLOCK_GATE(SPI2) STM32_CLOCK_GATE(SPI3) STM32_CLOCK_GATE(SPI4)
STM32_CLOCK_GATE(I2C1) STM32_CLOCK_GATE(I2C2) STM32_CLOCK_GATE(I2C3) STM32_CLOCK_GATE(I2C4)
STM32_CLOCK_GATE(USART1) STM32_CLOCK_GATE(USART2) STM32_CLOCK_GATE(USART3) STM32_CLOCK_GATE(UART4)
STM32_CLOCK_GATE(UART5) STM32_CLOCK_GATE(USART6) STM32_CLOCK_GATE(LPUART1)
STM32_CLOCK_GATE(CAN1) STM32_CLOCK_GATE(CAN2) STM32_CLOCK_GATE(FDCAN)
STM32_CLOCK_GATE(ADC) STM32_CLOCK_GATE(ADC1) STM32_CLOCK_GATE(ADC2) STM32_CLOCK_GATE(ADC3)
STM32_CLOCK_GATE(ADC12) STM32_CLOCK_GATE(DMA1) STM32_CLOCK_GATE(DMA2) STM32_CLOCK_GATE(DMAMUX1)
STM32_CLOCK_GATE(TIM1) STM32_CLOCK_GATE(TIM2) STM32_CLOCK_GATE(TIM3) STM32_CLOCK_GATE(TIM4)
STM32_CLOCK_GATE(TIM5) STM32_CLOCK_GATE(TIM6) STM32_CLOCK_GATE(TIM7) STM32_CLOCK_GATE(TIM8)
STM32_CLOCK_GATE(TIM9) STM32_CLOCK_GATE(TIM10) STM32_CLOCK_GATE(TIM11) STM32_CLOCK_GATE(TIM12)
STM32_CLOCK_GATE(TIM13) STM32_CLOCK_GATE(TIM14) STM32_CLOCK_GATE(TIM15) STM32_CLOCK_GATE(TIM16)
STM32_CLOCK_GATE(TIM17) STM32_CLOCK_GATE(AFIO) STM32_CLOCK_GATE(PWR) STM32_CLOCK_GATE(SYSCFG)
STM32_CLOCK_GATE(CRC)

STM32_IGNORED(HAL_PWR_EnableBkUpAccess) STM32_IGNORED(HAL_PWREx_DisableUCPDDeadBattery)
STM32_IGNORED(HAL_RCC_EnableCSS) STM32_IGNORED(HAL_RCCEx_EnableMSIPLLMode)
STM32_IGNORED(__HAL_AFIO_REMAP_SWJ_NOJTAG) STM32_IGNORED(__HAL_AFIO_REMAP_SWJ_DISABLE)
STM32_IGNORED(__HAL_AFIO_REMAP_I2C1_ENABLE) STM32_IGNORED(__HAL_AFIO_REMAP_SPI1_ENABLE)
STM32_IGNORED(__HAL_AFIO_REMAP_USART1_ENABLE) STM32_IGNORED(__HAL_AFIO_REMAP_CAN1_2)
/* clang-format on */

#endif
