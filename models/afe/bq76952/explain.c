/* A BQ76952's commands by name, and what holds its FETs off. */
#include "models/afe/bq76952/bus/bus.h"
#include "models/afe/bq76952/control/control.h"
#include "models/afe/bq76952/describe.h"
#include "models/afe/bq76952/measure/measure.h"

enum { FET_ENABLE = 0x0022, FET_CONTROL = 0x0097 };

/* By bit, over registers A, B, C and D. */
/* clang-format off */
static const char *const fault_names[32] = {
    [2] = "CUV", "COV", "OCC", "OCD1", "OCD2", "SCD",
    [8] = "UTC", "UTD", "UTINT", [12] = "OTC", "OTD", "OTINT", "OTF",
    [17] = "HWDF", "PTO", [20] = "COVL", "OCDL", "SCDL", "OCD3",
};
static const char *const permanent_names[32] = {
    [0] = "SUV", "SOV", "SOCC", "SOCD", "SOT", [6] = "SOTF", "CUDEP",
    [8] = "CFETF", "DFETF", "2LVL", "VIMR", "VIMA", [15] = "SCDL",
    [23] = "CMDF",
    [24] = "TOSF",
};
/* clang-format on */

static void name_command(struct afe_line *line, uint32_t command)
{
    if ((command & BQ_NOTE_CODE) != 0) {
        afe_line_register(line, bq76952_code_names, command & UINT16_MAX);
    } else {
        afe_line_text(line, (command & BQ_NOTE_WRITE) != 0 ? "a write to " : "a read of ");
        afe_line_register(line, bq76952_direct_names, command & UINT8_MAX);
    }
}

static void explain_mode(struct afe_line *line, const struct bq *bq)
{
    static const char *const modes[] = {
        [MODE_CONFIG] = "the AFE is in CONFIG_UPDATE, and waits for EXIT_CFGUPDATE",
        [MODE_DEEPSLEEP] = "the AFE is in DEEPSLEEP",
        [MODE_HELD] = "the AFE's RST_SHUT pin is high",
        [MODE_SHUTDOWN] = "the AFE is in SHUTDOWN",
    };
    if (modes[bq->power.mode] != NULL) {
        afe_line_clause(line, modes[bq->power.mode]);
    } else if (bq->power.fets_shut) {
        afe_line_clause(line, "the AFE is on its way into SHUTDOWN");
    }
}

static void explain_test_mode(struct afe_line *line, const struct bq *bq)
{
    const uint8_t code = bq->fets.disabled_by;
    afe_line_clause(line, "the AFE is in FET test mode, as ");
    if (code == 0) {
        afe_line_text(line, "neither FET_ENABLE nor Mfg Status Init has set FET_EN since its "
                            "last reset");
    } else if (code == FET_ENABLE) {
        afe_line_text(line, "FET_ENABLE toggles FET_EN, and came when it was already set");
    } else {
        afe_line_register(line, bq76952_code_names, code);
        afe_line_text(line, " cleared FET_EN by loading Mfg Status Init");
    }
}

static void explain_host_block(struct afe_line *line, const struct bq *bq, enum bq_fet fet)
{
    static const char *const control_bits[32] = {"DSG", "PDSG", "CHG", "PCHG"};
    const uint8_t code = bq->fets.blocked_by[(fet & FETS_DISCHARGE) != 0];
    if (code == 0) {
        afe_line_clause(line, "FET_INIT_OFF makes the AFE wait for ALL_FETS_ON");
    } else if (code == FET_CONTROL) {
        const unsigned data = bq_fet_control_order(bq->fets.host_off);
        afe_line_clause(line, "the firmware sent FET_CONTROL ");
        afe_line_hex(line, data, 2);
        afe_line_text(line, ", which forces off");
        afe_line_flags(line, control_bits, data);
        afe_line_text(line, " (a set bit means off, and the bits are not those of FET Status)");
    } else {
        afe_line_clause(line, "the firmware sent ");
        afe_line_register(line, bq76952_code_names, code);
        afe_line_text(line, ", and no ALL_FETS_ON after it");
    }
}

static void explain_faults(struct afe_line *line, const struct bq *bq, enum bq_fet fet)
{
    const unsigned mask = (fet & FETS_CHARGE) != 0 ? DM_CHG_PROTECTIONS : DM_DSG_PROTECTIONS;
    const uint32_t faults = bq->protection.flags.status & bq_fault_mask(bq, mask);
    if (faults != 0) {
        afe_line_clause(line, "the AFE has tripped on");
        afe_line_flags(line, fault_names, faults);
    }
    if (bq->permanent.status != 0 && bq_option(bq, DM_PROTECTION_CONFIG, PROTECTION_PF_FETS)) {
        afe_line_clause(line, "the AFE has failed permanently on");
        afe_line_flags(line, permanent_names, bq->permanent.status);
    }
}

/* Once the chip permits a FET, only its own sequence can keep it off. */
static const char *sequence_reason(const struct bq *bq, enum bq_fet fet)
{
    if (fet == FET_CHG && bq->fets.precharging) {
        return "the AFE precharges through PCHG, as a cell is under its precharge voltage";
    }
    if (fet == FET_DSG && (bq->fets.driven & FET_PDSG) != 0) {
        return "the AFE predischarges through PDSG, until LD nears the stack or its timeout";
    }
    return fet == FET_PCHG   ? "the AFE is not precharging"
           : fet == FET_PDSG ? "the AFE is not predischarging"
                             : "the AFE turns a FET on only at its next 250 ms tick";
}

static void explain_fet(struct afe_line *line, const struct bq *bq, enum bq_fet fet)
{
    const size_t len = line->len;
    explain_mode(line, bq);
    if (bq->power.mode == MODE_SHUTDOWN || bq->power.mode == MODE_CONFIG) {
        return; /* leaving either starts everything else afresh */
    }
    if (!bq_option(bq, DM_FET_OPTIONS, OPTION_FET_CONTROL)) {
        afe_line_clause(line, "FET_CTRL_EN is clear in the AFE's FET Options");
    }
    if ((bq->manufacturing & MFG_FET_EN) == 0 && (bq_fets_under_test(bq) & fet) == 0) {
        explain_test_mode(line, bq);
    }
    explain_faults(line, bq, fet);
    if ((fet & FETS_CHARGE) != 0 && bq_is_asleep(bq) &&
        !bq_option(bq, DM_FET_OPTIONS, OPTION_SLEEP_CHARGE)) {
        afe_line_clause(line, "the AFE is in SLEEP, and SLEEPCHG is clear in FET Options");
    }
    if ((bq->fets.host_off & fet) != 0) {
        explain_host_block(line, bq, fet);
    }
    if (line->len == len) {
        afe_line_clause(line, sequence_reason(bq, fet));
    }
}

static void explain_logic_pin(struct afe_line *line, const struct bq *bq, enum bq_pin pin,
                              bool wanted_high)
{
    if (!bq_pin_is(bq, pin, PIN_SPECIAL) || bq_pin_level(bq, pin, false) != wanted_high) {
        afe_line_clause(line, "the AFE's ");
        afe_line_register(line, bq76952_code_names, DM_PIN_CONFIG + (unsigned)pin);
        afe_line_text(line, " is ");
        afe_line_hex(line, (unsigned)bq_pin_config(bq, pin), 2);
        afe_line_text(line, wanted_high ? ", and 0xAA would make the pin high while its FET is on"
                                        : ", and 0x2A would make the pin low while its FET is on");
    }
}

static void explain_output(struct afe_line *line, const struct afe *afe, unsigned index,
                           bool wanted_high)
{
    enum { CHG, DSG, PCHG, PDSG, DCHG, DDSG };
    static const enum bq_fet fets[] = {FET_CHG, FET_DSG, FET_PCHG, FET_PDSG, FET_CHG, FET_DSG};
    const struct bq *bq = (const struct bq *)afe;
    if (index < DCHG && !wanted_high) {
        return;
    }
    if ((bq_fets_on(bq) & fets[index]) == 0) {
        explain_fet(line, bq, fets[index]);
    }
    if (bq->power.mode == MODE_SHUTDOWN || bq->power.mode == MODE_CONFIG) {
        return;
    }
    if (index >= DCHG) {
        explain_logic_pin(line, bq, index == DCHG ? PIN_DCHG : PIN_DDSG, wanted_high);
    } else if (index <= DSG && !bq_pump_is_on(bq)) {
        afe_line_clause(line, "the AFE's charge pump is off in Chg Pump Control");
    }
}

static uint8_t i2c_address(const struct afe *afe)
{
    const struct bq *bq = (const struct bq *)afe;
    return bq_uses_i2c(bq) ? bq->i2c.write_address >> 1 : 0;
}

const struct afe_explainer bq76952_explainer = {name_command, explain_output, i2c_address};
