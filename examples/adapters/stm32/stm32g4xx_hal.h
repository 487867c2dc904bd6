/* The HAL for an STM32G4. */
#ifndef PACKSIM_STM32G4XX_HAL_H
#define PACKSIM_STM32G4XX_HAL_H

#include "hal/all.h"
#include "hal/cycles.h"

STM32_FAMILY(STM32_FAMILY_G4);

#endif
