/* The independent watchdog. */
#ifndef PACKSIM_STM32_WATCHDOG_H
#define PACKSIM_STM32_WATCHDOG_H

#include "clock.h"

typedef struct stm32_iwdg IWDG_TypeDef;
#define IWDG ((IWDG_TypeDef *)NULL)

enum { STM32_POWERS_TO_256(IWDG_PRESCALER_), IWDG_WINDOW_DISABLE = 0xFFF };

typedef struct {
    IWDG_TypeDef *Instance;
    struct {
        uint32_t Prescaler, Reload;
        uint32_t Window; /* ignored, with a warning if it is narrower than Reload */
    } Init;
} IWDG_HandleTypeDef;

/* It starts the watchdog, with a timeout of whole milliseconds at the LSI's nominal frequency. */
HAL_StatusTypeDef HAL_IWDG_Init(IWDG_HandleTypeDef *iwdg);
HAL_StatusTypeDef HAL_IWDG_Refresh(IWDG_HandleTypeDef *iwdg);
#define HAL_IWDG_Start HAL_IWDG_Refresh

#endif
