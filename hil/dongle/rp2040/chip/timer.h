/* The microsecond timer, which is the time base of every case, and its alarms. */
#ifndef HIL_DONGLE_RP2040_CHIP_TIMER_H
#define HIL_DONGLE_RP2040_CHIP_TIMER_H

#include "hil/dongle/rp2040/chip/registers.h"

#define TIMER_RAW_HIGH (TIMER + 0x24)
#define TIMER_RAW_LOW  (TIMER + 0x28)

/* Cheap enough for any interrupt. It wraps, so compare by subtraction. */
ALWAYS_INLINE uint32_t timer_stamp_us(void)
{
    return REG(TIMER_RAW_LOW);
}

struct instant {
    int64_t ns;
    uint32_t us;
};

struct instant timer_now(void);

/* Of a stamp within two seconds of a known instant. */
ALWAYS_INLINE int64_t timer_stamp_ns(uint32_t stamp_us, const struct instant *known)
{
    return known->ns + (int32_t)((stamp_us - known->us) * 1000U);
}

/* Alarm n raises IRQ_TIMER_n at at_ns, or after a second if that is sooner. False if the time has
 * come already; the interrupt may then follow or not. */
bool timer_set_alarm(unsigned alarm, int64_t at_ns);
void timer_raise_alarm(unsigned alarm);
void timer_clear_alarm(unsigned alarm);

#endif
