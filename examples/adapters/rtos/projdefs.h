/* Some projects include this by name. FreeRTOS.h has all that it holds. */
#include "FreeRTOS.h"
