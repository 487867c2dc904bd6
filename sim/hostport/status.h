/* What a board can say about itself, whatever its protocol. Values are SI, with temperatures in
 * Celsius, percentages as 0..1 and flags as 0 or 1. NaN is "not reported". */
#ifndef SIM_HOSTPORT_STATUS_H
#define SIM_HOSTPORT_STATUS_H

#include "sim/files/rules.h"

#define HOST_CELLS 16
#define HOST_NTCS  8 /* on the cells */

enum host_field {
    FIELD_VOLTAGE,
    FIELD_TERMINAL_VOLTAGE,
    FIELD_CURRENT,
    FIELD_SOC,
    FIELD_SOH,
    FIELD_CYCLES,
    FIELD_REMAINING,
    FIELD_FULL,
    FIELD_RATED,
    FIELD_CHARGE_LIMIT,
    FIELD_DISCHARGE_LIMIT,
    FIELD_CELLS,
    FIELD_NTCS,

    /* The least and the greatest come just before the cells' own values. */
    FIELD_CELL_MAX,
    FIELD_CELL_MIN,
    FIELD_CELL,
    FIELD_BALANCE_MAX = FIELD_CELL + HOST_CELLS,
    FIELD_BALANCE_MIN,
    FIELD_BALANCE,
    FIELD_NTC = FIELD_BALANCE + HOST_CELLS,
    FIELD_NTC_AMBIENT = FIELD_NTC + HOST_NTCS,
    FIELD_NTC_FET,

    FIELD_CHARGE_FET,
    FIELD_DISCHARGE_FET,
    FIELD_LIMITER,
    FIELD_HEATER,
    FIELD_CHARGING,
    FIELD_DISCHARGING,
    FIELD_PRECHARGE,
    FIELD_CHARGER,
    FIELD_CHARGE_HELD,
    FIELD_DISCHARGE_HELD,
    FIELD_OFF,
    FIELD_STANDBY,

    FIELD_ALARM,
    FIELD_PROTECTION = FIELD_ALARM + HOST_RULES,
    FIELD_LOCK = FIELD_PROTECTION + HOST_RULES,

    /* The faults are in the order of the extension's bits. */
    FIELD_FAULT_SETTINGS = FIELD_LOCK + HOST_RULES,
    FIELD_FAULT_AFE,
    FIELD_FAULT_CELL_SENSE,
    FIELD_FAULT_NTC,
    FIELD_FAULT_PRECHARGE_SHORT,
    FIELD_FAULT_PRECHARGE_ABNORMAL,
    FIELD_FAULT_CHARGE_FET,
    FIELD_FAULT_DISCHARGE_FET,
    FIELD_FAULT_CURRENT_SENSOR,
    FIELD_FAULT_SECOND_LEVEL,
    FIELD_FAULT_AEROSOL,
    FIELD_FAULT_STORAGE,
    FIELD_FAULT_CELL,
    HOST_FIELDS,
};

struct host_status {
    double of[HOST_FIELDS];
};

#endif
