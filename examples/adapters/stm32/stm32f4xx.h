/* The device header of an STM32F4. Only the core's counters have registers here. */
#include "stm32f4xx_hal.h"
