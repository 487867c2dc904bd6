/* Stands in for the family's header, which the project includes. */
#include "../stm32_hal.h"
