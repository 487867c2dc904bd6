/* Whether a figure is low or high, in the codes that Pylon and EPEVER share. */
#ifndef FIRMWARE_INVERTER_RS485_LEVELS_H
#define FIRMWARE_INVERTER_RS485_LEVELS_H

#include "firmware/inverter/rs485/maps.h"

/* A protection adds LEVEL_TRIPPED, which Pylon leaves out. */
enum { LEVEL_NORMAL = 0, LEVEL_LOW = 1, LEVEL_HIGH = 2, LEVEL_TRIPPED = 0xF0 };

#define CHARGE_CURRENT_RULES (BIT(RULE_CHARGE_OVERCURRENT) | BIT(RULE_CHARGE_OVERCURRENT_2))
#define DISCHARGE_CURRENT_RULES                                                                    \
    (BIT(RULE_DISCHARGE_OVERCURRENT) | BIT(RULE_DISCHARGE_OVERCURRENT_2) | BIT(RULE_SHORT_CIRCUIT))
#define CELL_COLD_RULES (BIT(RULE_CHARGE_UNDERTEMPERATURE) | BIT(RULE_DISCHARGE_UNDERTEMPERATURE))
#define CELL_HOT_RULES  (BIT(RULE_CHARGE_OVERTEMPERATURE) | BIT(RULE_DISCHARGE_OVERTEMPERATURE))

/* By the worst of the rules that are raised; each mask has a bit for each rule. */
uint32_t level_of(const struct report *report, uint32_t low_rules, uint32_t high_rules);
/* The same for one cell or one cell sensor, from 0, if it is to blame. */
uint32_t level_of_cell(const struct report *report, int32_t cell);
uint32_t level_of_ntc(const struct report *report, int32_t ntc);

#endif
