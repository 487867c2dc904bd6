/* The HAL for an STM32F4. */
#ifndef PACKSIM_STM32F4XX_HAL_H
#define PACKSIM_STM32F4XX_HAL_H

#include "hal/all.h"
#include "hal/cycles.h"

STM32_FAMILY(STM32_FAMILY_F4);

#endif
