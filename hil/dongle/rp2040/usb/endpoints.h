/* The USB controller's registers and its endpoints' buffers. */
#ifndef HIL_DONGLE_RP2040_USB_ENDPOINTS_H
#define HIL_DONGLE_RP2040_USB_ENDPOINTS_H

#include "hil/dongle/rp2040/chip/registers.h"

#define USB_ADDRESS     (USB + 0x00)
#define USB_MAIN_CTRL   (USB + 0x40)
#define USB_SOF_RD      (USB + 0x48)
#define USB_SIE_CTRL    (USB + 0x4C)
#define USB_SIE_STATUS  (USB + 0x50)
#define USB_BUFF_STATUS (USB + 0x58)
#define USB_STALL_ARM   (USB + 0x68)
#define USB_MUXING      (USB + 0x74)
#define USB_PWR         (USB + 0x78)
#define USB_INTR        (USB + 0x8C)
#define USB_INTE        (USB + 0x90)

#define USB_PACKET_SIZE 64U

/* Twice the endpoint's number, and 1 more for OUT: the order of the controller's registers. */
enum endpoint { CONTROL_IN, CONTROL_OUT, NOTIFY_IN, DATA_IN = 4, DATA_OUT, ENDPOINTS };

uint8_t *endpoint_buffer(enum endpoint endpoint);
/* Hands the buffer to the controller, to send len bytes or to receive as many. */
void endpoint_arm(enum endpoint endpoint, uint32_t len);
bool endpoint_is_armed(enum endpoint endpoint);
/* Call when the controller reports the buffer done. Returns how many bytes passed. */
uint32_t endpoint_done(enum endpoint endpoint);

/* After a SETUP packet. */
void endpoints_begin_control(void);
void endpoints_stall_control(void);
/* The others start afresh, and take part or not. */
void endpoints_configure(bool enabled);

void endpoint_set_halted(enum endpoint endpoint, bool halted);
bool endpoint_is_halted(enum endpoint endpoint);

#endif
