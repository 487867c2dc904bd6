/* An I2C host that knows the SH367309 only by its documented numbers. */
#ifndef TESTS_MODELS_AFE_SH_HOST_H
#define TESTS_MODELS_AFE_SH_HOST_H

#include "models/afe/sh367309/sh367309.h"
#include "tests/models/afe/wire.h"

enum { PF_HIGH = 8, HEALTHY = CHG | DSG | PF_HIGH };
enum { CONF = 0x40, BSTATUS1 = 0x43, BSTATUS2, BSTATUS3, CELL1 = 0x4E, BFLAG1 = 0x70, BFLAG2 };

/* Cells at 3.3 V and thermistors at 25 C, with the terminals at the stack, as warm-up ends. */
void sh_power_with(struct rig *rig, const struct afe_config *config);
void sh_power(struct rig *rig);
/* The same after changes to the default EEPROM, given as "address value address value". */
void sh_power_programmed(struct rig *rig, const char *changes);

void sh_send(struct rig *rig, int address, int value);
/* Also waits the millisecond that a write takes. */
void sh_write(struct rig *rig, int address, int value);
int sh_read(struct rig *rig, int address);
int sh_read_word(struct rig *rig, int address);
void sh_pin(struct rig *rig, enum sh367309_input pin, bool asserted);

#endif
