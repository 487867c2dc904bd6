/* The device header of an STM32G0. Only the core's counters have registers here. */
#include "stm32g0xx_hal.h"
