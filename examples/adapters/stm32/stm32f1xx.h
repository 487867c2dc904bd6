/* The device header of an STM32F1. Only the core's counters have registers here. */
#include "stm32f1xx_hal.h"
