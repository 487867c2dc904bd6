/* The Cortex-M core: the entry point, the interrupt mask and sleep. */
#ifndef PACKSIM_STM32_CORE_H
#define PACKSIM_STM32_CORE_H

#include "../../wires.h"
#include "../stm32_hal.h"

/* For the port file, if the firmware starts at a main() of its own. All of its set-up then runs
 * here, so it is needed as with WIRE_STRICT. */
#define STM32_FIRMWARE(entry)                                                                      \
    int entry(void);                                                                               \
    static void stm32_start(void)                                                                  \
    {                                                                                              \
        wire_make_strict();                                                                        \
        (void)entry();                                                                             \
    }                                                                                              \
    PACKSIM_FIRMWARE(stm32_start)

typedef enum { RESET, SET } FlagStatus, ITStatus;
typedef enum { DISABLE, ENABLE } FunctionalState;
typedef enum { SUCCESS, ERROR } ErrorStatus;

#define __STATIC_INLINE  static inline
#define __PACKED         __attribute__((packed))
#define __ALIGNED(bytes) __attribute__((aligned(bytes)))

#define READ_REG(reg)         (reg)
#define WRITE_REG(reg, value) ((reg) = (value))
#define READ_BIT(reg, bits)   ((reg) & (bits))
#define SET_BIT(reg, bits)    ((reg) |= (bits))
#define CLEAR_BIT(reg, bits)  ((reg) &= ~(bits))

/* One of packsim's timers, made when it is first set. All zero is new. */
struct stm32_alarm {
    bool exists;
    uint32_t timer;
    packsim_handler handler;
    void *context;
};

void HAL_MspInit(void);

uint32_t __get_PRIMASK(void);
#define __set_PRIMASK(masked) stm32_set_primask((masked) != 0)
#define __get_IPSR()          (packsim_in_handler() ? 16U : 0U)
/* Until an interrupt, which the next tick is unless it is suspended. */
void __WFI(void);
#define HAL_PWR_EnterSLEEPMode(regulator, entry) __WFI()

/* It warns that it has no effect. */
#define HAL_NVIC_DisableIRQ(line) stm32_cannot_disable(#line)
#define NVIC_DisableIRQ(line)     stm32_cannot_disable(#line)
void stm32_cannot_disable(const char *line);
#define HAL_NVIC_SystemReset() NVIC_SystemReset()

/* Ignored. An interrupt is enabled by the call that starts it, and all have one priority. */
#define HAL_NVIC_EnableIRQ(line)                          ((void)0)
#define HAL_NVIC_ClearPendingIRQ(line)                    ((void)0)
#define HAL_NVIC_SetPriority(line, priority, subpriority) ((void)0)
#define HAL_NVIC_SetPriorityGrouping(grouping)            ((void)0)
#define NVIC_EnableIRQ(line)                              ((void)0)
#define NVIC_SetPriority(line, priority)                  ((void)0)
#define HAL_IncTick()                                     ((void)0)
#define assert_param(condition)                           ((void)0)
#define __NOP()                                           ((void)0)
#define __DSB()                                           __sync_synchronize()
#define __DMB()                                           __sync_synchronize()
#define __ISB()                                           __sync_synchronize()

/* Ignored, so that the file of interrupt vectors builds. The adapter calls the callbacks itself,
 * and no vector but SysTick_Handler. */
#define HAL_ADC_IRQHandler(handle)    UNUSED(handle)
#define HAL_CAN_IRQHandler(handle)    UNUSED(handle)
#define HAL_DMA_IRQHandler(handle)    UNUSED(handle)
#define HAL_FDCAN_IRQHandler(handle)  UNUSED(handle)
#define HAL_GPIO_EXTI_IRQHandler(pin) UNUSED(pin)
#define HAL_I2C_ER_IRQHandler(handle) UNUSED(handle)
#define HAL_I2C_EV_IRQHandler(handle) UNUSED(handle)
#define HAL_SPI_IRQHandler(handle)    UNUSED(handle)
#define HAL_TIM_IRQHandler(handle)    UNUSED(handle)
#define HAL_UART_IRQHandler(handle)   UNUSED(handle)

/* What an ignored call returns. Unlike a constant, it may go unused without a warning. */
static inline HAL_StatusTypeDef stm32_ignore(const void *argument)
{
    UNUSED(argument);
    return HAL_OK;
}

#endif
