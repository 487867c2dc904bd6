/* An SH367309's commands by name, and what holds its FETs off. */
#include "models/afe/sh367309/describe.h"
#include "models/afe/sh367309/state.h"

static const char *const watch_names[32] = {"OV",  "UV",  "OCD1", "OCD2", "OCC", "SC", "PF",
                                            "WDT", "UTC", "OTC",  "UTD",  "OTD", "L0V"};

static void name_command(struct afe_line *line, uint32_t command)
{
    afe_line_text(line, (command & SH_NOTE_UNFINISHED) != 0 ? "an access to " : "a write to ");
    afe_line_register(line, sh367309_names, command & UINT8_MAX);
}

static void explain_mode(struct afe_line *line, const struct sh *sh)
{
    static const char *const modes[] = {
        [SH_MODE_SLEEP] = "the AFE is in SLEEP",
        [SH_MODE_WARM_UP] = "the AFE is warming up, for 250 ms after a reset",
        [SH_MODE_SHIP] = "the AFE's SHIP pin holds it off",
    };
    if (modes[sh->mode] != NULL) {
        afe_line_clause(line, modes[sh->mode]);
    }
    if (sh_has(sh, IS(PROGRAMMING))) {
        afe_line_clause(line, "the AFE's VPRO pin has the programming voltage");
    }
}

static void explain_output(struct afe_line *line, const struct afe *afe, unsigned index,
                           bool wanted_high)
{
    enum { CHG, DSG, PCHG, GATES };
    static const struct {
        enum sh_conf bit;
        const char *cleared;
    } switches[GATES] = {
        [CHG] = {SH_CHGMOS, "the firmware has cleared CHGMOS in the AFE's CONF"},
        [DSG] = {SH_DSGMOS, "the firmware has cleared DSGMOS in the AFE's CONF"},
        [PCHG] = {SH_PCHMOS, "the firmware has cleared PCHMOS in the AFE's CONF"},
    };
    const struct sh *sh = (const struct sh *)afe;
    if (index >= GATES || !wanted_high) {
        return;
    }
    const uint32_t faults = index == DSG ? sh_discharge_faults(sh) : sh_charge_faults(sh);
    explain_mode(line, sh);
    if (faults != 0) {
        afe_line_clause(line, "the AFE has tripped on");
        afe_line_flags(line, watch_names, faults);
    }
    if (sh->in.ctl && sh_option(sh, index == DSG ? SH_CTL_DISCHARGE : SH_CTL_CHARGE)) {
        afe_line_clause(line, "the AFE's CTL pin is low");
    }
    if (!sh_conf(sh, switches[index].bit)) {
        afe_line_clause(line, switches[index].cleared);
    }
    if (index != DSG && sh_has(sh, IS(PRECHARGE)) != (index == PCHG)) {
        afe_line_clause(line, index == CHG ? "the AFE precharges, as a cell is under PREV"
                                           : "the AFE is not precharging");
    }
}

const struct afe_explainer sh367309_explainer = {name_command, explain_output, NULL};
