/* A USB serial port. Its interrupt only wakes the service, which calls all of these. */
#ifndef HIL_DONGLE_RP2040_USB_USB_H
#define HIL_DONGLE_RP2040_USB_USB_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

void usb_start(void);
/* Attends to one event of the controller. False if there was none. */
bool usb_serve(void);
/* Whether the host has closed the port or reset the device since the last call. */
bool usb_hung_up(void);

/* What has been received, and is not yet dropped. */
size_t usb_peek(const uint8_t **bytes);
void usb_drop(size_t len);
/* Returns how many bytes it took. Call it with none too: that is what ends a transfer. */
size_t usb_send(const uint8_t *bytes, size_t len);

#endif
