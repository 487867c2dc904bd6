/* The SH367309's options. Its cells are always on its lowest inputs, which is all that CN can say.
 */
#include "models/afe/sh367309/state.h"

#define MEMBER(member)           AFE_MEMBER(struct sh, assume.member)
#define SWITCH(member, fallback) AFE_OPTION_SWITCH, fallback, 0, 1, MEMBER(member)

/* clang-format off */
const struct afe_option sh367309_options[] = {
    /* name, kind, default, least, most */
    {"eeprom", AFE_OPTION_IMAGE, 0, 0, SH367309_EEPROM_SIZE - 1,
     .fallback_text = "limits for LFP",
     .meaning = "bytes that the part comes with, over the default contents"},
    {"wake_stretch_time", AFE_OPTION_TIME_NS, AFE_MS, 0, 25 * AFE_MS, MEMBER(wake_stretch_ns),
     .meaning = "SCL is held low for this long after a START that wakes the chip"},
    {"dead_bits", AFE_OPTION_COUNT, 0, 0, 3, MEMBER(dead_bits),
     .meaning = "so many low bits of CELL, TEMP and CUR read 0"},
    {"busy_eeprom_refuses", SWITCH(busy_eeprom_refuses, false),
     .meaning = "the address gets NACK during an EEPROM write"},
    {"early_write_is_dropped", SWITCH(early_write_is_dropped, false),
     .meaning = "a write that comes too soon after the last has no effect"},
    {"eeprom_reads_back_at_once", SWITCH(eeprom_reads_back_at_once, true),
     .meaning = "a new EEPROM byte reads back before the reset that puts it into force"},
    {0},
};
/* clang-format on */
