/* Seplos V3 Modbus: the parameters of block SPA and the enables of SFA. */
#include "sim/hostport/makers/makers.h"

#define SPA           0x1300
#define SPA_REGISTERS 106
#define SFA           0x1400
#define SFA_COILS     80

#define AT(address) (2 * ((address)-SPA))

/* clang-format off */
#define PAIR(group, address, ...)                                                                  \
    {group ".release", AT(address), __VA_ARGS__}, {group ".trip", AT((address) + 1), __VA_ARGS__}
#define FOUR(rule, address, coding)                                                                \
    PAIR("alarm." rule, address, coding), PAIR("protection." rule, (address) + 2, coding)

static const struct parameter_slot parameters[] = {
    FOUR("pack_overvoltage",           0x1302, U16(0.01)),
    FOUR("pack_undervoltage",          0x1306, U16(0.01)),
    FOUR("cell_overvoltage",           0x130A, U16(0.001)),
    FOUR("cell_undervoltage",          0x130E, U16(0.001)),
    FOUR("charge_overtemperature",     0x132F, DECIKELVIN),
    FOUR("charge_undertemperature",    0x1333, DECIKELVIN),
    FOUR("discharge_overtemperature",  0x1337, DECIKELVIN),
    FOUR("discharge_undertemperature", 0x133B, DECIKELVIN),
    FOUR("ambient_overtemperature",    0x133F, DECIKELVIN),
    FOUR("ambient_undertemperature",   0x1343, DECIKELVIN),
    FOUR("fet_overtemperature",        0x1347, DECIKELVIN),
    FOUR("low_soc",                    0x1354, U16(0.1)),
    PAIR("alarm.charge_overcurrent",    0x1315, S16(1)),
    PAIR("alarm.discharge_overcurrent", 0x131B, S16(-1)),
    {"protection.cell_difference.trip",          AT(0x1313), U16(0.001)},
    {"protection.cell_difference.release",       AT(0x1314), U16(0.001)},
    {"alarm.cell_difference.trip",               AT(0x1363), U16(0.001)},
    {"alarm.cell_difference.release",            AT(0x1364), U16(0.001)},
    {"protection.charge_overcurrent.trip",       AT(0x1317), S16(1)},
    {"protection.charge_overcurrent.delay",      AT(0x1318), U16(0.1)},
    {"protection.charge_overcurrent_2.trip",     AT(0x1319), S16(1)},
    {"protection.charge_overcurrent_2.delay",    AT(0x131A), U16(0.001)},
    {"protection.discharge_overcurrent.trip",    AT(0x131D), S16(-1)},
    {"protection.discharge_overcurrent.delay",   AT(0x131E), U16(0.1)},
    {"protection.discharge_overcurrent_2.trip",  AT(0x131F), S16(-1)},
    {"protection.discharge_overcurrent_2.delay", AT(0x1320), U16(0.001)},
    {"protection.short_circuit.trip",            AT(0x1321), S16(-1)},
    {"protection.short_circuit.delay",           AT(0x1322), U16(1e-6)},
    {"cells",                                    AT(0x1301), U16(1)},
    {"limiter.time",                             AT(0x1325), U16(0.1)},
    {"precharge.short",                          AT(0x132B), U16(0.1)},
    {"precharge.done",                           AT(0x132C), U16(0.1)},
    {"precharge.abnormal",                       AT(0x132D), U16(0.1)},
    {"precharge.time",                           AT(0x132E), U16(0.1)},
    {"heater.off",                               AT(0x134B), DECIKELVIN},
    {"heater.on",                                AT(0x134C), DECIKELVIN},
    {"balance.max_temperature",                  AT(0x134D), DECIKELVIN},
    {"balance.min_temperature",                  AT(0x134E), DECIKELVIN},
    {"balance.rest_time",                        AT(0x134F), U16(3600)},
    {"balance.voltage",                          AT(0x1350), U16(0.001)},
    {"balance.start",                            AT(0x1351), U16(0.001)},
    {"balance.stop",                             AT(0x1352), U16(0.001)},
    {"overvoltage.release_soc",                  AT(0x1353), U16(0.1)},
    {"capacity",                                 AT(0x1358), U16(0.01)},
    {"sleep.idle",                               AT(0x135B), U16(3600)},
    {"inverter.charge_voltage",    AT(0x1365), U16(0.01)},
    {"inverter.charge_current",    AT(0x1366), U16(1)},
    {"inverter.discharge_current", AT(0x1367), S16(-1)},
    {0},
};

static const struct parameter_slot enables[] = {
    SEPLOS_LEVEL_ENABLES(0),
    ENABLE_BOTH("fet_overtemperature",           2, 4),
    ENABLE("heater",                             2, 6),
    ENABLE_BOTH("charge_overcurrent",            4, 0),
    ENABLE("protection.charge_overcurrent_2",    4, 2),
    ENABLE_BOTH("discharge_overcurrent",         4, 3),
    ENABLE("protection.discharge_overcurrent_2", 4, 5),
    {"protection.short_circuit.lock",            5, BIT(0)},
    {"protection.charge_overcurrent_2.lock",     5, BIT(2)},
    {"protection.discharge_overcurrent_2.lock",  5, BIT(3)},
    ENABLE("alarm.low_soc",                      6, 0),
    ENABLE("switch",                             6, 2),
    ENABLE("sleep",                              6, 3),
    ENABLE("protection.low_soc",                 6, 5),
    ENABLE("balance",                            7, 0),
    {"balance.at_rest",                          7, BIT(1)},
    ENABLE("buzzer",                             8, 0),
    {0},
};
/* clang-format on */

static struct host_message write_registers(const struct host_message *block, size_t first,
                                           size_t end)
{
    return modbus_write((uint16_t)(SPA + first / 2), block->data + first, end - first);
}

static struct host_message write_coils(const struct host_message *block, size_t first, size_t end)
{
    return modbus_write_coils((uint16_t)(SFA + 8 * first), block->data + first, end - first);
}

const struct parameter_block seplos_v3_parameters = {
    MODBUS_READ(INPUT, SPA, SPA_REGISTERS), 2 * SPA_REGISTERS, write_registers, parameters};
const struct parameter_block seplos_v3_enables = {MODBUS_READ(COILS, SFA, SFA_COILS), SFA_COILS / 8,
                                                  write_coils, enables};
