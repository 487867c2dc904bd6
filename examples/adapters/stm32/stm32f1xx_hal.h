/* The HAL for an STM32F1. */
#ifndef PACKSIM_STM32F1XX_HAL_H
#define PACKSIM_STM32F1XX_HAL_H

#include "hal/all.h"
#include "hal/cycles.h"

#if defined(STM32F100xE) || defined(STM32F101xE) || defined(STM32F101xG) ||                        \
    defined(STM32F103xE) || defined(STM32F103xG) || defined(STM32F105xC) || defined(STM32F107xC)
STM32_FAMILY(STM32_FAMILY_F1_LARGE);
#else
STM32_FAMILY(STM32_FAMILY_F1_SMALL);
#endif

#endif
