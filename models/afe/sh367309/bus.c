/* I2C framing: one-byte writes and counted block reads, each with one CRC. */
#include "models/afe/crc8.h"
#include "models/afe/sh367309/state.h"

#define UNDEFINED 0xFF

/* After the address and one more byte, only what follows tells a read from a write. */
static void abandon(struct sh *sh)
{
    if (sh->bus.phase == PHASE_VALUE || sh->bus.phase == PHASE_CRC) {
        afe_warn(&sh->afe, AFE_WARN_BAD_LENGTH);
        sh_note(
            sh, SH_NOTE_UNFINISHED | (uint32_t)sh->bus.address,
            "ended early: a write needs a byte and a CRC, and a read a count and a repeated START");
    }
    sh->bus.phase = PHASE_IGNORING;
}

/* The data sheet's wait is for the next write, and a refused address may be that of a read, or of a
 * driver that polls. So this is no warning. */
static bool is_refusing(struct sh *sh)
{
    const bool refusing = sh->bus.writing_eeprom && sh->now_ns < sh->bus.busy_until_ns &&
                          sh->assume.busy_eeprom_refuses;
    if (refusing) {
        sh_note(sh, AFE_NO_COMMAND, "was refused: the AFE takes 35 ms to write a byte of EEPROM");
    }
    return refusing;
}

static void begin_read(struct sh *sh)
{
    for (size_t i = 0; i < SH_RAM_SIZE; i++) {
        sh->bus.snapshot[i] = sh->ram[i];
    }
    sh->bus.phase = PHASE_READING;
    sh_watchdog_feed(sh);
}

static void take_address(struct sh *sh, uint8_t address_byte)
{
    struct sh_bus *bus = &sh->bus;
    const bool ours = address_byte >> 1 == SH367309_I2C_ADDRESS;
    const bool reading = (address_byte & 1) != 0;
    if (ours && reading && bus->phase == PHASE_CRC) {
        begin_read(sh);
    } else if (ours && reading) {
        afe_warn(&sh->afe, AFE_WARN_BAD_LENGTH);
        sh_note(sh, AFE_NO_COMMAND,
                "was refused: a read needs an address and a count, and then a repeated START");
        bus->phase = PHASE_IGNORING;
    } else {
        abandon(sh);
        bus->phase = ours && !is_refusing(sh) ? PHASE_ADDRESS : PHASE_IGNORING;
        bus->early = sh->now_ns < bus->busy_until_ns;
        bus->crc = 0;
    }
    bus->crc = afe_crc8_add(bus->crc, address_byte);
}

bool sh_i2c_start(struct afe *afe, uint8_t address_byte, int64_t now_ns)
{
    struct sh *sh = sh_enter(afe, now_ns);
    if (sh->mode == SH_MODE_IDLE || sh->mode == SH_MODE_SLEEP) {
        afe->stretch_until_ns = now_ns + sh->assume.wake_stretch_ns;
        sh_wake(sh);
        sh_refresh(sh);
    }
    if (sh->mode == SH_MODE_NORMAL) {
        take_address(sh, address_byte);
    } else if (address_byte >> 1 == SH367309_I2C_ADDRESS) {
        sh_note(sh, AFE_NO_COMMAND,
                sh->mode == SH_MODE_SHIP ? "was lost: the AFE's SHIP pin holds it off"
                                         : "was lost: the AFE warms up for 250 ms after a reset");
    }
    sh_leave(sh);
    return sh->bus.phase != PHASE_IGNORING;
}

static bool take_crc(struct sh *sh, uint8_t crc)
{
    struct sh_bus *bus = &sh->bus;
    bus->phase = PHASE_DONE;
    if (crc != bus->crc) {
        afe_warn(&sh->afe, AFE_WARN_BAD_CRC);
        sh_note(sh, bus->address, "was refused: its CRC is wrong");
        return false;
    }
    if (bus->early) {
        afe_warn(&sh->afe, AFE_WARN_FRAMES_TOO_CLOSE);
    }
    if (!bus->early || !sh->assume.early_write_is_dropped) {
        bus->writing_eeprom = false;
        const int64_t busy_ns = sh_register_write(sh, bus->address, bus->value);
        bus->busy_until_ns = sh->now_ns + busy_ns;
        sh_refresh(sh);
        sh_watchdog_feed(sh);
    } else {
        sh_note(sh, bus->address, "was dropped: the write before it was not done");
    }
    return true;
}

static bool take_byte(struct sh *sh, uint8_t byte)
{
    struct sh_bus *bus = &sh->bus;
    switch (bus->phase) {
    case PHASE_ADDRESS:
        bus->address = byte;
        bus->phase = PHASE_VALUE;
        break;
    case PHASE_VALUE:
        bus->value = byte;
        bus->phase = PHASE_CRC;
        break;
    case PHASE_CRC:
        return take_crc(sh, byte);
    case PHASE_DONE:
        afe_warn(&sh->afe, AFE_WARN_BAD_LENGTH);
        sh_note(sh, bus->address, "went on after its CRC: the AFE takes one byte at a time");
        return false;
    default:
        return false;
    }
    bus->crc = afe_crc8_add(bus->crc, byte);
    return true;
}

bool sh_i2c_write(struct afe *afe, uint8_t byte, int64_t now_ns)
{
    struct sh *sh = sh_enter(afe, now_ns);
    const bool acknowledged = take_byte(sh, byte);
    sh_leave(sh);
    return acknowledged;
}

static uint8_t read_register(struct sh *sh, unsigned address)
{
    if (address < SH_EEPROM_END) {
        return sh->assume.eeprom_reads_back_at_once ? sh->eeprom.bytes[address]
                                                    : sh->settings.bytes[address];
    }
    if (address < SH_CONF || address >= SH_RAM_END) {
        return UNDEFINED;
    }
    const uint8_t value = sh->bus.snapshot[address - SH_CONF];
    if (address == SH_BFLAG2) {
        SH_RAM(sh, SH_BFLAG2) &= (uint8_t) ~(value & (SH_VADC | SH_CADC));
    }
    return value;
}

uint8_t sh_i2c_read(struct afe *afe, int64_t now_ns)
{
    struct sh *sh = sh_enter(afe, now_ns);
    struct sh_bus *bus = &sh->bus;
    uint8_t byte = UNDEFINED;
    if (bus->phase == PHASE_READING && bus->value == 0) {
        byte = bus->crc;
        bus->phase = PHASE_IGNORING;
    } else if (bus->phase == PHASE_READING) {
        byte = read_register(sh, bus->address++);
        bus->value--;
        bus->crc = afe_crc8_add(bus->crc, byte);
    }
    sh_leave(sh);
    return byte;
}

void sh_i2c_stop(struct afe *afe, int64_t now_ns)
{
    struct sh *sh = sh_enter(afe, now_ns);
    abandon(sh);
    sh_leave(sh);
}
