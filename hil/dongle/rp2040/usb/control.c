#include "hil/dongle/rp2040/usb/control.h"

#include <string.h>

#define REFUSED       (-1)
#define ENDPOINT_HALT 0

struct request {
    uint16_t kind; /* bmRequestType, and bRequest above it */
    uint16_t value;
    uint16_t index;
    uint16_t length;
};

enum kind {
    GET_DEVICE_STATUS = 0x0080,
    GET_INTERFACE_STATUS = 0x0081,
    GET_ENDPOINT_STATUS = 0x0082,
    CLEAR_ENDPOINT_FEATURE = 0x0102,
    SET_ENDPOINT_FEATURE = 0x0302,
    SET_ADDRESS = 0x0500,
    GET_DESCRIPTOR = 0x0680,
    GET_CONFIGURATION = 0x0880,
    SET_CONFIGURATION = 0x0900,
    GET_INTERFACE = 0x0A81,
    SET_INTERFACE = 0x0B01,
    SET_LINE_CODING = 0x2021,
    GET_LINE_CODING = 0x21A1,
    SET_CONTROL_LINE_STATE = 0x2221,
};

static void configure(struct usb_control *control, bool configured)
{
    control->configured = configured;
    control->port_is_open = false;
    control->hung_up = true;
    endpoints_configure(configured);
}

void usb_control_reset(struct usb_control *control)
{
    static const uint8_t coding_115200_8n1[USB_LINE_CODING_SIZE] = {0x00, 0xC2, 0x01, 0, 0, 0, 8};
    *control = (struct usb_control){0};
    memcpy(control->line_coding, coding_115200_8n1, USB_LINE_CODING_SIZE);
    REG(USB_ADDRESS) = 0;
    endpoints_begin_control();
    configure(control, false);
}

/* Each of these returns the length of the reply, or REFUSED. */
static int endpoint_request(struct usb_control *control, const struct request *request)
{
    const enum endpoint endpoint = 2 * (request->index & 0x7F) + ((request->index & 0x80) == 0);
    if (endpoint <= CONTROL_OUT) {
        return request->kind == GET_ENDPOINT_STATUS ? 2 : 0;
    }
    if (!control->configured || endpoint >= ENDPOINTS || endpoint == NOTIFY_IN + 1 ||
        request->value != ENDPOINT_HALT) {
        return REFUSED;
    }
    if (request->kind == GET_ENDPOINT_STATUS) {
        control->reply[0] = endpoint_is_halted(endpoint);
        return 2;
    }
    endpoint_set_halted(endpoint, request->kind == SET_ENDPOINT_FEATURE);
    return 0;
}

static int interface_request(struct usb_control *control, const struct request *request)
{
    if (!control->configured || request->index >= USB_INTERFACES) {
        return REFUSED;
    }
    switch (request->kind) {
    case GET_INTERFACE_STATUS:
        return 2;
    case GET_INTERFACE:
        return 1;
    case SET_INTERFACE:
        if (request->value == 0 && request->index == 1) {
            endpoint_set_halted(DATA_IN, false);
            endpoint_set_halted(DATA_OUT, false);
        }
        return request->value == 0 ? 0 : REFUSED;
    case SET_LINE_CODING:
        control->awaits_line_coding = request->length == USB_LINE_CODING_SIZE;
        return control->awaits_line_coding ? 0 : REFUSED;
    case GET_LINE_CODING:
        memcpy(control->reply, control->line_coding, USB_LINE_CODING_SIZE);
        return USB_LINE_CODING_SIZE;
    case SET_CONTROL_LINE_STATE:
        control->hung_up |= control->port_is_open && (request->value & 1) == 0;
        control->port_is_open = (request->value & 1) != 0;
        return 0;
    default:
        return REFUSED;
    }
}

static int any_request(struct usb_control *control, const struct request *request)
{
    switch (request->kind) {
    case GET_DEVICE_STATUS:
        return 2;
    case SET_ADDRESS:
        control->address = request->value & 0x7F;
        return 0;
    case GET_DESCRIPTOR: {
        const size_t len =
            usb_descriptor((uint8_t)(request->value >> 8), (uint8_t)request->value, control->reply);
        return len != 0 ? (int)len : REFUSED;
    }
    case GET_CONFIGURATION:
        control->reply[0] = control->configured;
        return 1;
    case SET_CONFIGURATION:
        if (request->value > 1) {
            return REFUSED;
        }
        configure(control, request->value == 1);
        return 0;
    case GET_ENDPOINT_STATUS:
    case CLEAR_ENDPOINT_FEATURE:
    case SET_ENDPOINT_FEATURE:
        return endpoint_request(control, request);
    default:
        return interface_request(control, request);
    }
}

/* A short packet, which may be empty, ends a reply that has less than was asked for. */
static void send_packet(struct usb_control *control)
{
    const uint32_t left = control->len - control->sent;
    const uint32_t len = left < USB_PACKET_SIZE ? left : USB_PACKET_SIZE;
    memcpy(endpoint_buffer(CONTROL_IN), control->reply + control->sent, len);
    control->sent += len;
    control->has_more = len == USB_PACKET_SIZE && control->sent < control->asked;
    endpoint_arm(CONTROL_IN, len);
}

void usb_control_setup(struct usb_control *control)
{
    struct request request;
    memcpy(&request, at_address(USB_RAM), sizeof request);
    endpoints_begin_control();
    control->awaits_line_coding = control->has_more = false;
    control->reply[0] = control->reply[1] = 0;
    const int len = any_request(control, &request);
    if (len == REFUSED) {
        endpoints_stall_control();
        return;
    }
    control->asked = request.length;
    control->len = len < request.length ? (uint32_t)len : request.length;
    control->sent = 0;
    if (control->awaits_line_coding) {
        endpoint_arm(CONTROL_OUT, USB_LINE_CODING_SIZE);
        return;
    }
    send_packet(control);
    if (request.length != 0) {
        endpoint_arm(CONTROL_OUT, 0); /* the status stage, which may cut the reply short */
    }
}

void usb_control_sent(struct usb_control *control)
{
    endpoint_done(CONTROL_IN);
    REG(USB_ADDRESS) = control->address; /* not before: the status stage uses the old one */
    if (control->has_more) {
        send_packet(control);
    }
}

void usb_control_received(struct usb_control *control)
{
    endpoint_done(CONTROL_OUT);
    if (control->awaits_line_coding) {
        control->awaits_line_coding = false;
        memcpy(control->line_coding, endpoint_buffer(CONTROL_OUT), USB_LINE_CODING_SIZE);
        send_packet(control);
    }
}
