#include "sim/files/board_keys.h"
#include "sim/files/afe_options.h"

#include <stdio.h>
#include <string.h>

#include "models/afe/afe.h"
#include "models/battery/cells.h"
#include "sim/files/dongle_wires.h"
#include "sim/files/rules.h"
#include "sim/files/sensors.h"
#include "sim/input/arena.h"

/* clang-format off */
#define WORD              true,  {MEASURE_COUNT, 0, 0}
#define FLAG              false, {MEASURE_SWITCH, 0, 1}
#define COUNT(min, max)   false, {MEASURE_COUNT, min, max}
#define PERCENT           false, {MEASURE_PERCENT, 0, 1}
#define VOLTS(min, max)   false, {MEASURE_VOLTAGE, min, max}
#define AMPS(min, max)    false, {MEASURE_CURRENT, min, max}
#define OHMS(min, max)    false, {MEASURE_RESISTANCE, min, max}
#define KELVIN(min, max)  false, {MEASURE_KELVIN, min, max}
#define CELSIUS           false, {MEASURE_CELSIUS, -60, 200}
#define TIME              false, {MEASURE_TIME, 0, 20 * SECONDS_PER_DAY}

/* The pack and the circuit. */
static const struct board_key circuit_keys[] = {
    {"format",                           KEY_OPTIONAL,   NULL,         COUNT(1, 1e6)},
    {"description",                      KEY_OPTIONAL,   NULL,         WORD},
    {"cells",                            KEY_REQUIRED,   NULL,         COUNT(1, PACK_MAX_CELLS)},
    {"cell",                             KEY_REQUIRED,   NULL,         WORD},
    {"capacity",                         KEY_REQUIRED,   NULL,         false, {MEASURE_CHARGE, 36, 3.6e7}},
    {"rated_current",                    KEY_REQUIRED,   NULL,         AMPS(0.01, 1e4)},
    {"afe",                              KEY_REQUIRED,   NULL,         WORD},
    {"factory_page",                     KEY_REQUIRED,   "off",        FLAG},
    {"mcu.boot_delay",                   KEY_REQUIRED,   "0 s",        false, {MEASURE_TIME, 0, 60}},
    {"ntc.count",                        KEY_REQUIRED,   NULL,         COUNT(0, BOARD_MAX_CELL_NTCS)},
    {"ntc.resistance",                   KEY_REQUIRED,   "10 kOhm ?",  OHMS(100, 1e6)},
    {"ntc.beta",                         KEY_REQUIRED,   "3435 K ?",   KELVIN(1000, 6000)},
    {"accuracy.cell",                    KEY_REQUIRED,   "10 mV ?",    VOLTS(0, 0.2)},
    {"accuracy.current",                 KEY_REQUIRED,   "2 % ?",      false, {MEASURE_PERCENT, 0, 0.2}},
    {"accuracy.temperature",             KEY_REQUIRED,   "2 K ?",      KELVIN(0, 10)},
    {"circuit.shunt",                    KEY_REQUIRED,   NULL,         OHMS(1e-6, 1)},
    {"circuit.switch",                   KEY_REQUIRED,   "1 mOhm ?",   OHMS(1e-5, 1)},
    {"circuit.wiring",                   KEY_REQUIRED,   "1 mOhm ?",   OHMS(0, 10)},
    {"circuit.busbar",                   KEY_REQUIRED,   "50 uOhm ?",  OHMS(0, 1)},
    {"circuit.inductance",               KEY_REQUIRED,   "1 uH ?",     false, {MEASURE_INDUCTANCE, 1e-8, 1e-2}},
    {"circuit.diode",                    KEY_REQUIRED,   "0.7 V ?",    VOLTS(0.1, 2)},
    {"circuit.fet_rise",                 KEY_REQUIRED,   "40 K ?",     KELVIN(0.1, 500)},
    {"circuit.fet_time_constant",        KEY_REQUIRED,   "2 min ?",    false, {MEASURE_TIME, 0.1, 1e5}},
    {"circuit.awake_current",            KEY_REQUIRED,   "30 mA ?",    AMPS(0, 10)},
    {"circuit.asleep_current",           KEY_REQUIRED,   "50 uA ?",    AMPS(0, 10)},
    {"wiring.fet.charge",                KEY_REQUIRED,   NULL,         WORD},
    {"wiring.fet.discharge",             KEY_REQUIRED,   NULL,         WORD},
    {"wiring.fet.precharge",             KEY_OPTIONAL,   NULL,         WORD},
};

/* How the board behaves, and the parts that not every board has. */
static const struct board_key function_keys[] = {
    {"mode.charge.enter",                KEY_WITH_GROUP, NULL,         AMPS(0, 100)},
    {"mode.charge.leave",                KEY_WITH_GROUP, NULL,         AMPS(0, 100)},
    {"mode.discharge.enter",             KEY_WITH_GROUP, NULL,         AMPS(0, 100)},
    {"mode.discharge.leave",             KEY_WITH_GROUP, NULL,         AMPS(0, 100)},
    {"precharge.resistance",             KEY_WITH_GROUP, NULL,         OHMS(0.01, 1e5)},
    {"precharge.time",                   KEY_WITH_GROUP, NULL,         TIME},
    {"precharge.done",                   KEY_OPTIONAL,   NULL,         PERCENT},
    {"precharge.short",                  KEY_OPTIONAL,   NULL,         PERCENT},
    {"precharge.abnormal",               KEY_OPTIONAL,   NULL,         PERCENT},
    {"precharge.enabled",                KEY_WITH_GROUP, "on",         FLAG},
    {"precharge.hot_plug",               KEY_WITH_GROUP, "off",        FLAG},
    {"limiter.enabled",                  KEY_WITH_GROUP, "on",         FLAG},
    {"limiter.active",                   KEY_WITH_GROUP, "off",        FLAG},
    {"limiter.current",                  KEY_WITH_GROUP, NULL,         AMPS(0.01, 1e4)},
    {"limiter.start",                    KEY_OPTIONAL,   NULL,         AMPS(0.01, 1e4)},
    {"limiter.delay",                    KEY_OPTIONAL,   NULL,         TIME},
    {"limiter.time",                     KEY_OPTIONAL,   NULL,         TIME},
    {"balance.enabled",                  KEY_WITH_GROUP, "on",         FLAG},
    {"balance.current",                  KEY_WITH_GROUP, NULL,         AMPS(1e-4, 20)},
    {"balance.in_charge",                KEY_OPTIONAL,   NULL,         FLAG},
    {"balance.at_rest",                  KEY_OPTIONAL,   NULL,         FLAG},
    {"balance.voltage",                  KEY_OPTIONAL,   NULL,         VOLTS(0, 5)},
    {"balance.start",                    KEY_OPTIONAL,   NULL,         VOLTS(0, 5)},
    {"balance.stop",                     KEY_OPTIONAL,   NULL,         VOLTS(0, 5)},
    {"balance.min_temperature",          KEY_OPTIONAL,   NULL,         CELSIUS},
    {"balance.max_temperature",          KEY_OPTIONAL,   NULL,         CELSIUS},
    {"balance.by_ambient",               KEY_OPTIONAL,   NULL,         FLAG},
    {"balance.heat_alarm_stops",         KEY_OPTIONAL,   NULL,         FLAG},
    {"balance.rest_time",                KEY_OPTIONAL,   NULL,         TIME},
    {"active_balancer.enabled",          KEY_WITH_GROUP, "on",         FLAG},
    {"active_balancer.current",          KEY_WITH_GROUP, NULL,         AMPS(0.01, 20)},
    {"active_balancer.efficiency",       KEY_WITH_GROUP, "90 % ?",     PERCENT},
    {"heater.enabled",                   KEY_WITH_GROUP, "on",         FLAG},
    {"heater.power",                     KEY_WITH_GROUP, NULL,         false, {MEASURE_POWER, 0.1, 1e5}},
    {"heater.on",                        KEY_OPTIONAL,   NULL,         CELSIUS},
    {"heater.off",                       KEY_OPTIONAL,   NULL,         CELSIUS},
    {"compensation.1.cell",              KEY_WITH_GROUP, NULL,         COUNT(1, PACK_MAX_CELLS)},
    {"compensation.1.resistance",        KEY_WITH_GROUP, NULL,         OHMS(0, 1)},
    {"compensation.2.cell",              KEY_WITH_GROUP, NULL,         COUNT(1, PACK_MAX_CELLS)},
    {"compensation.2.resistance",        KEY_WITH_GROUP, NULL,         OHMS(0, 1)},
    {"gauge.learning",                   KEY_OPTIONAL,   NULL,         FLAG},
    {"gauge.rest_correction",            KEY_OPTIONAL,   NULL,         FLAG},
    {"gauge.cycle",                      KEY_OPTIONAL,   NULL,         PERCENT},
    {"gauge.full_voltage",               KEY_OPTIONAL,   NULL,         VOLTS(0, 1e3)},
    {"gauge.full_current",               KEY_OPTIONAL,   NULL,         AMPS(0, 1e4)},
    {"gauge.full_time",                  KEY_OPTIONAL,   NULL,         TIME},
    {"trip.enabled",                     KEY_WITH_GROUP, "on",         FLAG},
    {"trip.fuse",                        KEY_OPTIONAL,   NULL,         FLAG},
    {"trip.delay",                       KEY_OPTIONAL,   NULL,         TIME},
    {"trip.overvoltage",                 KEY_OPTIONAL,   NULL,         VOLTS(0, 5)},
    {"trip.undervoltage",                KEY_OPTIONAL,   NULL,         VOLTS(0, 5)},
    {"trip.needs_current",               KEY_OPTIONAL,   NULL,         FLAG},
    {"trip.ntc",                         KEY_OPTIONAL,   NULL,         FLAG},
    {"trip.overcurrent",                 KEY_OPTIONAL,   NULL,         FLAG},
    {"trip.fet_temperature",             KEY_OPTIONAL,   NULL,         CELSIUS},
    {"diagnosis.fets",                   KEY_OPTIONAL,   NULL,         FLAG},
    {"diagnosis.current_sensor",         KEY_OPTIONAL,   NULL,         FLAG},
    {"aerosol.enabled",                  KEY_WITH_GROUP, "on",         FLAG},
    {"aerosol.normally_open",            KEY_OPTIONAL,   NULL,         FLAG},
    {"dry.enabled",                      KEY_WITH_GROUP, "on",         FLAG},
    {"dry.1",                            KEY_OPTIONAL,   NULL,         WORD},
    {"dry.2",                            KEY_OPTIONAL,   NULL,         WORD},
    {"buzzer.enabled",                   KEY_WITH_GROUP, "on",         FLAG},
    {"button.enabled",                   KEY_WITH_GROUP, "on",         FLAG},
    {"button.on",                        KEY_OPTIONAL,   NULL,         TIME},
    {"button.off",                       KEY_OPTIONAL,   NULL,         TIME},
    {"button.off_until",                 KEY_OPTIONAL,   NULL,         TIME},
    {"button.reset",                     KEY_OPTIONAL,   NULL,         TIME},
    {"switch.enabled",                   KEY_WITH_GROUP, "on",         FLAG},
    {"switch.delay",                     KEY_OPTIONAL,   NULL,         TIME},
    {"sleep.enabled",                    KEY_WITH_GROUP, "on",         FLAG},
    {"sleep.idle",                       KEY_OPTIONAL,   NULL,         TIME},
    {"sleep.cell_voltage",               KEY_OPTIONAL,   NULL,         VOLTS(0, 5)},
    {"sleep.heeds_traffic",              KEY_OPTIONAL,   NULL,         FLAG},
    {"shutdown.enabled",                 KEY_WITH_GROUP, "on",         FLAG},
    {"shutdown.delay",                   KEY_OPTIONAL,   NULL,         TIME},
    {"shutdown.deep_margin",             KEY_OPTIONAL,   NULL,         VOLTS(0, 5)},
    {"shutdown.deep_delay",              KEY_OPTIONAL,   NULL,         TIME},
    {"shutdown.cell_difference",         KEY_OPTIONAL,   NULL,         FLAG},
    {"activation.enabled",               KEY_WITH_GROUP, "on",         FLAG},
    {"activation.time",                  KEY_OPTIONAL,   NULL,         TIME},
    {"leds.enabled",                     KEY_WITH_GROUP, "on",         FLAG},
    {"leds.quiet_overvoltage",           KEY_OPTIONAL,   NULL,         FLAG},
    {"leds.standby",                     KEY_OPTIONAL,   NULL,         WORD},
    {"leds.standby_alarm",               KEY_OPTIONAL,   NULL,         WORD},
    {"leds.charge",                      KEY_OPTIONAL,   NULL,         WORD},
    {"leds.charge_alarm",                KEY_OPTIONAL,   NULL,         WORD},
    {"leds.discharge",                   KEY_OPTIONAL,   NULL,         WORD},
    {"leds.discharge_alarm",             KEY_OPTIONAL,   NULL,         WORD},
    {"leds.overvoltage",                 KEY_OPTIONAL,   NULL,         WORD},
    {"leds.undervoltage",                KEY_OPTIONAL,   NULL,         WORD},
    {"leds.charge_protection",           KEY_OPTIONAL,   NULL,         WORD},
    {"leds.protection",                  KEY_OPTIONAL,   NULL,         WORD},
    {"leds.emergency",                   KEY_OPTIONAL,   NULL,         WORD},
    {"strip.enabled",                    KEY_WITH_GROUP, "on",         FLAG},
    {"overvoltage.release_soc",          KEY_OPTIONAL,   NULL,         PERCENT},
    {"overvoltage.release_current",      KEY_OPTIONAL,   NULL,         AMPS(0, 1e4)},
    {"overvoltage.release_inside_trip",  KEY_WITH_GROUP, "off",        FLAG},
    {"undervoltage.release_current",     KEY_OPTIONAL,   NULL,         AMPS(0, 1e4)},
    {"undervoltage.release_inside_trip", KEY_WITH_GROUP, "off",        FLAG},
    {"overcurrent.release_current",      KEY_OPTIONAL,   NULL,         AMPS(0, 1e4)},
    {"overcurrent.count_reset",          KEY_OPTIONAL,   NULL,         TIME},
    {"failsafe.afe",                     KEY_OPTIONAL,   NULL,         TIME},
    {"failsafe.open_wire",               KEY_OPTIONAL,   NULL,         TIME},
    {"failsafe.ntc",                     KEY_OPTIONAL,   NULL,         TIME},
    {"host.protocol",                    KEY_WITH_GROUP, NULL,         WORD},
    {"host.baud",                        KEY_WITH_GROUP, NULL,         COUNT(300, 115200)},
    {"host.address",                     KEY_WITH_GROUP, "0",          COUNT(0, 247)},
    {"host.extension",                   KEY_OPTIONAL,   NULL,         FLAG},
    {"bank.packs",                       KEY_WITH_GROUP, NULL,         COUNT(2, 20)},
    {"bank.dip",                         KEY_OPTIONAL,   NULL,         COUNT(0, 8)},
    {"bank.chain",                       KEY_OPTIONAL,   NULL,         FLAG},
    {"bank.automatic",                   KEY_OPTIONAL,   NULL,         FLAG},
    {"bank.protocol",                    KEY_OPTIONAL,   NULL,         WORD},
    {"bank.baud",                        KEY_OPTIONAL,   NULL,         COUNT(9600, 115200)},
    {"bank.button",                      KEY_OPTIONAL,   NULL,         WORD},
    {"can.dbc",                          KEY_OPTIONAL,   NULL,         WORD},
    {"can.bit_rate",                     KEY_OPTIONAL,   NULL,         COUNT(10000, 1000000)},
    {"can.timeout",                      KEY_OPTIONAL,   NULL,         TIME},
    {"inverter.can.bit_rate",            KEY_WITH_GROUP, "500000",     COUNT(10000, 1000000)},
    {"inverter.can.protocol",            KEY_OPTIONAL,   NULL,         COUNT(1, 11)},
    {"inverter.rs485.baud",              KEY_WITH_GROUP, "9600",       COUNT(300, 115200)},
    {"inverter.rs485.protocol",          KEY_OPTIONAL,   NULL,         COUNT(0, 6)},
    {"inverter.rs485.count_bytes",       KEY_OPTIONAL,   NULL,         FLAG},
    {"inverter.charge_voltage",          KEY_OPTIONAL,   NULL,         VOLTS(0, 1e3)},
    {"inverter.discharge_voltage",       KEY_OPTIONAL,   NULL,         VOLTS(0, 1e3)},
    {"inverter.charge_current",          KEY_OPTIONAL,   NULL,         AMPS(0, 5e3)},
    {"inverter.discharge_current",       KEY_OPTIONAL,   NULL,         AMPS(0, 5e3)},
    {"history.records",                  KEY_OPTIONAL,   NULL,         COUNT(0, 1000)},
};

/* Under each of alarm.RULE and protection.RULE. A level takes its rule's own unit. */
#define LEVEL false, {MEASURE_VOLTAGE, 0, 1e5}

static const struct board_key rule_keys[] = {
    {"enabled",    KEY_WITH_GROUP, "on", FLAG},
    {"trip",       KEY_WITH_GROUP, NULL, LEVEL},
    {"release",    KEY_OPTIONAL,   NULL, LEVEL},
    {"delay",      KEY_WITH_GROUP, NULL, TIME},
    {"retry",      KEY_OPTIONAL,   NULL, TIME},
    {"lock_after", KEY_OPTIONAL,   NULL, COUNT(1, 255)},
    {"lock",       KEY_OPTIONAL,   NULL, FLAG},
};
/* clang-format on */

static struct range level_range(enum measure measure)
{
    const double max = measure == MEASURE_CELSIUS ? 200 : measure == MEASURE_PERCENT ? 1 : 1e5;
    return (struct range){measure, measure == MEASURE_CELSIUS ? -60 : 0, max};
}

/* Each next_*_key() gives the key at *place in its own list and moves on, or is false. */

static bool next_circuit_key(size_t *place, struct board_key *key)
{
    if (*place == LENGTH_OF(circuit_keys)) {
        return false;
    }
    *key = circuit_keys[(*place)++];
    return true;
}

static void make_word_key(struct board_key *key, const char *prefix, const char *name)
{
    *key = (struct board_key){"", KEY_OPTIONAL, NULL, WORD};
    stpcpy(stpcpy(key->name, prefix), name);
}

static bool next_sensor_key(size_t *place, struct board_key *key)
{
    if (*place == (size_t)default_sensors.count) {
        return false;
    }
    make_word_key(key, "wiring.ntc.", default_sensors.items[(*place)++].name);
    return true;
}

static bool next_wire_key(size_t *place, struct board_key *key)
{
    struct dongle_wire wire;
    if (!dongle_wire_next(&default_pins, place, &wire)) {
        return false;
    }
    make_word_key(key, "dongle.", wire.name);
    return true;
}

static bool next_afe_pin_key(size_t *place, struct board_key *key)
{
    /* Every walk of the keys comes by here, and the chips' tables do not change. */
    static _Thread_local const char *names[SUGGEST_MAX_CHOICES];
    static _Thread_local size_t count;
    for (const struct afe_pin *pin = count == 0 ? afe_pin_next(NULL) : NULL;
         pin != NULL && count < LENGTH_OF(names); pin = afe_pin_next(pin)) {
        names[count++] = pin->name;
    }
    if (*place == count) {
        return false;
    }
    make_word_key(key, "dongle.afe.", names[(*place)++]);
    return true;
}

static bool next_afe_option_key(size_t *place, struct board_key *key)
{
    const struct afe_option *option = afe_option_of_any_chip(*place);
    if (option == NULL) {
        return false;
    }
    make_word_key(key, AFE_OPTIONS_GROUP ".", option->name);
    key->is_word = !afe_option_range(option, &key->range);
    (*place)++;
    return true;
}

static bool next_function_key(size_t *place, struct board_key *key)
{
    if (*place == LENGTH_OF(function_keys)) {
        return false;
    }
    *key = function_keys[(*place)++];
    return true;
}

static bool next_rule_key(size_t *place, struct board_key *key)
{
    const struct board_key *field = &rule_keys[*place % LENGTH_OF(rule_keys)];
    const size_t group = *place / LENGTH_OF(rule_keys);
    const struct rule *rule = &rules[group / 2];
    if (rule->name == NULL) {
        return false;
    }
    ++*place;
    *key = *field;
    char *end = stpcpy(stpcpy(key->name, rule_levels[group % 2]), ".");
    stpcpy(stpcpy(stpcpy(end, rule->name), "."), field->name);
    if (field->range.measure == MEASURE_VOLTAGE) {
        key->range = level_range(rule->measure);
    }
    return true;
}

/* A cursor holds the number of a list above the place in it. */
#define PLACE_BITS 16

bool board_key_next(size_t *cursor, struct board_key *key)
{
    static bool (*const lists[])(size_t * place, struct board_key * key) = {
        next_circuit_key,    next_sensor_key,   next_wire_key, next_afe_pin_key,
        next_afe_option_key, next_function_key, next_rule_key};
    size_t place = *cursor % ((size_t)1 << PLACE_BITS);
    for (size_t list = *cursor >> PLACE_BITS; list < LENGTH_OF(lists); list++, place = 0) {
        if (lists[list](&place, key)) {
            *cursor = list << PLACE_BITS | place;
            return true;
        }
    }
    return false;
}

bool board_key_find(const char *name, struct board_key *key)
{
    for (size_t cursor = 0; board_key_next(&cursor, key);) {
        if (strcmp(key->name, name) == 0) {
            return true;
        }
    }
    return false;
}

bool name_is_within(const char *name, const char *group)
{
    const size_t len = strlen(group);
    return strncmp(name, group, len) == 0 && (name[len] == '\0' || name[len] == '.');
}

bool board_key_or_group_exists(const char *name)
{
    struct board_key key;
    for (size_t cursor = 0; board_key_next(&cursor, &key);) {
        if (name_is_within(key.name, name)) {
            return true;
        }
    }
    return false;
}

void board_key_report_unknown(const char *prefix, const char *name, const char *what,
                              struct location at, struct error *err)
{
    char wrong[256];
    char candidate[256];
    snprintf(wrong, sizeof wrong, "%s%s", prefix, name);
    struct suggestion suggestion = {.wrong = wrong};
    struct board_key key;
    for (size_t cursor = 0; board_key_next(&cursor, &key);) {
        for (char *end = strchr(key.name, '\0'); end != NULL; end = strrchr(key.name, '.')) {
            *end = '\0';
            snprintf(candidate, sizeof candidate, "%s%s", prefix, key.name);
            if (strcmp(candidate, wrong) != 0) {
                suggest_consider(&suggestion, candidate);
            }
        }
    }
    suggest_report(&suggestion, what, at, err);
}
