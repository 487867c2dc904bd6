/* What a write to each address does, and the EEPROM's wear. */
#include "models/afe/sh367309/state.h"

#define RAM_WRITE_NS    AFE_MS
#define EEPROM_WRITE_NS (35 * AFE_MS)
#define BALANCE_NS      (60 * AFE_S)
#define RATED_WRITES    100

static int64_t write_eeprom(struct sh *sh, unsigned address, uint8_t value)
{
    struct sh367309_eeprom *eeprom = &sh->eeprom;
    sh->eeprom_failed = !sh_has(sh, IS(PROGRAMMING));
    if (sh->eeprom_failed) {
        afe_warn(&sh->afe, AFE_WARN_EEPROM_LOCKED);
        sh_note(sh, address, "was ignored: the EEPROM needs the programming voltage on VPRO");
        return RAM_WRITE_NS;
    }
    if (eeprom->bytes[address] == value) {
        afe_warn(&sh->afe, AFE_WARN_EEPROM_REWRITE);
    }
    if (eeprom->writes[address] >= RATED_WRITES) {
        afe_warn(&sh->afe, AFE_WARN_EEPROM_WORN);
    }
    eeprom->writes[address] = (uint16_t)afe_min(eeprom->writes[address] + 1, UINT16_MAX);
    if ((sh->in.failures & AFE_FAILURE(SETTINGS)) == 0) {
        eeprom->bytes[address] = value;
    }
    sh->bus.writing_eeprom = true;
    return EEPROM_WRITE_NS;
}

/* OCRC starts at 0, so its fall completes the sequence 0, 1, 0. */
static void write_conf(struct sh *sh, uint8_t value)
{
    if (sh_conf(sh, SH_OCRC) && (value & SH_OCRC) == 0) {
        sh_watches_clear(sh, CURRENT_FAULTS);
    }
    SH_RAM(sh, SH_CONF) = value;
    sh_request_rest(sh);
}

static void write_balance(struct sh *sh, unsigned address, uint8_t value)
{
    SH_RAM(sh, address) = value;
    if (value != 0) {
        sh_timer_after(sh, SH_TIMER_BALANCE, BALANCE_NS);
    }
}

static void write_flags(struct sh *sh, unsigned address, uint8_t value)
{
    SH_RAM(sh, address) &= value;
    if ((SH_RAM(sh, SH_BFLAG1) & IS(WDT)) == 0) {
        sh_watches_clear(sh, IS(WDT));
    }
}

int64_t sh_register_write(struct sh *sh, unsigned address, uint8_t value)
{
    if (address < SH_TR) {
        return write_eeprom(sh, address, value);
    }
    if (address == SH_CONF) {
        write_conf(sh, value);
    } else if (address == SH_BALANCE || address == SH_BALANCE + 1) {
        write_balance(sh, address, value);
    } else if (address == SH_BFLAG1 || address == SH_BFLAG2) {
        write_flags(sh, address, value);
    } else if (address == SH_RSTSTAT) {
        SH_RAM(sh, address) = value & 3;
    } else if (address == SH_RESET && value == SH_RESET_KEY) {
        sh_reset(sh, SH_MODE_WARM_UP);
    } else {
        afe_warn(&sh->afe, AFE_WARN_READ_ONLY);
        sh_note(sh, address, "was ignored: it cannot be written");
    }
    return RAM_WRITE_NS;
}
