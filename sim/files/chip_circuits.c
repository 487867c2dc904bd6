#include "sim/files/chip_circuits.h"

#include <assert.h>
#include <string.h>

#include "packsim.h"

/* NULL if the board lacks the key, or has it from the file that names the chip. */
static struct figure *inherited(struct figures *figures, const char *name)
{
    const char *naming_file = figures_find(figures, "afe")->at.file;
    for (size_t i = 0; i < figures->count; i++) {
        struct figure *figure = &figures->items[i];
        if (strcmp(figure->name, name) == 0 && figure->at.file != naming_file) {
            return figure;
        }
    }
    return NULL;
}

static bool is_free(const struct figures *figures, const char *input)
{
    for (size_t i = 0; i < figures->count; i++) {
        const struct figure *figure = &figures->items[i];
        if (name_is_within(figure->name, "wiring.ntc") && strcmp(figure->word, input) == 0) {
            return false;
        }
    }
    return true;
}

static const char *free_on_chip(const struct figures *figures, struct arena *arena,
                                const struct afe_circuit *circuit)
{
    for (const char *const *name = circuit->ntc_inputs; *name != NULL; name++) {
        const char *input = arena_format(arena, "afe.%s", *name);
        if (is_free(figures, input)) {
            return input;
        }
    }
    return NULL;
}

static const char *free_on_adc(const struct figures *figures, struct arena *arena)
{
    for (unsigned channel = 0; channel < PACKSIM_ADC_CHANNELS; channel++) {
        const char *input = arena_format(arena, "adc.%u", channel);
        if (is_free(figures, input)) {
            return input;
        }
    }
    return NULL;
}

/* The cells' NTCs go on the chip, as do any others that were on the old one. */
static void move_ntc(struct figures *figures, struct arena *arena, int slot,
                     const struct afe_circuit *circuit)
{
    struct figure *figure =
        inherited(figures, arena_format(arena, "wiring.ntc.%s", default_sensors.items[slot].name));
    if (figure == NULL) {
        return;
    }
    const bool was_on_chip = name_is_within(figure->word, "afe");
    const char *on_chip = free_on_chip(figures, arena, circuit);
    const char *on_adc = was_on_chip ? free_on_adc(figures, arena) : figure->word;
    const bool wants_chip = !circuit->prefers_adc &&
                            (was_on_chip || default_sensors.items[slot].place == SENSOR_ON_CELL);
    figure->word = on_adc == NULL || (wants_chip && on_chip != NULL) ? on_chip : on_adc;
    /* The MCU and any chip have more inputs between them than a board has NTCs. */
    assert(figure->word != NULL);
}

void chip_circuit_exchange(struct figures *figures, struct arena *arena,
                           const struct afe_chip *from, const struct afe_chip *to)
{
    const struct afe_circuit *circuit = &to->usual_circuit;
    const char *const outputs[GATE_COUNT] = {
        [GATE_CHARGE] = circuit->charge_gate, [GATE_DISCHARGE] = circuit->discharge_gate};
    if (from->thermistor_names == to->thermistor_names) {
        return;
    }
    for (int gate = 0; gate < GATE_COUNT; gate++) {
        struct figure *figure = inherited(figures, gate_keys[gate]);
        if (figure != NULL && (strstr(figure->word, "afe.") != NULL || !from->drives_fets)) {
            figure->word = outputs[gate] != NULL
                               ? arena_format(arena, "mcu and afe.%s", outputs[gate])
                               : "mcu";
        }
    }
    /* Two chips may have inputs of the same name, which must not look taken. */
    for (int slot = 0; slot < default_sensors.count; slot++) {
        struct figure *figure = inherited(
            figures, arena_format(arena, "wiring.ntc.%s", default_sensors.items[slot].name));
        if (figure != NULL && name_is_within(figure->word, "afe")) {
            figure->word = "afe";
        }
    }
    for (int slot = 0; slot < default_sensors.count; slot++) {
        move_ntc(figures, arena, slot, circuit);
    }
}
