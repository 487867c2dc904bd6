/* Endpoint 0: the standard requests, and those of a serial port. */
#ifndef HIL_DONGLE_RP2040_USB_CONTROL_H
#define HIL_DONGLE_RP2040_USB_CONTROL_H

#include "hil/dongle/rp2040/usb/descriptors.h"
#include "hil/dongle/rp2040/usb/endpoints.h"

#define USB_LINE_CODING_SIZE 7U

struct usb_control {
    bool configured;
    bool port_is_open; /* DTR */
    bool hung_up;      /* the port was closed or the device reset; the owner clears it */
    uint8_t address;
    bool awaits_line_coding;
    bool has_more;
    uint32_t sent;
    uint32_t len;
    uint32_t asked;
    uint8_t reply[USB_MAX_DESCRIPTOR];
    uint8_t line_coding[USB_LINE_CODING_SIZE]; /* kept only to be read back */
};

void usb_control_reset(struct usb_control *control);
void usb_control_setup(struct usb_control *control);
void usb_control_sent(struct usb_control *control);
void usb_control_received(struct usb_control *control);

#endif
