/* The one place where times are compared, so that the clock may wrap. */
#ifndef FIRMWARE_CORE_TIMER_H
#define FIRMWARE_CORE_TIMER_H

#include <stdbool.h>
#include <stdint.h>

/* Right for 49.7 days after since_ms. For a wait that may be looked at for longer, use a timer. */
static inline bool time_passed(uint32_t now_ms, uint32_t since_ms, int32_t duration_ms)
{
    return now_ms - since_ms >= (uint32_t)duration_ms;
}

/* All zero is stopped. */
struct timer {
    bool running;
    uint32_t since_ms;
};

/* True once the condition has held at every call for duration_ms, however long it goes on. */
static inline bool timer_held(struct timer *timer, bool condition, uint32_t now_ms,
                              int32_t duration_ms)
{
    if (!condition) {
        timer->running = false;
        return false;
    }
    if (!timer->running) {
        *timer = (struct timer){true, now_ms};
    }
    if (!time_passed(now_ms, timer->since_ms, duration_ms)) {
        return false;
    }
    timer->since_ms = now_ms - (uint32_t)duration_ms;
    return true;
}

/* The next value of a flag that changes only after its reason to change has held for a while. */
static inline bool timer_toggle(struct timer *timer, bool flag, bool reason, uint32_t now_ms,
                                int32_t duration_ms)
{
    if (!timer_held(timer, reason, now_ms, duration_ms)) {
        return flag;
    }
    timer->running = false;
    return !flag;
}

#endif
