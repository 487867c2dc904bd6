/* The device header of an STM32L4. Only the core's counters have registers here. */
#include "stm32l4xx_hal.h"
