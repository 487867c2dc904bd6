/* The Sino Wealth SH367309 emulator. docs/sh367309.md says what it covers. */
#ifndef MODELS_AFE_SH367309_SH367309_H
#define MODELS_AFE_SH367309_SH367309_H

#include "models/afe/afe.h"

#define SH367309_I2C_ADDRESS 0x1A
#define SH367309_EEPROM_SIZE 26

extern const struct afe_chip sh367309_chip;

/* The index of each input. VPRO is asserted at 8 V, and CTL when it is low. */
enum sh367309_input { SH367309_VPRO, SH367309_CTL };

/* It outlasts power_on(). */
struct sh367309_eeprom {
    bool filled; /* by the first power_on() */
    uint8_t bytes[SH367309_EEPROM_SIZE];
    uint16_t writes[SH367309_EEPROM_SIZE];
};

const struct sh367309_eeprom *sh367309_eeprom(const struct afe *afe);

/* Behaviour that the data sheet leaves open and that a driver could come to depend on. Each member
 * has a row in options.c. */
struct sh367309_assumptions {
    uint32_t wake_stretch_ns;       /* SCL is held low after a START that wakes the chip */
    uint8_t dead_bits;              /* low bits of the 13-bit converter's results that read 0 */
    bool busy_eeprom_refuses;       /* its address, while a byte is being written */
    bool early_write_is_dropped;    /* one that comes before the last one's time is up */
    bool eeprom_reads_back_at_once; /* or else only after a reset */
};

extern const struct afe_option sh367309_options[];

#endif
