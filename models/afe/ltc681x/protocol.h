/* The LTC681x's commands, register groups and packet error code. */
#ifndef MODELS_AFE_LTC681X_PROTOCOL_H
#define MODELS_AFE_LTC681X_PROTOCOL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LTC_COMMAND_SIZE 4 /* with its PEC */
#define LTC_GROUP_SIZE   6
#define LTC_BLOCK_SIZE   8 /* a group with its PEC */

/* Conversions fill those before GROUP_CFGA, three results to a group. */
enum ltc_group {
    GROUP_CVA,
    GROUP_AUXA = GROUP_CVA + 6,
    GROUP_AUXB,
    GROUP_AUXC,
    GROUP_AUXD,
    GROUP_STATA,
    GROUP_STATB,
    GROUP_CFGA,
    GROUP_CFGB,
    GROUP_SCTRL,
    GROUP_PWM,
    GROUP_PSB,
    GROUP_COMM,
    LTC_GROUPS
};

/* Those from OP_DIAGN on occupy the converter. */
enum ltc_op {
    OP_UNKNOWN,
    OP_READ,
    OP_WRITE,
    OP_CLRSCTRL,
    OP_STSCTRL,
    OP_MUTE,
    OP_UNMUTE,
    OP_CLRCELL,
    OP_CLRAUX,
    OP_CLRSTAT,
    OP_STCOMM,
    OP_PLADC,
    OP_DIAGN,
    OP_ADCV,
    OP_ADOW,
    OP_CVST,
    OP_ADOL,
    OP_ADAX,
    OP_ADAXD,
    OP_AXOW,
    OP_AXST,
    OP_ADSTAT,
    OP_ADSTATD,
    OP_STATST,
    OP_ADCVAX,
    OP_ADCVSC,
    LTC_OPS
};

/* Fields of a conversion's code. */
enum { LTC_CHANNEL = 0x07, LTC_DCP = 0x10, LTC_PUP = 0x40, LTC_TEST_2 = 0x40, LTC_MD_SHIFT = 7 };

struct ltc_command {
    uint16_t code;
    uint8_t op;
    uint8_t operand; /* the group of a read or write; the channel of a conversion, 0 for all */
};

/* Any other frame is only a call to wake up. */
static inline bool ltc_is_command(const uint8_t *frame, size_t len)
{
    return len >= LTC_COMMAND_SIZE && frame[0] <= 0x07;
}

struct ltc_command ltc_decode(const uint8_t *bytes, bool is_6813);

/* Writes the two bytes of PEC15 for these bytes. */
void ltc_pec(const uint8_t *bytes, size_t len, uint8_t *pec);
/* Whether the two bytes after these are their PEC. */
bool ltc_pec_follows(const uint8_t *bytes, size_t len);

#endif
