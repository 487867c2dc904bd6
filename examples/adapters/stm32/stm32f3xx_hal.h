/* The HAL for an STM32F3. */
#ifndef PACKSIM_STM32F3XX_HAL_H
#define PACKSIM_STM32F3XX_HAL_H

#include "hal/all.h"
#include "hal/cycles.h"

#if defined(STM32F302xE) || defined(STM32F303xE) || defined(STM32F398xx)
STM32_FAMILY(STM32_FAMILY_F3_LARGE);
#else
STM32_FAMILY(STM32_FAMILY_F3_SMALL);
#endif

#endif
