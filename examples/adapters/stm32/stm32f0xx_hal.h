/* The HAL for an STM32F0. */
#ifndef PACKSIM_STM32F0XX_HAL_H
#define PACKSIM_STM32F0XX_HAL_H

#include "hal/all.h"

#if defined(STM32F030xC) || defined(STM32F070xB) || defined(STM32F071xB) ||                        \
    defined(STM32F072xB) || defined(STM32F078xx) || defined(STM32F091xC) || defined(STM32F098xx)
STM32_FAMILY(STM32_FAMILY_F0_LARGE);
#elif defined(STM32F042x6) || defined(STM32F048xx) || defined(STM32F070x6)
STM32_FAMILY(STM32_FAMILY_F0_SMALL_USB);
#else
STM32_FAMILY(STM32_FAMILY_F0_SMALL);
#endif

#endif
