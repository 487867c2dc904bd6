/* How the dongle names itself on USB, and so how the PC finds it. */
#ifndef HIL_LINK_USB_ID_H
#define HIL_LINK_USB_ID_H

/* 1209:0001 is pid.codes' number for private testing. Other devices share it, so match the product
 * string too. Whoever distributes dongles builds both ends with a number of their own. */
#ifndef LINK_USB_VENDOR
#define LINK_USB_VENDOR 0x1209
#endif
#ifndef LINK_USB_PRODUCT
#define LINK_USB_PRODUCT 0x0001
#endif

#define LINK_USB_MAKER_NAME   "packsim"
#define LINK_USB_PRODUCT_NAME "packsim dongle"

#endif
