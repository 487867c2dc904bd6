/* Seplos V2 ASCII: the block of parameters P0 to P86 and its switches. */
#include "sim/hostport/makers/makers.h"

#define READ_PARAMETERS  0x47
#define WRITE_PARAMETERS 0xA1
#define BLOCK_BYTES      169

#define P(n)     ((n) < 60 ? 2 + 2 * (n) : 63 + (n))
#define GROUP(n) (151 + (n))

/* clang-format off */
#define PAIR(group, n, coding) {group ".trip", P(n), coding}, {group ".release", P((n) + 1), coding}

static const struct parameter_slot slots[] = {
    PAIR("alarm.cell_overvoltage",                 0, U16(0.001)),
    PAIR("alarm.cell_undervoltage",                2, U16(0.001)),
    PAIR("protection.cell_overvoltage",            4, U16(0.001)),
    PAIR("protection.cell_undervoltage",           6, U16(0.001)),
    PAIR("alarm.pack_overvoltage",                10, U16(0.01)),
    PAIR("alarm.pack_undervoltage",               12, U16(0.01)),
    PAIR("protection.pack_overvoltage",           14, U16(0.01)),
    PAIR("protection.pack_undervoltage",          16, U16(0.01)),
    PAIR("alarm.charge_overtemperature",          20, DECIKELVIN),
    PAIR("alarm.charge_undertemperature",         22, DECIKELVIN),
    PAIR("protection.charge_overtemperature",     24, DECIKELVIN),
    PAIR("protection.charge_undertemperature",    26, DECIKELVIN),
    PAIR("alarm.discharge_overtemperature",       28, DECIKELVIN),
    PAIR("alarm.discharge_undertemperature",      30, DECIKELVIN),
    PAIR("protection.discharge_overtemperature",  32, DECIKELVIN),
    PAIR("protection.discharge_undertemperature", 34, DECIKELVIN),
    PAIR("alarm.ambient_overtemperature",         38, DECIKELVIN),
    PAIR("alarm.ambient_undertemperature",        40, DECIKELVIN),
    PAIR("protection.ambient_overtemperature",    42, DECIKELVIN),
    PAIR("protection.ambient_undertemperature",   44, DECIKELVIN),
    PAIR("alarm.fet_overtemperature",             46, DECIKELVIN),
    PAIR("protection.fet_overtemperature",        48, DECIKELVIN),
    PAIR("alarm.charge_overcurrent",              50, S16(0.01)),
    PAIR("alarm.discharge_overcurrent",           52, S16(-0.01)),
    PAIR("alarm.cell_difference",                 60, U8(0.01)),
    {"protection.charge_overcurrent.trip",       P(54), S16(0.01)},
    {"protection.discharge_overcurrent.trip",    P(55), S16(-0.01)},
    {"protection.discharge_overcurrent_2.trip",  P(56), S16(-0.01)},
    {"protection.charge_overcurrent.delay",      P(66), U8(1)},
    {"protection.discharge_overcurrent.delay",   P(67), U8(1)},
    {"protection.discharge_overcurrent_2.delay", P(68), U8(0.001)},
    {"alarm.low_soc.trip",                       P(78), U8(1)},
    {"protection.low_soc.trip",                  P(79), U8(1)},
    {"balance.voltage",                          P(8),  U16(0.001)},
    {"balance.start",                            P(62), U8(0.001)},
    {"balance.stop",                             P(63), U8(0.001)},
    {"heater.on",                                P(36), DECIKELVIN},
    {"heater.off",                               P(37), DECIKELVIN},
    {"precharge.time",                           P(57), U16(0.001)},
    {"capacity",                                 P(58), U16(0.01)},
    {"cells",                                    P(65), U8(1)},
    {"limiter.time",                             P(71), U8(60)},
    {"sleep.idle",                               P(77), U8(3600)},
    {"overvoltage.release_soc",                  P(80), U8(1)},
    {"gauge.cycle",                              P(81), U8(1)},

    SEPLOS_LEVEL_ENABLES(GROUP(1)),
    ENABLE("protection.fet_overtemperature",     GROUP(3), 4),
    ENABLE("alarm.fet_overtemperature",          GROUP(3), 5),
    ENABLE("heater",                             GROUP(3), 6),
    ENABLE_BOTH("charge_overcurrent",            GROUP(4), 0),
    ENABLE_BOTH("discharge_overcurrent",         GROUP(4), 2),
    ENABLE("protection.discharge_overcurrent_2", GROUP(4), 4),
    {"protection.discharge_overcurrent_2.lock",  GROUP(4), BIT(6)},
    {"protection.short_circuit.lock",            GROUP(4), BIT(7)},
    ENABLE_BOTH("low_soc",                       GROUP(5), 2),
    ENABLE("balance",                            GROUP(6), 0),
    {"balance.at_rest",                          GROUP(6), BIT(1)},
    ENABLE("switch",                             GROUP(7), 0),
    ENABLE("sleep",                              GROUP(7), 1),
    {0},
};
/* clang-format on */

static struct host_message write_all(const struct host_message *block, size_t first, size_t end)
{
    (void)first;
    (void)end;
    struct host_message request = *block;
    request.code = WRITE_PARAMETERS;
    return request;
}

const struct parameter_block seplos_v2_parameters = {
    {READ_PARAMETERS, 1, {0}}, BLOCK_BYTES, write_all, slots};
