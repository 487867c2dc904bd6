/* How the dongle's logic is shared out among the RP2040's interrupts.
 *
 * All of the logic runs in the service, at the lowest priority, in short steps. The handlers above
 * it only stamp and queue, except that a daisy chain's reply is chosen in the byte handler. */
#ifndef HIL_DONGLE_RP2040_PORT_H
#define HIL_DONGLE_RP2040_PORT_H

#include "hil/dongle/core/dongle.h"
#include "hil/dongle/rp2040/chip/start.h"
#include "hil/dongle/rp2040/chip/timer.h"

enum priority { PRIORITY_FRAMING, PRIORITY_EDGES, PRIORITY_BYTES, PRIORITY_SERVICE };
enum alarm { ALARM_SERVICE, ALARM_POLL };

ALWAYS_INLINE void wake_service(void)
{
    pend_pendsv();
}

#endif
