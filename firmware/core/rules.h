/* What each alarm and protection watches and stops. Its figures are settings. */
#ifndef FIRMWARE_CORE_RULES_H
#define FIRMWARE_CORE_RULES_H

#include "firmware/core/bits.h"

/* Directions of current, as a mask. Each has a FET that stops it. */
enum path { PATH_NONE = 0, PATH_CHARGE = 1, PATH_DISCHARGE = 2, PATH_BOTH = 3 };

static inline enum path path_opposite(enum path path)
{
    return path == PATH_CHARGE ? PATH_DISCHARGE : PATH_CHARGE;
}

/* Currents are positive in the direction that they name. Means are over one pass. */
enum quantity {
    CELL_MAX_MV,
    CELL_MIN_MV,
    CELL_SPREAD_MV,
    PACK_MV,
    CELL_MAX_DECIC,
    CELL_MIN_DECIC,
    AMBIENT_DECIC,
    FET_DECIC,
    CHARGE_MEAN_MA,
    DISCHARGE_MEAN_MA,
    CHARGE_NOW_MA,
    DISCHARGE_NOW_MA,
    SOC_PERMILLE,
    N_QUANTITIES
};

/* Protections of one family share the way in which opposite current ends them. */
enum family { OVERVOLTAGE, UNDERVOLTAGE, OVERCURRENT, N_FAMILIES, NO_FAMILY = N_FAMILIES };

enum side { ABOVE, BELOW };

enum rule_id {
    RULE_CELL_OVERVOLTAGE,
    RULE_CELL_UNDERVOLTAGE,
    RULE_PACK_OVERVOLTAGE,
    RULE_PACK_UNDERVOLTAGE,
    RULE_CELL_DIFFERENCE,
    RULE_CHARGE_OVERTEMPERATURE,
    RULE_CHARGE_UNDERTEMPERATURE,
    RULE_DISCHARGE_OVERTEMPERATURE,
    RULE_DISCHARGE_UNDERTEMPERATURE,
    RULE_AMBIENT_OVERTEMPERATURE,
    RULE_AMBIENT_UNDERTEMPERATURE,
    RULE_FET_OVERTEMPERATURE,
    RULE_CHARGE_OVERCURRENT,
    RULE_DISCHARGE_OVERCURRENT,
    RULE_LOW_SOC,
    /* From here on, protections are judged at every tick. */
    RULE_CHARGE_OVERCURRENT_2,
    RULE_DISCHARGE_OVERCURRENT_2,
    RULE_SHORT_CIRCUIT,
    N_RULES,
    FIRST_FAST_RULE = RULE_CHARGE_OVERCURRENT_2
};

#define OVERVOLTAGE_RULES  (BIT(RULE_CELL_OVERVOLTAGE) | BIT(RULE_PACK_OVERVOLTAGE))
#define UNDERVOLTAGE_RULES (BIT(RULE_CELL_UNDERVOLTAGE) | BIT(RULE_PACK_UNDERVOLTAGE))
#define HEAT_RULES                                                                                 \
    (BIT(RULE_CHARGE_OVERTEMPERATURE) | BIT(RULE_DISCHARGE_OVERTEMPERATURE) |                      \
     BIT(RULE_AMBIENT_OVERTEMPERATURE) | BIT(RULE_FET_OVERTEMPERATURE))

struct rule {
    const char *name;
    enum quantity watches;
    uint8_t decimals; /* of the quantity's unit, against the factory page's */
    enum side trips;
    enum path stops;
    enum family family;
};

extern const struct rule rules[N_RULES];

/* Whether value has reached point, going the way in which the rule trips or releases. */
static inline bool rule_beyond(const struct rule *rule, int32_t value, int32_t point)
{
    return rule->trips == ABOVE ? value >= point : value <= point;
}

static inline bool rule_back(const struct rule *rule, int32_t value, int32_t point)
{
    return rule_beyond(rule, point, value);
}

#endif
