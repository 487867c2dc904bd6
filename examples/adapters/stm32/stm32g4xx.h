/* The device header of an STM32G4. Only the core's counters have registers here. */
#include "stm32g4xx_hal.h"
