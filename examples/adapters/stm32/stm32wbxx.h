/* The device header of an STM32WB. Only the core's counters have registers here. */
#include "stm32wbxx_hal.h"
