/* PACE Modbus 1.3: status and thresholds. It has no clock, history or commands. */
#include "sim/hostport/makers/makers.h"

#define FIRST_THRESHOLD 60
#define THRESHOLDS      55

#define HIGH(number)      (2 * (number))
#define LOW(number)       (2 * (number) + 1)
#define THRESHOLD(number) (2 * ((number)-FIRST_THRESHOLD))

enum { WARNINGS = 9, PROTECTIONS, STATE, BALANCING };

/* clang-format off */
static const struct slot status[] = {
    {FIELD_CURRENT,     1, HIGH(0),  S16(0.01)},
    {FIELD_VOLTAGE,     1, HIGH(1),  U16(0.01)},
    {FIELD_SOC,         1, HIGH(2),  U16(0.01)},
    {FIELD_SOH,         1, HIGH(3),  U16(0.01)},
    {FIELD_REMAINING,   1, HIGH(4),  U16(0.01 * AH)},
    {FIELD_FULL,        1, HIGH(5),  U16(0.01 * AH)},
    {FIELD_RATED,       1, HIGH(6),  U16(0.01 * AH)},
    {FIELD_CYCLES,      1, HIGH(7),  U16(1)},
    {FIELD_CELL,       16, HIGH(15), U16(0.001)},
    {FIELD_NTC,         4, HIGH(31), S16(0.1)},
    {FIELD_NTC_FET,     1, HIGH(35), S16(0.1)},
    {FIELD_NTC_AMBIENT, 1, HIGH(36), S16(0.1)},
    {FIELD_BALANCE,     8, LOW(BALANCING),  BIT(0)},
    {FIELD_BALANCE + 8, 8, HIGH(BALANCING), BIT(0)},

    ALARM(CELL_OV, LOW(WARNINGS), 0),       PROTECTION(CELL_OV, LOW(PROTECTIONS), 0),
    ALARM(CELL_UV, LOW(WARNINGS), 1),       PROTECTION(CELL_UV, LOW(PROTECTIONS), 1),
    ALARM(PACK_OV, LOW(WARNINGS), 2),       PROTECTION(PACK_OV, LOW(PROTECTIONS), 2),
    ALARM(PACK_UV, LOW(WARNINGS), 3),       PROTECTION(PACK_UV, LOW(PROTECTIONS), 3),
    ALARM(CHARGE_OC, LOW(WARNINGS), 4),     PROTECTION(CHARGE_OC, LOW(PROTECTIONS), 4),
    ALARM(DISCHARGE_OC, LOW(WARNINGS), 5),  PROTECTION(DISCHARGE_OC, LOW(PROTECTIONS), 5),
                                            PROTECTION(SHORT_CIRCUIT, LOW(PROTECTIONS), 6),
    ALARM(CHARGE_OT, HIGH(WARNINGS), 0),    PROTECTION(CHARGE_OT, HIGH(PROTECTIONS), 0),
    ALARM(DISCHARGE_OT, HIGH(WARNINGS), 1), PROTECTION(DISCHARGE_OT, HIGH(PROTECTIONS), 1),
    ALARM(CHARGE_UT, HIGH(WARNINGS), 2),    PROTECTION(CHARGE_UT, HIGH(PROTECTIONS), 2),
    ALARM(DISCHARGE_UT, HIGH(WARNINGS), 3), PROTECTION(DISCHARGE_UT, HIGH(PROTECTIONS), 3),
    ALARM(AMBIENT_OT, HIGH(WARNINGS), 4),   PROTECTION(AMBIENT_OT, HIGH(PROTECTIONS), 5),
    ALARM(AMBIENT_UT, HIGH(WARNINGS), 5),   PROTECTION(AMBIENT_UT, HIGH(PROTECTIONS), 6),
    ALARM(FET_OT, HIGH(WARNINGS), 6),       PROTECTION(FET_OT, HIGH(PROTECTIONS), 4),
    ALARM(LOW_SOC, HIGH(WARNINGS), 7),

    FLAG(FAULT_CHARGE_FET, LOW(STATE), 0), FLAG(FAULT_DISCHARGE_FET, LOW(STATE), 1),
    FLAG(FAULT_NTC, LOW(STATE), 2), FLAG(FAULT_CELL, LOW(STATE), 4), FLAG(FAULT_AFE, LOW(STATE), 5),
    FLAG(CHARGING, HIGH(STATE), 0), FLAG(DISCHARGING, HIGH(STATE), 1),
    {FIELD_STANDBY, 1, HIGH(STATE), NONE(0x03)},
    FLAG(CHARGE_FET, HIGH(STATE), 2), FLAG(DISCHARGE_FET, HIGH(STATE), 3),
    FLAG(LIMITER, HIGH(STATE), 4), FLAG(HEATER, HIGH(STATE), 7),
    {0},
};

#define TRIPS(rule, number, ...)                                                                   \
    {"alarm." rule ".trip", THRESHOLD(number), __VA_ARGS__},                                       \
    {"protection." rule ".trip", THRESHOLD((number) + 1), __VA_ARGS__}
#define LEVELS(rule, number, ...)                                                                  \
    TRIPS(rule, number, __VA_ARGS__),                                                              \
    {"protection." rule ".release", THRESHOLD((number) + 2), __VA_ARGS__}
#define DELAY(rule, number, step) {"protection." rule ".delay", THRESHOLD(number), U16(step)}

static const struct parameter_slot thresholds[] = {
    LEVELS("pack_overvoltage",  60, U16(0.001)), DELAY("pack_overvoltage",  63, 0.1),
    LEVELS("cell_overvoltage",  64, U16(0.001)), DELAY("cell_overvoltage",  67, 0.1),
    LEVELS("pack_undervoltage", 68, U16(0.001)), DELAY("pack_undervoltage", 71, 0.1),
    LEVELS("cell_undervoltage", 72, U16(0.001)), DELAY("cell_undervoltage", 75, 0.1),
    TRIPS("charge_overcurrent",    76, U16(1)),  DELAY("charge_overcurrent",    78, 0.1),
    TRIPS("discharge_overcurrent", 79, U16(1)),  DELAY("discharge_overcurrent", 81, 0.1),
    {"protection.discharge_overcurrent_2.trip", THRESHOLD(82), U16(1)},
    DELAY("discharge_overcurrent_2", 83, 0.025),
    LEVELS("charge_overtemperature",     84, S16(0.1)),
    LEVELS("discharge_overtemperature",  87, S16(0.1)),
    LEVELS("charge_undertemperature",    90, S16(0.1)),
    LEVELS("discharge_undertemperature", 93, S16(0.1)),
    LEVELS("fet_overtemperature",        96, S16(0.1)),
    LEVELS("ambient_overtemperature",    99, S16(0.1)),
    LEVELS("ambient_undertemperature",  102, S16(0.1)),
    {"balance.voltage",    THRESHOLD(105), U16(0.001)},
    {"balance.start",      THRESHOLD(106), U16(0.001)},
    {"gauge.full_voltage", THRESHOLD(107), U16(0.001)},
    {"gauge.full_current", THRESHOLD(108), U16(0.001)},
    {"sleep.cell_voltage", THRESHOLD(109), U16(0.001)},
    DELAY("short_circuit", 111, 25e-6),
    {"alarm.low_soc.trip", THRESHOLD(112), U16(1)},
    {"protection.charge_overcurrent_2.trip", THRESHOLD(113), U16(1)},
    DELAY("charge_overcurrent_2", 114, 0.025),
    {0},
};
/* clang-format on */

static struct host_message write_registers(const struct host_message *block, size_t first,
                                           size_t end)
{
    return modbus_write((uint16_t)(FIRST_THRESHOLD + first / 2), block->data + first, end - first);
}

static const struct layout layout[] = {{status, 0}, {0}};
static const struct host_page page = {MODBUS_READ(HOLDING, 0, 37), layout, NULL};
static const struct parameter_block block = {MODBUS_READ(HOLDING, FIRST_THRESHOLD, THRESHOLDS),
                                             2 * THRESHOLDS, write_registers, thresholds};

const struct host_protocol pace = {
    .name = "pace",
    .summary = "PACE Modbus RTU 1.3",
    .framing = &modbus_framing,
    .timeout_ns = 200 * NS_PER_MS,
    .attempts = 8,
    .gap_ns = 101 * NS_PER_MS,
    .pages = {&page},
    .blocks = {&block},
};
