/* The table of rules. */
#include "firmware/core/rules.h"

_Static_assert(N_RULES <= 32 && N_QUANTITIES < 32, "each is a bit of a word");

/* clang-format off */
const struct rule rules[N_RULES] = {
    /* In the order of enum rule_id.
      name                          watches     decimals  trips  stops           family */
    {"cell_overvoltage",            CELL_MAX_MV,       3, ABOVE, PATH_CHARGE,    OVERVOLTAGE},
    {"cell_undervoltage",           CELL_MIN_MV,       3, BELOW, PATH_DISCHARGE, UNDERVOLTAGE},
    {"pack_overvoltage",            PACK_MV,           3, ABOVE, PATH_CHARGE,    OVERVOLTAGE},
    {"pack_undervoltage",           PACK_MV,           3, BELOW, PATH_DISCHARGE, UNDERVOLTAGE},
    {"cell_difference",             CELL_SPREAD_MV,    3, ABOVE, PATH_BOTH,      NO_FAMILY},
    {"charge_overtemperature",      CELL_MAX_DECIC,    1, ABOVE, PATH_CHARGE,    NO_FAMILY},
    {"charge_undertemperature",     CELL_MIN_DECIC,    1, BELOW, PATH_CHARGE,    NO_FAMILY},
    {"discharge_overtemperature",   CELL_MAX_DECIC,    1, ABOVE, PATH_DISCHARGE, NO_FAMILY},
    {"discharge_undertemperature",  CELL_MIN_DECIC,    1, BELOW, PATH_DISCHARGE, NO_FAMILY},
    {"ambient_overtemperature",     AMBIENT_DECIC,     1, ABOVE, PATH_BOTH,      NO_FAMILY},
    {"ambient_undertemperature",    AMBIENT_DECIC,     1, BELOW, PATH_BOTH,      NO_FAMILY},
    {"fet_overtemperature",         FET_DECIC,         1, ABOVE, PATH_BOTH,      NO_FAMILY},
    {"charge_overcurrent",          CHARGE_MEAN_MA,    3, ABOVE, PATH_CHARGE,    OVERCURRENT},
    {"discharge_overcurrent",       DISCHARGE_MEAN_MA, 3, ABOVE, PATH_DISCHARGE, OVERCURRENT},
    {"low_soc",                     SOC_PERMILLE,      1, BELOW, PATH_DISCHARGE, NO_FAMILY},
    {"charge_overcurrent_2",        CHARGE_NOW_MA,     3, ABOVE, PATH_CHARGE,    OVERCURRENT},
    {"discharge_overcurrent_2",     DISCHARGE_NOW_MA,  3, ABOVE, PATH_DISCHARGE, OVERCURRENT},
    {"short_circuit",               DISCHARGE_NOW_MA,  3, ABOVE, PATH_DISCHARGE, OVERCURRENT},
};
/* clang-format on */
