/* Frames to a daisy chain of LTC681x. Chips count from 0, the nearest and lowest. */
#ifndef FIRMWARE_FRONTEND_LTC681X_CHAIN_H
#define FIRMWARE_FRONTEND_LTC681X_CHAIN_H

#include <stddef.h>

#include "firmware/frontend/ltc681x/memory.h"

/* Conversions are in the 7 kHz mode, and pause the bleed switches around the cell being measured.
 */
enum ltcd_command {
    LTCD_WRCFGA = 0x001,
    LTCD_RDCFGA = 0x002,
    LTCD_WRCFGB = 0x024,
    LTCD_RDCFGB = 0x026,
    LTCD_RDCVA = 0x004,
    LTCD_RDCVB = 0x006,
    LTCD_RDCVC = 0x008,
    LTCD_RDCVD = 0x00A,
    LTCD_RDCVE = 0x009,
    LTCD_RDCVF = 0x00B,
    LTCD_RDAUXA = 0x00C,
    LTCD_RDAUXB = 0x00E,
    LTCD_RDAUXC = 0x00D,
    LTCD_RDAUXD = 0x00F,
    LTCD_RDSTATA = 0x010,
    LTCD_RDSTATB = 0x012,
    LTCD_CLRCELL = 0x711,
    LTCD_CLRAUX = 0x712,
    LTCD_CLRSTAT = 0x713,
    LTCD_DIAGN = 0x715,
    LTCD_ADCV = 0x360,
    LTCD_ADOW_DOWN = 0x328,
    LTCD_ADOW_UP = 0x368,
    LTCD_CVST_1 = 0x327,
    LTCD_CVST_2 = 0x347,
    LTCD_ADAX = 0x560,
    LTCD_ADAX_REFERENCE = 0x566,
    LTCD_AXST_1 = 0x527,
    LTCD_STATST_1 = 0x52F,
};

#define LTCD_CLEARED 0xFFFFU
#define LTCD_WORDS   3

/* One register group of every chip. */
struct ltcd_groups {
    uint16_t words[LTCD_MAX_CHIPS][LTCD_WORDS];
};

/* A port goes idle after 4.3 ms without traffic, and a chip sleeps after 1.8 s. */
void ltcd_wake_ports(const struct ltcd_plan *plan);
void ltcd_wake_chips(const struct ltcd_plan *plan);

void ltcd_command(const struct ltcd_plan *plan, enum ltcd_command command);
/* False unless the chain was seen to be busy with it. */
bool ltcd_convert(const struct ltcd_plan *plan, enum ltcd_command command);
void ltcd_write(const struct ltcd_plan *plan, enum ltcd_command command,
                const struct ltcd_groups *groups);
/* From the lowest n_chips. False if one has failed its PEC several times; the log then names it. */
bool ltcd_read(struct ltcd_memory *chain, enum ltcd_command command, size_t n_chips,
               struct ltcd_groups *groups);

/* The cells lie evenly on the chips' lowest inputs, and the lowest chips take what is left over.
 * With chip = n_chips, this is the count of cells. */
static inline size_t ltcd_first_cell(const struct ltcd_plan *plan, size_t chip)
{
    const size_t left_over = (size_t)plan->n_cells % plan->n_chips;
    return chip * ((size_t)plan->n_cells / plan->n_chips) + (chip < left_over ? chip : left_over);
}

#endif
