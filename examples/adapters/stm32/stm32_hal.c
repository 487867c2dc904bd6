/* The whole adapter, as the one file that a build names. Each part is in hal/. It also compiles
 * as C++, so that one command builds a driver in that language. */
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#endif

/* NOLINTBEGIN(bugprone-suspicious-include) */
#include "hal/adc.c"
#include "hal/bus.c"
#include "hal/can.c"
#include "hal/can_port.c"
#include "hal/clock.c"
#include "hal/core.c"
#include "hal/crc.c"
#include "hal/cycles.c"
#include "hal/family.c"
#include "hal/fdcan.c"
#include "hal/flash.c"
#include "hal/gpio.c"
#include "hal/i2c.c"
#include "hal/spi.c"
#include "hal/systick.c"
#include "hal/timer.c"
#include "hal/uart.c"
#include "hal/watchdog.c"
/* NOLINTEND(bugprone-suspicious-include) */
