/* The SH367309's registers, after its data sheet V1.2A. Words are big endian. */
#ifndef FIRMWARE_FRONTEND_SH367309_BUS_H
#define FIRMWARE_FRONTEND_SH367309_BUS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SHD_I2C_HZ   100000U
#define SHD_MAX_READ 40U
#define SHD_SCAN_MS  100

enum {
    SHD_EEPROM = 0x00,
    SHD_TRIM = 0x19,
    SHD_CONF = 0x40,
    SHD_BALANCE_HIGH = 0x41,
    SHD_TEMP1 = 0x46,
    SHD_BFLAG1 = 0x70,
    SHD_BFLAG2 = 0x71,
    SHD_RESET = 0xEA,
};

enum { SHD_CONF_SLEEP = 0x02, SHD_CONF_FETS = 0x70, SHD_CONF_OCRC = 0x80 };
enum { SHD_FLAG1_SC = 0x20 };
enum { SHD_FLAG2_VADC = 0x10, SHD_FLAG2_RST = 0x80 };
enum { SHD_RESET_KEY = 0xC0 };

/* Both repeat what the bus spoils. After a write to the EEPROM, leave the chip alone for 35 ms. */
bool shd_read(uint8_t address, uint8_t *values, size_t count);
bool shd_write(uint8_t address, uint8_t value);
/* shd_read() that sets spoilt if a try failed, which may have cleared a flag unseen. */
bool shd_read_noting(uint8_t address, uint8_t *values, size_t count, bool *spoilt);

#endif
