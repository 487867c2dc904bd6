#include "hil/dongle/rp2040/usb/descriptors.h"

#include <string.h>

#include "hil/link/frame.h"
#include "hil/link/usb_id.h"

#define WORD(value) (uint8_t)(value), (uint8_t)((value) >> 8)
#define US_ENGLISH  0x0409

enum { DEVICE = 1, CONFIGURATION, STRING, INTERFACE, ENDPOINT, CDC_FUNCTION = 0x24 };
enum { COMMUNICATIONS = 2, ABSTRACT_CONTROL = 2, CDC_DATA = 10 };
enum { BULK = 2, INTERRUPT = 3 };
enum { LANGUAGES, MAKER, PRODUCT, STRINGS };

/* clang-format off */
static const uint8_t device[] = {
    18, DEVICE, WORD(0x0200), COMMUNICATIONS, 0, 0, 64,
    WORD(LINK_USB_VENDOR), WORD(LINK_USB_PRODUCT), WORD(LINK_VERSION << 8), MAKER, PRODUCT, 0, 1,
};

static const uint8_t configuration[] = {
    9, CONFIGURATION, WORD(67), USB_INTERFACES, 1, 0, 0x80, 50, /* bus powered, 100 mA */
    9, INTERFACE, 0, 0, 1, COMMUNICATIONS, ABSTRACT_CONTROL, 0, 0, /* no AT commands */
    5, CDC_FUNCTION, 0, WORD(0x0110), /* header */
    5, CDC_FUNCTION, 1, 0, 1,         /* no call management */
    4, CDC_FUNCTION, 2, 2,            /* line coding and line state */
    5, CDC_FUNCTION, 6, 0, 1,         /* interfaces 0 and 1 belong together */
    7, ENDPOINT, 0x81, INTERRUPT, WORD(16), 255,
    9, INTERFACE, 1, 0, 2, CDC_DATA, 0, 0, 0,
    7, ENDPOINT, 0x02, BULK, WORD(64), 0,
    7, ENDPOINT, 0x82, BULK, WORD(64), 0,
};
/* clang-format on */

static size_t copy(uint8_t *bytes, const uint8_t *descriptor, size_t len)
{
    memcpy(bytes, descriptor, len);
    return len;
}

static size_t string(uint8_t index, uint8_t *bytes)
{
    static const uint8_t languages[] = {4, STRING, WORD(US_ENGLISH)};
    if (index == LANGUAGES) {
        return copy(bytes, languages, sizeof languages);
    }
    size_t len = 2;
    for (const char *c = index == MAKER ? LINK_USB_MAKER_NAME : LINK_USB_PRODUCT_NAME; *c; c++) {
        bytes[len++] = (uint8_t)*c;
        bytes[len++] = 0;
    }
    bytes[0] = (uint8_t)len;
    bytes[1] = STRING;
    return len;
}

size_t usb_descriptor(uint8_t type, uint8_t index, uint8_t bytes[USB_MAX_DESCRIPTOR])
{
    switch (type) {
    case DEVICE:
        return copy(bytes, device, sizeof device);
    case CONFIGURATION:
        return index == 0 ? copy(bytes, configuration, sizeof configuration) : 0;
    case STRING:
        return index < STRINGS ? string(index, bytes) : 0;
    default:
        return 0;
    }
}
