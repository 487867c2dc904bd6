/* The blocks of registers that each make of inverter reads over Modbus. */
#include "sim/inverter/rs485/protocol.h"

#define BATTERY 1

/* clang-format off */
/* A register's offset in a reply that starts at `first`, and that of its low byte. */
#define AT(first, address)  ((size_t)2 * ((address) - (first)))
#define LOW(first, address) (AT(first, address) + 1)
#define ROWS(...)           (const struct rs485_row[]){__VA_ARGS__, {0}}
#define READ(function, form, first, count, ...)                                                    \
    {MODBUS_READ_##function, {(first) >> 8, (first) & 0xFF, 0, count}, 4, REPLY_##form, ROWS(__VA_ARGS__), NULL}
#define FOUR(reading, offset, type, step)                                                          \
    {reading, offset, type(step)}, {(reading) + 1, (offset) + 2, type(step)},                      \
    {(reading) + 2, (offset) + 4, type(step)}, {(reading) + 3, (offset) + 6, type(step)}

static const struct rs485_query pace[] = {
    READ(HOLDING, MODBUS, 37, 3,
         {READING_CHARGE_VOLTAGE_LIMIT, AT(37, 37), U16(0.1)},
         {READING_CHARGE_CURRENT_LIMIT, AT(37, 38), U16(0.1)},
         {READING_DISCHARGE_CURRENT_LIMIT, AT(37, 39), U16(0.1)}),
    READ(HOLDING, MODBUS, 0, 12,
         {READING_CURRENT, AT(0, 0), S16(0.01)},
         {READING_VOLTAGE, AT(0, 1), U16(0.01)},
         {READING_SOC, AT(0, 2), U16(0.01)},
         {READING_SOH, AT(0, 3), U16(0.01)},
         {READING_REMAINING_CAPACITY, AT(0, 4), U16(AH / 100)},
         {READING_CAPACITY, AT(0, 5), U16(AH / 100)},
         {READING_DESIGN_CAPACITY, AT(0, 6), U16(AH / 100)},
         {READING_CYCLES, AT(0, 7), U16(1)},
         {READING_WARNING, AT(0, 9), ANY_OF(0xFF)}, {READING_WARNING, LOW(0, 9), ANY_OF(0x3F)},
         {READING_PROTECTION, AT(0, 10), ANY_OF(0x7F)}, {READING_PROTECTION, LOW(0, 10), ANY_OF(0xFF)}),
    /* Sensors that are not fitted have no stated value, so the first stands for all. */
    READ(HOLDING, MODBUS, 31, 9,
         {READING_TEMPERATURE, AT(31, 31), S16(0.1)},
         {READING_BOARD_TEMPERATURE, AT(31, 36), S16(0.1)}),
    {0},
};

static const struct rs485_query growatt[] = {
    READ(HOLDING, MODBUS, 0x13, 17,
         {READING_FORCE_CHARGE, AT(0x13, 0x13), BIT(4)},
         {READING_DISCHARGE_ALLOWED, LOW(0x13, 0x13), BIT(5)},
         {READING_CHARGE_ALLOWED, LOW(0x13, 0x13), BIT(6)},
         {READING_PROTECTION, AT(0x13, 0x14), ANY_OF(0x7F)}, {READING_PROTECTION, LOW(0x13, 0x14), ANY_OF(0xFF)},
         {READING_SOC, AT(0x13, 0x15), U16(0.01)},
         {READING_VOLTAGE, AT(0x13, 0x16), U16(0.01)},
         {READING_CURRENT, AT(0x13, 0x17), S16(0.01)},
         {READING_TEMPERATURE, AT(0x13, 0x18), S16(1)},
         {READING_CHARGE_CURRENT_LIMIT, AT(0x13, 0x19), U16(0.01)},
         {READING_REMAINING_CAPACITY, AT(0x13, 0x1A), U16(AH / 100)},
         {READING_CAPACITY, AT(0x13, 0x1B), U16(AH / 100)},
         {READING_CYCLES, AT(0x13, 0x1E), U16(1)},
         {READING_CHARGE_VOLTAGE_LIMIT, AT(0x13, 0x21), U16(0.01)},
         {READING_WARNING, AT(0x13, 0x22), ANY_OF(0x3F)}, {READING_WARNING, LOW(0x13, 0x22), ANY_OF(0xFF)},
         {READING_DISCHARGE_CURRENT_LIMIT, AT(0x13, 0x23), U16(0.01)}),
    {0},
};

static const struct rs485_query voltronic[] = {
    READ(HOLDING, WORD_LENGTH, 0x70, 1, {READING_CHARGE_VOLTAGE_LIMIT, 0, U16(0.1)}),
    READ(HOLDING, WORD_LENGTH, 0x71, 1, {READING_DISCHARGE_VOLTAGE_LIMIT, 0, U16(0.1)}),
    READ(HOLDING, WORD_LENGTH, 0x72, 1, {READING_CHARGE_CURRENT_LIMIT, 0, U16(0.1)}),
    READ(HOLDING, WORD_LENGTH, 0x73, 1, {READING_DISCHARGE_CURRENT_LIMIT, 0, U16(0.1)}),
    READ(HOLDING, WORD_LENGTH, 0x74, 1, PYLON_FLAGS(1)),
    READ(HOLDING, WORD_LENGTH, 0x33, 1, {READING_SOC, 0, U16(0.01)}),
    READ(HOLDING, WORD_LENGTH, 0x34, 2, {READING_CAPACITY, 0, S32(AH / 1000)}),
    {0},
};

static const struct rs485_query epever[] = {
    READ(HOLDING, MODBUS, 0x9000, 26,
         {READING_DISCHARGE_VOLTAGE_LIMIT, AT(0x9000, 0x9016), U16(0.1)},
         {READING_CHARGE_VOLTAGE_LIMIT, AT(0x9000, 0x9017), U16(0.1)},
         {READING_CHARGE_CURRENT_LIMIT, AT(0x9000, 0x9005), U16(0.01)},
         {READING_DISCHARGE_CURRENT_LIMIT, AT(0x9000, 0x9007), U16(0.01)}),
    READ(INPUT, MODBUS, 0x3100, 40,
         {READING_CELLS_IN_SERIES, AT(0x3100, 0x3100), U16(1)},
         {READING_VOLTAGE, AT(0x3100, 0x3101), U16(0.01)},
         {READING_CURRENT, AT(0x3100, 0x3102), S16(0.01)},
         {READING_CAPACITY, AT(0x3100, 0x3105), U16(AH)},
         {READING_SOC, AT(0x3100, 0x3106), U16(0.01)},
         {READING_TEMPERATURE, AT(0x3100, 0x3108), S16(0.01)},
         {READING_BOARD_TEMPERATURE, AT(0x3100, 0x310B), S16(0.01)},
         {READING_CYCLES, AT(0x3100, 0x310D), U16(1)},
         {READING_CHARGE_ALLOWED, AT(0x3100, 0x3127), NONE(0x80)},
         {READING_DISCHARGE_ALLOWED, AT(0x3100, 0x3127), NONE(0x40)},
         {READING_FORCE_CHARGE, AT(0x3100, 0x3127), BIT(5)},
         {READING_PROTECTION, LOW(0x3100, 0x3127), ANY_OF(0x3B)}),
    {0},
};

static const struct rs485_query givenergy[] = {
    READ(HOLDING, MODBUS, 0, 28,
         {READING_DISCHARGE_ALLOWED, LOW(0, 19), BIT(6)},
         {READING_CHARGE_ALLOWED, LOW(0, 19), BIT(7)},
         {READING_WARNING, LOW(0, 20), ANY_OF(0xF1)},
         {READING_SOC, AT(0, 21), U16(0.01)},
         {READING_VOLTAGE, AT(0, 22), U16(0.01)},
         {READING_CURRENT, AT(0, 23), S16(0.01)},
         {READING_CHARGE_CURRENT_LIMIT, AT(0, 26), U16(0.01)},
         {READING_DISCHARGE_CURRENT_LIMIT, AT(0, 27), U16(0.01)}),
    READ(INPUT, START_ADDRESS, 0x00, 21,
         FOUR(READING_SENSOR, 22, S16, 0.1),
         {READING_BOARD_TEMPERATURE, 30, S16(0.1)}),
    READ(INPUT, START_ADDRESS, 0x15, 19,
         {READING_CELLS_IN_SERIES, 0, U8(1)},
         {READING_CYCLES, 1, U16(1)},
         {READING_CAPACITY, 13, S32(AH / 100)},
         {READING_DESIGN_CAPACITY, 17, S32(AH / 100)},
         {READING_REMAINING_CAPACITY, 21, S32(AH / 100)},
         {READING_SOC, 25, U8(0.01)},
         {READING_FIRMWARE, 35, U16(1)}),
    READ(INPUT, START_ADDRESS, 0x28, 20,
         FOUR(READING_CELL, 0, U16, 1e-3), FOUR(READING_CELL + 4, 8, U16, 1e-3),
         FOUR(READING_CELL + 8, 16, U16, 1e-3), FOUR(READING_CELL + 12, 24, U16, 1e-3)),
    {0},
};
/* clang-format on */

const struct rs485_protocol rs485_pace = {"rs485-pace", BATTERY, pace};
const struct rs485_protocol rs485_growatt = {"rs485-growatt", BATTERY, growatt};
const struct rs485_protocol rs485_voltronic = {"rs485-voltronic", BATTERY, voltronic};
const struct rs485_protocol rs485_epever = {"rs485-epever", BATTERY, epever};
const struct rs485_protocol rs485_givenergy = {"rs485-givenergy", BATTERY, givenergy};
