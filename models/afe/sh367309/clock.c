/* Timers, resets and power modes. Nothing runs until a call arrives; it then catches up. */
#include "models/afe/sh367309/state.h"

#define WARM_UP_NS    (250 * AFE_MS)
#define IDLE_LIMIT_NV 1400000

void sh_refresh(struct sh *sh)
{
    sh_converters_update(sh);
    sh_watches_update(sh);
    sh_outputs_update(sh);
}

static void end_warm_up(struct sh *sh)
{
    sh->mode = SH_MODE_NORMAL;
}

static void expire(struct sh *sh, unsigned timer)
{
    static void (*const handlers[SH_TIMERS])(struct sh *) = {
        [SH_TIMER_READY] = end_warm_up,        [SH_TIMER_SCAN] = sh_scan_done,
        [SH_TIMER_CADC] = sh_cadc_done,        [SH_TIMER_ALARM] = sh_alarm_step,
        [SH_TIMER_BALANCE] = sh_balance_clear,
    };
    sh->now_ns = sh->timer_ns[timer];
    sh_timer_cancel(sh, timer);
    if (timer < SH_WATCHES) {
        sh_watch_flip(sh, timer);
    } else {
        handlers[timer](sh);
    }
    if (timer != SH_TIMER_ALARM) {
        sh_refresh(sh);
    }
}

static unsigned earliest(const struct sh *sh)
{
    unsigned first = SH_WATCHES;
    for (unsigned timer = sh->timing != 0 ? 0 : first; timer < SH_TIMERS; timer++) {
        first = sh->timer_ns[timer] < sh->timer_ns[first] ? timer : first;
    }
    return first;
}

static void run_timers(struct sh *sh, int64_t now_ns)
{
    unsigned timer = earliest(sh);
    for (; sh->timer_ns[timer] <= now_ns; timer = earliest(sh)) {
        expire(sh, timer);
    }
    sh->event_ns = sh->timer_ns[timer];
    sh->replan = false;
}

struct sh *sh_enter(struct afe *afe, int64_t now_ns)
{
    struct sh *sh = (struct sh *)afe;
    if (now_ns >= sh->event_ns) {
        run_timers(sh, now_ns);
    }
    sh->now_ns = now_ns;
    return sh;
}

/* A delay may be 0, so a timer that has just been set may already be due. */
void sh_leave(struct sh *sh)
{
    if (sh->replan) {
        run_timers(sh, sh->now_ns);
    }
    sh->afe.due_ns = sh->out_changed ? sh->now_ns : sh->event_ns;
}

void sh_reset(struct sh *sh, enum sh_mode mode)
{
    afe_fill((uint8_t *)sh + offsetof(struct sh, mode), 0, sizeof(*sh) - offsetof(struct sh, mode));
    for (unsigned timer = 0; timer < SH_TIMERS; timer++) {
        sh_timer_cancel(sh, timer);
    }
    sh->mode = mode;
    sh->out_changed |= sh->afe.out.alert;
    sh->afe.out.alert = false;
    SH_RAM(sh, SH_CONF) = SH_PCHMOS | SH_DSGMOS | SH_CHGMOS;
    SH_RAM(sh, SH_BFLAG2) = SH_RST;
    sh_settings_load(sh);
    sh_cells_compare(sh);
    if (mode == SH_MODE_WARM_UP) {
        sh_timer_after(sh, SH_TIMER_READY, WARM_UP_NS);
    }
    sh_refresh(sh);
}

static void keep_rest_bit(struct sh *sh, unsigned bit)
{
    SH_RAM(sh, SH_CONF) &= (uint8_t)(~(unsigned)(SH_IDLE | SH_SLEEP) | bit);
}

void sh_request_rest(struct sh *sh)
{
    const bool quiet = ((sh->watches | (sh->timing & ~IS(WDT))) & ALL_FAULTS) == 0 &&
                       sh->in.shunt_nv < IDLE_LIMIT_NV && sh->in.shunt_nv > -IDLE_LIMIT_NV;
    if (sh_conf(sh, SH_SLEEP) && !sh_has(sh, IS(PF))) {
        sh->mode = SH_MODE_SLEEP;
        keep_rest_bit(sh, SH_SLEEP);
    } else if (sh_conf(sh, SH_IDLE) && quiet) {
        sh->mode = SH_MODE_IDLE;
        keep_rest_bit(sh, SH_IDLE);
    } else {
        keep_rest_bit(sh, 0);
        return;
    }
    sh_balance_clear(sh);
}

void sh_wake(struct sh *sh)
{
    sh->mode = SH_MODE_NORMAL;
    keep_rest_bit(sh, 0);
    SH_RAM(sh, SH_BFLAG2) |= SH_WAKE;
}
