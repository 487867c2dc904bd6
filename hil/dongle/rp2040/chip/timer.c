#include "hil/dongle/rp2040/chip/timer.h"

#define TIMER_ALARM(n) (TIMER + 0x10 + 4 * (n))
#define TIMER_INTR     (TIMER + 0x34)
#define TIMER_INTE     (TIMER + 0x38)
#define TIMER_INTF     (TIMER + 0x3C)

#define NS_PER_US  1000U
#define LONGEST_NS 1000000000

struct instant timer_now(void)
{
    uint32_t high = 0;
    uint32_t low = 0;
    do {
        high = REG(TIMER_RAW_HIGH);
        low = REG(TIMER_RAW_LOW);
    } while (high != REG(TIMER_RAW_HIGH));
    return (struct instant){(int64_t)(((uint64_t)high << 32 | low) * NS_PER_US), low};
}

bool timer_set_alarm(unsigned alarm, int64_t at_ns)
{
    const struct instant now = timer_now();
    if (at_ns <= now.ns) {
        return false;
    }
    const uint32_t wait_ns = at_ns - now.ns < LONGEST_NS ? (uint32_t)(at_ns - now.ns) : LONGEST_NS;
    const uint32_t at_us = now.us + (wait_ns + NS_PER_US - 1) / NS_PER_US;
    REG_SET(TIMER_INTE) = BIT(alarm);
    REG(TIMER_ALARM(alarm)) = at_us;
    /* An alarm fires on equality, so one that is set too late waits for 71 minutes. */
    return (int32_t)(at_us - timer_stamp_us()) > 0;
}

void timer_raise_alarm(unsigned alarm)
{
    REG_SET(TIMER_INTF) = BIT(alarm);
}

void timer_clear_alarm(unsigned alarm)
{
    REG_CLEAR(TIMER_INTF) = BIT(alarm);
    REG(TIMER_INTR) = BIT(alarm);
}
