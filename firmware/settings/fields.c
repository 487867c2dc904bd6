/* The tables of settings. */
#include "firmware/settings/fields.h"

#include "firmware/settings/settings.h"

#define AT(member)       offsetof(struct settings, member)
#define IN_LIMIT(member) offsetof(struct limit, member)

#define DAY_MS 86400000
#define MAX_MA 5000000

/* clang-format off */
const struct number_field number_fields[] = {
    /* name                  place                      decimals  default   min   max */
    {"cells",                AT(n_cells),                     0, REQUIRED,    3, MAX_CELLS},
    {"circuit.shunt",        AT(shunt_nohm),                  9, REQUIRED, 1000, 1000000000},
    {"ntc.count",            AT(ntc.count),                   0, REQUIRED,    1, MAX_CELL_NTCS},
    {"ntc.resistance",       AT(ntc.r25_ohm),                 0,    10000, 1000, 100000},
    {"ntc.beta",             AT(ntc.beta_k),                  0, REQUIRED, 2000, 6000},
    {"mode.charge.enter",    AT(charge_mode.enter_ma),        3,      600,    1, MAX_MA},
    {"mode.charge.leave",    AT(charge_mode.leave_ma),        3,      500,    1, MAX_MA},
    {"mode.discharge.enter", AT(discharge_mode.enter_ma),     3,      600,    1, MAX_MA},
    {"mode.discharge.leave", AT(discharge_mode.leave_ma),     3,      500,    1, MAX_MA},
    {"precharge.time",       AT(precharge.time_ms),           3,        0,    0, 60000},
    {"precharge.done",       AT(precharge.done_permille),     1,        0,    0, 1000},
    {"precharge.abnormal",   AT(precharge.abnormal_permille), 1,        0,    0, 1000},
    {"precharge.short",      AT(precharge.short_permille),    1,        0,    0, 1000},
    {"precharge.retry",      AT(precharge.retry_ms),          3,    60000, 1000, DAY_MS},
    {"precharge.attempts",   AT(precharge.attempts),          0,        5,    1, 100},
    {"failsafe.afe",         AT(failsafe.afe_ms),             3,     1000,  500, 60000},
    {"failsafe.open_wire",   AT(failsafe.open_wire_ms),       3,     8000, 6000, 600000},
    {"failsafe.ntc",         AT(failsafe.ntc_ms),             3,     2000, 1000, 60000},

    {"overvoltage.release_current",      AT(relief[OVERVOLTAGE].current_ma),   3, 0, 0, MAX_MA},
    {"overvoltage.release_inside_trip",  AT(relief[OVERVOLTAGE].inside_trip),  0, 0, 0, 1},
    {"undervoltage.release_current",     AT(relief[UNDERVOLTAGE].current_ma),  3, 0, 0, MAX_MA},
    {"undervoltage.release_inside_trip", AT(relief[UNDERVOLTAGE].inside_trip), 0, 0, 0, 1},
    {"overcurrent.release_current",      AT(relief[OVERCURRENT].current_ma),   3, 0, 0, MAX_MA},
    {"overcurrent.count_reset",          AT(count_reset_ms),              3, 300000, 0, DAY_MS},
    {0},
};

const struct number_field limit_fields[] = {
    {"enabled",    IN_LIMIT(enabled),    0,             REQUIRED,     0, 1},
    {"trip",       IN_LIMIT(trip),       RULE_DECIMALS, REQUIRED, -1000, MAX_MA},
    {"release",    IN_LIMIT(release),    RULE_DECIMALS, REQUIRED, -1000, MAX_MA},
    {"delay",      IN_LIMIT(delay_us),   6,             REQUIRED,     0, 2000000000},
    {"retry",      IN_LIMIT(retry_ms),   3,                60000,     0, DAY_MS},
    {"lock",       IN_LIMIT(lock),       0,                    0,     0, 1},
    {"lock_after", IN_LIMIT(lock_after), 0,                    1,     1, 1000},
    {0},
};
/* clang-format on */

const struct word_field word_fields[] = {
    {"afe", AT(afe)},
    {"wiring.ntc.1", AT(ntc.wiring[0])},
    {"wiring.ntc.2", AT(ntc.wiring[1])},
    {"wiring.ntc.3", AT(ntc.wiring[2])},
    {"wiring.ntc.4", AT(ntc.wiring[3])},
    {"wiring.ntc.5", AT(ntc.wiring[4])},
    {"wiring.ntc.6", AT(ntc.wiring[5])},
    {"wiring.ntc.7", AT(ntc.wiring[6])},
    {"wiring.ntc.8", AT(ntc.wiring[7])},
    {"wiring.ntc.ambient", AT(ntc.wiring[NTC_AMBIENT])},
    {"wiring.ntc.fet", AT(ntc.wiring[NTC_FET])},
    {0},
};
