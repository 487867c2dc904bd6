/* The HAL for an STM32G0. */
#ifndef PACKSIM_STM32G0XX_HAL_H
#define PACKSIM_STM32G0XX_HAL_H

#include "hal/all.h"

STM32_FAMILY(STM32_FAMILY_G0);

#endif
