#include "sim/files/wiring.h"

#include <string.h>

#include "packsim.h"

const char *const gate_keys[GATE_COUNT] = {"wiring.fet.charge", "wiring.fet.discharge",
                                           "wiring.fet.precharge"};
const enum pin_role gate_roles[GATE_COUNT] = {PIN_CHARGE_GATE, PIN_DISCHARGE_GATE,
                                              PIN_PRECHARGE_GATE};

#define MAX_PINS 48

struct pin_names {
    const char *names[MAX_PINS + 1];
    int count;
};

static struct pin_names afe_pins(const char *const *names, struct arena *arena)
{
    struct pin_names pins = {0};
    for (; names[pins.count] != NULL; pins.count++) {
        pins.names[pins.count] = arena_format(arena, "afe.%s", names[pins.count]);
    }
    return pins;
}

static struct pin_names afe_outputs(const struct afe_chip *chip, struct arena *arena)
{
    struct pin_names pins = {0};
    for (const struct afe_pin *pin = NULL;
         (pin = afe_pin_at(chip, AFE_PIN_OUTPUT, (unsigned)pins.count)) != NULL; pins.count++) {
        pins.names[pins.count] = arena_format(arena, "afe.%s", pin->name);
    }
    return pins;
}

static bool add_driver(struct gate_wiring *gate, const char *term, const struct pin_names *pins,
                       struct location at, struct error *err)
{
    const bool inverted = strncmp(term, "not ", 4) == 0;
    const int pin = choose(inverted ? term + 4 : term, "gate driver", pins->names, at, err);
    if (pin < 0) {
        return false;
    }
    if (pin == pins->count) {
        gate->needs_mcu = true;
        return !inverted || fail_at(err, at, "the MCU's pins carry logical states; write \"mcu\"");
    }
    *(inverted ? &gate->afe_low : &gate->afe_high) |= 1U << pin;
    return true;
}

static bool read_gate(struct gate_wiring *gate, const struct figure *figure,
                      const struct afe_chip *chip, struct arena *arena, struct error *err)
{
    *gate = (struct gate_wiring){.needs_mcu = figure == NULL};
    if (figure == NULL) {
        return true;
    }
    struct pin_names pins = afe_outputs(chip, arena);
    pins.names[pins.count] = "mcu";
    const char *term = figure->word;
    for (const char *end = NULL; (end = strstr(term, " and ")) != NULL; term = end + 5) {
        if (!add_driver(gate, arena_strndup(arena, term, (size_t)(end - term)), &pins, figure->at,
                        err)) {
            return false;
        }
    }
    return add_driver(gate, term, &pins, figure->at, err);
}

bool wiring_read_sensors(struct sensor_table *table, const struct figures *figures,
                         const struct afe_chip *chip, struct arena *arena, struct error *err)
{
    struct pin_names pins = afe_pins(chip->thermistor_names, arena);
    for (int i = 0; i < (int)PACKSIM_ADC_CHANNELS; i++) {
        pins.names[pins.count + i] = arena_format(arena, "adc.%d", i);
    }
    const struct figure *count = figures_find(figures, "ntc.count");
    const int n_cells = (int)figures_value(figures, "cells");
    struct board_sensor *sensors =
        arena_alloc(arena, (size_t)default_sensors.count * sizeof *sensors);
    uint64_t taken = 0;
    *table = (struct sensor_table){sensors, default_sensors.count};
    for (int slot = 0; slot < table->count; slot++) {
        struct board_sensor *sensor = &sensors[slot];
        *sensor = default_sensors.items[slot];
        const struct figure *figure =
            figures_find(figures, arena_format(arena, "wiring.ntc.%s", sensor->name));
        const bool counted = slot < count->value;
        if (counted && figure == NULL) {
            return fail_at(err, count->at, "NTC %d is not wired; add \"ntc.%d\" under \"wiring\"",
                           slot + 1, slot + 1);
        }
        if (figure == NULL || (sensor->place == SENSOR_ON_CELL && !counted)) {
            continue;
        }
        const int pin = choose(figure->word, "thermistor input", pins.names, figure->at, err);
        if (pin < 0) {
            return false;
        }
        if ((taken >> pin & 1) != 0) {
            return fail_at(err, figure->at, "%s already has a thermistor; use another input",
                           figure->word);
        }
        taken |= UINT64_C(1) << pin;
        sensor->reader = pin < pins.count ? NTC_ON_AFE : NTC_ON_ADC;
        sensor->channel = pin < pins.count ? pin : pin - pins.count;
        /* Those on the cells are spread evenly along the pack. */
        sensor->cell = counted ? (2 * slot + 1) * n_cells / (2 * (int)count->value) : 0;
    }
    return true;
}

bool wiring_read(struct wiring *wiring, const struct figures *figures, const struct afe_chip *chip,
                 struct arena *arena, struct error *err)
{
    *wiring = (struct wiring){0};
    for (int gate = 0; gate < GATE_COUNT; gate++) {
        if (!read_gate(&wiring->gates[gate], figures_find(figures, gate_keys[gate]), chip, arena,
                       err)) {
            return false;
        }
    }
    return true;
}

bool wiring_bypasses_mcu(const struct wiring *wiring, const struct board_pin *pin)
{
    for (int gate = 0; gate < GATE_COUNT; gate++) {
        if (gate_roles[gate] == pin->role) {
            return !wiring->gates[gate].needs_mcu;
        }
    }
    return false;
}
