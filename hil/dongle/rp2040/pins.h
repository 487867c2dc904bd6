/* The pins other than the bus: outputs, and inputs whose edges are stamped and queued. */
#ifndef HIL_DONGLE_RP2040_PINS_H
#define HIL_DONGLE_RP2040_PINS_H

#include "hil/dongle/rp2040/port.h"

/* The Pico's header, without GP15, which the remedy for erratum E5 would need. */
#define PINS_USABLE (0x1C7FFFFFU & ~BIT(15))

/* Lets go of every pin that the dongle's configuration does not use. */
void pins_configure(const struct dongle *dongle);
void pins_drive(void *context, uint64_t levels);
uint64_t pins_read(void *context);

/* Hands over the oldest edge, unless it came after until_us. */
bool pins_serve(struct dongle *dongle, uint32_t until_us, const struct instant *now);

#endif
