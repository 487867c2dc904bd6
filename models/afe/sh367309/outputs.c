/* The FETs, the bleed switches, the ALARM pulse and the status registers that show them. */
#include "models/afe/sh367309/state.h"

#define ALARM_NS  AFE_MS
#define ODD_CELLS 0x5555U

/* By the index of each output. */
enum { OUT_CHG = 1, OUT_DSG = 2, OUT_PCHG = 4, OUT_PF = 8 };

uint32_t sh_charge_faults(const struct sh *sh)
{
    const uint32_t stops = IS(OCC) | IS(L0V) | IS(PF) | IS(WDT) |
                           (sh_has(sh, IS(DIODE)) ? 0 : IS(OV) | IS(OTC) | IS(UTC)) |
                           (sh_option(sh, SH_OCPM) ? CURRENT_FAULTS : 0) |
                           (sh_option(sh, SH_UV_OP) && !sh_has(sh, IS(CHARGER)) ? IS(UV) : 0);
    return sh->watches & stops;
}

uint32_t sh_discharge_faults(const struct sh *sh)
{
    const uint32_t stops = IS(UV) | IS(OCD1) | IS(OCD2) | IS(SC) | IS(OTD) | IS(UTD) | IS(PF) |
                           IS(WDT) | (sh_option(sh, SH_OCPM) ? IS(OCC) : 0);
    return sh->watches & stops;
}

static bool may_charge(const struct sh *sh)
{
    return sh_charge_faults(sh) == 0 && !(sh->in.ctl && sh_option(sh, SH_CTL_CHARGE));
}

static bool may_discharge(const struct sh *sh)
{
    return sh_discharge_faults(sh) == 0 && !(sh->in.ctl && sh_option(sh, SH_CTL_DISCHARGE));
}

static uint32_t pin_levels(const struct sh *sh)
{
    uint32_t pins = sh->mode != SH_MODE_SHIP && !sh_has(sh, IS(PF)) ? OUT_PF : 0;
    if (sh->mode > SH_MODE_IDLE || sh_has(sh, IS(PROGRAMMING))) {
        return pins;
    }
    const bool precharging = sh_has(sh, IS(PRECHARGE));
    if (may_charge(sh) && sh_conf(sh, precharging ? SH_PCHMOS : SH_CHGMOS)) {
        pins |= precharging ? OUT_PCHG : OUT_CHG;
    }
    return may_discharge(sh) && sh_conf(sh, SH_DSGMOS) ? pins | OUT_DSG : pins;
}

static uint32_t cells_to_balance(const struct sh *sh)
{
    if (sh->mode != SH_MODE_NORMAL || sh_has(sh, TEMPERATURE_FAULTS | IS(PF) | IS(PROGRAMMING))) {
        return 0;
    }
    const uint32_t asked = (uint32_t)SH_RAM(sh, SH_BALANCE) << 8 | SH_RAM(sh, SH_BALANCE + 1);
    const uint32_t wanted = sh_option(sh, SH_BAL) ? asked : sh->over_balance_level;
    return wanted & ((1U << sh->settings.n_cells) - 1) & ((1U << sh->config.n_cells) - 1);
}

static uint32_t bled_cells(const struct sh *sh)
{
    const uint32_t turn = sh->balance_slot < SH_HALF_CYCLE_SLOTS ? ODD_CELLS : ODD_CELLS << 1;
    return sh_is_bleed_slot(sh) ? cells_to_balance(sh) & turn : 0;
}

void sh_balance_step(struct sh *sh)
{
    const bool goes_on =
        cells_to_balance(sh) != 0 && sh->balance_slot + 1 < 2 * SH_HALF_CYCLE_SLOTS;
    const bool was_blind = sh_is_bleed_slot(sh);
    sh->balance_slot = goes_on ? sh->balance_slot + 1 : 0;
    if (was_blind && !sh_is_bleed_slot(sh)) {
        sh_cells_compare(sh);
    }
}

void sh_balance_clear(struct sh *sh)
{
    SH_RAM(sh, SH_BALANCE) = 0;
    SH_RAM(sh, SH_BALANCE + 1) = 0;
    sh_timer_cancel(sh, SH_TIMER_BALANCE);
}

/* A closed switch pulls a floating tap to the other end of its cell. */
static void pull_floating_taps(struct sh_inputs *in, uint32_t bleed)
{
    const uint32_t down = bleed & in->open_wires;
    const uint32_t up = bleed >> 1 & in->open_wires;
    in->taps_down = (uint16_t)((in->taps_down & ~up) | down);
    in->taps_up = (uint16_t)((in->taps_up & ~down) | up);
}

static void show_status(struct sh *sh, uint32_t pins)
{
    SH_RAM(sh, SH_BSTATUS1) = (uint8_t)sh->watches;
    SH_RAM(sh, SH_BSTATUS2) = (uint8_t)(sh->watches >> 8 & 0x0F);
    SH_RAM(sh, SH_BSTATUS3) =
        (uint8_t)((pins & OUT_DSG ? 0x01 : 0) | (pins & OUT_CHG ? 0x02 : 0) |
                  (pins & OUT_PCHG ? 0x04 : 0) | (sh_has(sh, IS(L0V)) ? 0x08 : 0) |
                  (sh->eeprom_failed ? 0x10 : 0) | (sh_has(sh, IS(DISCHARGING)) ? 0x40 : 0) |
                  (sh_has(sh, IS(CHARGING)) ? 0x80 : 0));
}

void sh_outputs_update(struct sh *sh)
{
    struct afe_outputs *out = &sh->afe.out;
    const uint32_t pins = pin_levels(sh);
    const uint32_t bleed = bled_cells(sh);
    sh->out_changed |= pins != out->pins || bleed != out->bleed[0];
    out->pins = pins;
    out->bleed[0] = bleed;
    pull_floating_taps(&sh->in, bleed);
    show_status(sh, pins);
}

static void set_alarm(struct sh *sh, bool asserted)
{
    sh->afe.out.alert = asserted;
    sh->out_changed = true;
    sh_timer_after(sh, SH_TIMER_ALARM, ALARM_NS);
}

/* The timer runs through a pulse and through the gap that must follow it. */
void sh_alarm_pulse(struct sh *sh)
{
    if (sh->timer_ns[SH_TIMER_ALARM] == AFE_NEVER) {
        set_alarm(sh, true);
    } else {
        sh->alarm_waits = true;
    }
}

void sh_alarm_step(struct sh *sh)
{
    if (sh->afe.out.alert) {
        set_alarm(sh, false);
    } else if (sh->alarm_waits) {
        sh->alarm_waits = false;
        set_alarm(sh, true);
    }
}
