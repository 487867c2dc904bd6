/* What the dongle tells a USB host about itself: a CDC-ACM serial port. */
#ifndef HIL_DONGLE_RP2040_USB_DESCRIPTORS_H
#define HIL_DONGLE_RP2040_USB_DESCRIPTORS_H

#include <stddef.h>
#include <stdint.h>

#define USB_MAX_DESCRIPTOR 128U
#define USB_INTERFACES     2U

/* Returns its length, or 0 if there is none. */
size_t usb_descriptor(uint8_t type, uint8_t index, uint8_t bytes[USB_MAX_DESCRIPTOR]);

#endif
