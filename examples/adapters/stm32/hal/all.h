/* All that a family's header offers. A setting that the adapter cannot serve has no name here, so
 * that it does not compile. One that it accepts without effect is marked as ignored. */
#ifndef PACKSIM_STM32_ALL_H
#define PACKSIM_STM32_ALL_H

#include "../stm32_hal.h"

#ifdef __cplusplus
extern "C" {
#endif

#include "adc.h"
#include "can.h"
#include "clock.h"
#include "core.h"
#include "crc.h"
#include "dma.h"
#include "family.h"
#include "fdcan.h"
#include "flash.h"
#include "gpio.h"
#include "i2c.h"
#include "spi.h"
#include "systick.h"
#include "timer.h"
#include "uart.h"
#include "watchdog.h"

#ifdef __cplusplus
}
#endif

#endif
