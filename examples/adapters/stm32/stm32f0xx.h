/* The device header of an STM32F0. Only the core's counters have registers here. */
#include "stm32f0xx_hal.h"
