/* The watches: what sets and clears each, on the true inputs and with exact deadlines. */
#include "models/afe/sh367309/state.h"

#define CURRENT_WAKE_NS (15 * AFE_MS)
#define CHARGER_WAKE_NS (500 * AFE_MS)
#define WATCHDOG_NS     (32 * AFE_S)

/* Which watches the present inputs would set, and which they would clear. */
struct urges {
    uint32_t set;
    uint32_t clear;
};

static void urge(struct urges *urges, uint32_t watches, bool set, bool clear)
{
    urges->set |= set ? watches : 0;
    urges->clear |= clear ? watches : 0;
}

static void watch_voltages(const struct sh *sh, struct urges *urges)
{
    const struct sh_settings *limits = &sh->settings;
    const int32_t low_uv = sh->lowest_uv;
    const int32_t high_uv = sh->highest_uv;
    const bool load_holds_uv = sh_option(sh, SH_EUVR) && sh->in.loaded;
    const bool checks_pf = sh_has(sh, IS(PF_ARMED)) && !sh_option(sh, SH_DIS_PF);
    urge(urges, IS(OV), high_uv > limits->ov_uv, high_uv < limits->ovr_uv);
    urge(urges, IS(UV), low_uv<limits->uv_uv, low_uv> limits->uvr_uv && !load_holds_uv);
    urge(urges, IS(PF), checks_pf && (high_uv > limits->pf_uv || sh->in.open_wires != 0), false);
    urge(urges, IS(L0V), sh_option(sh, SH_E0VB) && low_uv < limits->l0v_uv, false);
    urge(urges, IS(PRECHARGE),
         sh_option(sh, SH_ENPCH) && sh_has(sh, IS(UV)) &&
             low_uv<limits->precharge_uv, low_uv> limits->precharge_uv);
    urge(urges, IS(CHARGER), sh_has(sh, IS(UV)) && sh->in.charger, !sh_has(sh, IS(UV)));
}

static void watch_temperatures(const struct sh *sh, struct urges *urges)
{
    const uint32_t *limit = sh->settings.limit_deciohm;
    uint32_t hottest = UINT32_MAX;
    uint32_t coldest = 0;
    for (size_t i = 0; i < SH_THERMISTORS; i++) {
        hottest = sh->in.deciohm[i] < hottest ? sh->in.deciohm[i] : hottest;
        coldest = sh->in.deciohm[i] > coldest ? sh->in.deciohm[i] : coldest;
    }
    urge(urges, IS(OTC), (hottest < limit[LIMIT_OTC]), (hottest > limit[LIMIT_OTCR]));
    urge(urges, IS(OTD), (hottest < limit[LIMIT_OTD]), (hottest > limit[LIMIT_OTDR]));
    urge(urges, IS(UTC), (coldest > limit[LIMIT_UTC]), (coldest < limit[LIMIT_UTCR]));
    urge(urges, IS(UTD), (coldest > limit[LIMIT_UTD]), (coldest < limit[LIMIT_UTDR]));
}

static void watch_current(const struct sh *sh, struct urges *urges)
{
    const struct sh_settings *limits = &sh->settings;
    const int32_t nv = sh->in.shunt_nv;
    const bool charging = nv > limits->direction_nv;
    const bool discharging = nv < -limits->direction_nv;
    const bool overloaded = nv < -limits->ocd1_nv;
    const bool diode_conducts = sh_option(sh, SH_ENMOS) && sh_has(sh, IS(OV) | IS(OTC) | IS(UTC)) &&
                                (overloaded || sh_has(sh, IS(DISCHARGING)));
    urge(urges, IS(OCD1), overloaded, !sh->in.loaded);
    urge(urges, IS(OCD2), nv < -limits->ocd2_nv, !sh->in.loaded);
    urge(urges, IS(SC), nv < -limits->sc_nv, !sh->in.loaded);
    urge(urges, IS(OCC), nv > limits->occ_nv, !sh->in.charger);
    urge(urges, IS(CHARGING), charging, !charging);
    urge(urges, IS(DISCHARGING), discharging, !discharging);
    urge(urges, IS(DIODE), diode_conducts, !diode_conducts);
    urge(urges, IS(RETRY), sh_option(sh, SH_OCRA) && sh_has(sh, CURRENT_FAULTS), false);
    urge(urges, IS(WAKE), sh->mode == SH_MODE_IDLE && (charging || discharging), false);
}

/* The watches that are on their way to flipping. */
static uint32_t urged(const struct sh *sh)
{
    struct urges urges = {0};
    if (sh->mode >= SH_MODE_WARM_UP) {
        return 0;
    }
    urge(&urges, IS(PF_ARMED), true, false);
    urge(&urges, IS(PROGRAMMING), sh->in.vpro, !sh->in.vpro);
    if (sh->mode == SH_MODE_SLEEP) {
        urge(&urges, IS(WAKE), sh->in.charger, false);
    } else if (!sh_has(sh, IS(PROGRAMMING))) {
        urge(&urges, IS(WDT), sh_conf(sh, SH_ENWDT), false);
        watch_current(sh, &urges);
        if (sh->mode == SH_MODE_NORMAL && !sh_has(sh, IS(PF))) {
            watch_voltages(sh, &urges);
            watch_temperatures(sh, &urges);
        }
    }
    return (urges.set & ~sh->watches) | (urges.clear & sh->watches);
}

static int64_t delay_ns(const struct sh *sh, unsigned watch)
{
    if (watch == WATCH_WDT) {
        return WATCHDOG_NS >> (SH_RAM(sh, SH_RSTSTAT) & 3);
    }
    if (watch == WATCH_WAKE) {
        return sh->mode == SH_MODE_SLEEP ? CHARGER_WAKE_NS : CURRENT_WAKE_NS;
    }
    return sh->settings.delay_us[watch][sh->watches >> watch & 1] * AFE_US;
}

void sh_watches_update(struct sh *sh)
{
    const uint32_t timing = urged(sh);
    const uint32_t changed = timing ^ sh->timing;
    sh->timing = timing;
    for (unsigned watch = 0; (changed >> watch) != 0; watch++) {
        if (((changed & timing) >> watch & 1) != 0) {
            sh_timer_after(sh, watch, delay_ns(sh, watch));
        } else if ((changed >> watch & 1) != 0) {
            sh_timer_cancel(sh, watch);
        }
    }
}

/* A release that was under way must not go on to set the watch again. */
void sh_watches_clear(struct sh *sh, uint32_t watches)
{
    const uint32_t cleared = sh->watches & watches;
    sh->watches &= ~cleared;
    sh->timing &= ~cleared;
    for (unsigned watch = 0; (cleared >> watch) != 0; watch++) {
        if ((cleared >> watch & 1) != 0) {
            sh_timer_cancel(sh, watch);
        }
    }
}

void sh_watchdog_feed(struct sh *sh)
{
    if ((sh->timing & IS(WDT)) != 0) {
        sh_timer_after(sh, WATCH_WDT, delay_ns(sh, WATCH_WDT));
    }
}

/* BFLAG1 has one bit for both discharge tiers, and none for L0V. */
static void trip(struct sh *sh, uint32_t fault)
{
    const uint32_t flag = fault == IS(OCD2) ? IS(OCD1) : fault;
    SH_RAM(sh, SH_BFLAG1) |= (uint8_t)flag;
    SH_RAM(sh, SH_BFLAG2) |= (uint8_t)(flag >> 8 & 0x0F);
    sh_alarm_pulse(sh);
    if (fault == IS(WDT)) {
        afe_warn(&sh->afe, AFE_WARN_WATCHDOG);
        sh_balance_clear(sh);
    }
}

void sh_watch_flip(struct sh *sh, unsigned watch)
{
    const uint32_t bit = UINT32_C(1) << watch;
    sh->timing &= ~bit;
    if (watch == WATCH_RETRY) {
        sh_watches_clear(sh, CURRENT_FAULTS);
    } else if (watch == WATCH_WAKE) {
        sh_wake(sh);
        sh_alarm_pulse(sh);
    } else {
        sh->watches ^= bit;
        if (sh_has(sh, bit & ALL_FAULTS)) {
            trip(sh, bit);
        }
    }
}
