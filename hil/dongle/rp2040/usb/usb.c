#include "hil/dongle/rp2040/usb/usb.h"

#include <string.h>

#include "hil/dongle/rp2040/port.h"
#include "hil/dongle/rp2040/usb/control.h"

#define INT_BUFFER BIT(4)
#define INT_RESET  BIT(12)
#define INT_SETUP  BIT(16)
#define INT_FRAME  BIT(17)
#define INT_EVENTS (INT_BUFFER | INT_RESET | INT_SETUP)

#define STATUS_SETUP    BIT(17)
#define STATUS_RESET    BIT(19)
#define ON_CHIP_PHY     0x9U
#define VBUS_PRESENT    0xCU
#define DEVICE_ENABLED  1U
#define REPORT_EACH_EP0 BIT(29)
#define PULL_UP         BIT(16)
#define RAM_SIZE        4096U

/* Erratum E15: a bulk IN buffer armed in the last 200 us of a frame can hang the controller. The
 * rest is for handlers that delay the frame's stamp, or the arming. */
#define LAST_SAFE_US 700U

static struct {
    volatile uint32_t frame_us;
    volatile bool waits_for_frame;
    bool owes_empty_packet;
    bool buffer_is_full; /* a packet waits in DATA_OUT's buffer */
    uint32_t buffer_len;
    uint32_t taken;
    uint32_t len;
    _Alignas(uint32_t) uint8_t packet[USB_PACKET_SIZE];
    struct usb_control control;
} usb;

static void on_interrupt(void)
{
    const uint32_t raised = REG(USB_INTR);
    if ((raised & INT_FRAME) != 0) {
        usb.frame_us = timer_stamp_us();
        (void)REG(USB_SOF_RD); /* which clears it */
    }
    if ((raised & INT_EVENTS) != 0 || usb.waits_for_frame) {
        REG(USB_INTE) = INT_FRAME;
        wake_service();
    }
}

void usb_start(void)
{
    blocks_restart(BLOCK_USB);
    for (uint32_t offset = 0; offset < RAM_SIZE; offset += 4) {
        REG(USB_RAM + offset) = 0;
    }
    usb_control_reset(&usb.control);
    REG(USB_MUXING) = ON_CHIP_PHY;
    REG(USB_PWR) = VBUS_PRESENT;
    REG(USB_MAIN_CTRL) = DEVICE_ENABLED;
    REG(USB_SIE_CTRL) = REPORT_EACH_EP0;
    REG(USB_INTE) = INT_EVENTS | INT_FRAME;
    irq_attach(IRQ_USB, on_interrupt, PRIORITY_BYTES);
    REG_SET(USB_SIE_CTRL) = PULL_UP;
}

static void finish_buffers(void)
{
    const uint32_t done = REG(USB_BUFF_STATUS);
    REG(USB_BUFF_STATUS) = done;
    if ((done & BIT(CONTROL_IN)) != 0) {
        usb_control_sent(&usb.control);
    }
    if ((done & BIT(CONTROL_OUT)) != 0) {
        usb_control_received(&usb.control);
    }
    if ((done & BIT(DATA_IN)) != 0) {
        endpoint_done(DATA_IN);
    }
    if ((done & BIT(DATA_OUT)) != 0) {
        usb.buffer_len = endpoint_done(DATA_OUT);
        usb.buffer_is_full = true;
    }
}

/* Buffers come first, since they belong to the transfer before a SETUP or a reset. */
bool usb_serve(void)
{
    const uint32_t raised = REG(USB_INTR);
    if ((raised & INT_BUFFER) != 0) {
        finish_buffers();
    } else if ((raised & INT_RESET) != 0) {
        REG(USB_SIE_STATUS) = STATUS_RESET;
        usb_control_reset(&usb.control);
        usb.buffer_is_full = usb.owes_empty_packet = false;
    } else if ((raised & INT_SETUP) != 0) {
        REG(USB_SIE_STATUS) = STATUS_SETUP;
        usb_control_setup(&usb.control);
    } else {
        REG(USB_INTE) = INT_EVENTS | INT_FRAME;
        return false;
    }
    return true;
}

bool usb_hung_up(void)
{
    const bool hung_up = usb.control.hung_up;
    usb.control.hung_up = false;
    return hung_up;
}

/* A packet is copied out, so that the next can arrive while this one is read. */
size_t usb_peek(const uint8_t **bytes)
{
    if (usb.taken == usb.len && usb.buffer_is_full) {
        memcpy(usb.packet, endpoint_buffer(DATA_OUT), USB_PACKET_SIZE);
        usb.taken = 0;
        usb.len = usb.buffer_len;
        usb.buffer_is_full = false;
    }
    if (usb.control.configured && !usb.buffer_is_full && !endpoint_is_armed(DATA_OUT)) {
        endpoint_arm(DATA_OUT, USB_PACKET_SIZE);
    }
    *bytes = usb.packet + usb.taken;
    return usb.len - usb.taken;
}

void usb_drop(size_t len)
{
    usb.taken += (uint32_t)len;
}

size_t usb_send(const uint8_t *bytes, size_t len)
{
    usb.waits_for_frame = (len != 0 || usb.owes_empty_packet) && usb.control.configured &&
                          !endpoint_is_armed(DATA_IN);
    const uint32_t frame_us = usb.frame_us;
    if (!usb.waits_for_frame || timer_stamp_us() - frame_us > LAST_SAFE_US) {
        return 0;
    }
    const uint32_t n = len < USB_PACKET_SIZE ? (uint32_t)len : USB_PACKET_SIZE;
    if (n != 0) {
        memcpy(endpoint_buffer(DATA_IN), bytes, n);
    }
    endpoint_arm(DATA_IN, n);
    usb.waits_for_frame = false;
    usb.owes_empty_packet = n == USB_PACKET_SIZE;
    return n;
}
