/* The HAL for an STM32WB. */
#ifndef PACKSIM_STM32WBXX_HAL_H
#define PACKSIM_STM32WBXX_HAL_H

#include "hal/all.h"
#include "hal/cycles.h"

STM32_FAMILY(STM32_FAMILY_WB);

#endif
