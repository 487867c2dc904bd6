/* The SH367309's addresses and bit fields. */
#ifndef MODELS_AFE_SH367309_REGISTERS_H
#define MODELS_AFE_SH367309_REGISTERS_H

enum sh_address {
    SH_SCONF1 = 0x00,
    SH_SCONF2 = 0x01,
    SH_OV = 0x02,
    SH_OVR = 0x04,
    SH_UV = 0x06,
    SH_UVR = 0x07,
    SH_BALV = 0x08,
    SH_PREV = 0x09,
    SH_L0V = 0x0A,
    SH_PFV = 0x0B,
    SH_OCD1 = 0x0C,
    SH_OCD2 = 0x0D,
    SH_SC = 0x0E,
    SH_OCC = 0x0F,
    SH_TIMES = 0x10,
    SH_TEMPERATURE_LIMITS = 0x11,
    SH_TR = 0x19,
    SH_EEPROM_END = 0x1A,
    SH_CONF = 0x40,
    SH_BALANCE = 0x41,
    SH_BSTATUS1 = 0x43,
    SH_BSTATUS2 = 0x44,
    SH_BSTATUS3 = 0x45,
    SH_TEMP = 0x46,
    SH_CUR = 0x4C,
    SH_CELL = 0x4E,
    SH_CADCD = 0x6E,
    SH_BFLAG1 = 0x70,
    SH_BFLAG2 = 0x71,
    SH_RSTSTAT = 0x72,
    SH_RAM_END = 0x73,
    SH_RESET = 0xEA,
};

#define SH_RESET_KEY 0xC0

/* SCONF1 and SCONF2 as one word, SCONF1 highest. */
enum sh_option {
    SH_EUVR = 1 << 0,
    SH_OCRA = 1 << 1,
    SH_CTL_CHARGE = 1 << 2,
    SH_CTL_DISCHARGE = 1 << 3,
    SH_DIS_PF = 1 << 4,
    SH_UV_OP = 1 << 5,
    SH_E0VB = 1 << 7,
    SH_BAL = 1 << 12,
    SH_OCPM = 1 << 13,
    SH_ENMOS = 1 << 14,
    SH_ENPCH = 1 << 15,
};

enum sh_conf {
    SH_IDLE = 1 << 0,
    SH_SLEEP = 1 << 1,
    SH_ENWDT = 1 << 2,
    SH_CADCON = 1 << 3,
    SH_CHGMOS = 1 << 4,
    SH_DSGMOS = 1 << 5,
    SH_PCHMOS = 1 << 6,
    SH_OCRC = 1 << 7,
};

enum sh_bflag2 { SH_VADC = 1 << 4, SH_CADC = 1 << 5, SH_WAKE = 1 << 6, SH_RST = 1 << 7 };

#endif
