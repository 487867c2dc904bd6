/* The device header of an STM32F3. Only the core's counters have registers here. */
#include "stm32f3xx_hal.h"
