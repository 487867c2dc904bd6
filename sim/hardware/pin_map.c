#include "sim/hardware/pin_map.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define GPIOS 64

struct pin_kind {
    char name[PIN_MAP_MAX_NAME];
    enum link_role role;
    int index;         /* -1 if the board's chip has no such pin */
    char fallback[32]; /* empty for none */
    bool is_needed;    /* by every case */
};

static struct pin_kind board_kind(const struct dongle_wire *wire, const struct board *board)
{
    struct pin_kind kind = {.role = wire->role, .index = wire->index};
    snprintf(kind.name, sizeof kind.name, "%s", wire->name);
    snprintf(kind.fallback, sizeof kind.fallback, "%s",
             wire->default_gpio != NULL ? wire->default_gpio : "");
    if (wire->role <= LINK_PIN_I2C_SCL) {
        kind.is_needed = (wire->role >= LINK_PIN_I2C_SDA) == (board->afe->bus == AFE_BUS_I2C);
        kind.index = kind.is_needed ? 0 : -1;
    } else if (wire->pin != NULL) {
        kind.is_needed =
            pin_is_main_gate(wire->pin) && !wiring_bypasses_mcu(&board->wiring, wire->pin);
    }
    return kind;
}

/* A file may name the pins of any chip, to serve with --afe. */
static struct pin_kind afe_kind(const struct afe_pin *of_any_chip, const struct afe_chip *chip)
{
    static const enum link_role roles[] = {[AFE_PIN_ALERT] = LINK_PIN_AFE_ALERT,
                                           [AFE_PIN_RESET] = LINK_PIN_AFE_RESET,
                                           [AFE_PIN_OUTPUT] = LINK_PIN_AFE_OUTPUT,
                                           [AFE_PIN_INPUT] = LINK_PIN_AFE_INPUT};
    const struct afe_pin *own = afe_pin_named(chip, of_any_chip->name);
    const struct afe_pin *pin = own != NULL ? own : of_any_chip;
    const bool any_chip_takes_it = pin->kind == AFE_PIN_ALERT || pin->kind == AFE_PIN_RESET;
    struct pin_kind kind = {.role = roles[pin->kind],
                            .index = own != NULL || any_chip_takes_it ? pin->index : -1};
    snprintf(kind.name, sizeof kind.name, "afe.%s", pin->name);
    if (own != NULL && own->default_gpio != AFE_NO_GPIO) {
        snprintf(kind.fallback, sizeof kind.fallback, "GP%d%s%s", own->default_gpio,
                 own->active_low ? " active-low" : "", own->open_drain ? " open-drain" : "");
    }
    return kind;
}

struct pin_kinds {
    size_t count;
    struct pin_kind items[2 * GPIOS];
};

static void list_kinds(struct pin_kinds *kinds, const struct board *board)
{
    const struct afe_chip *chip = board->afe;
    struct dongle_wire wire;
    kinds->count = 0;
    for (size_t cursor = 0; dongle_wire_next(&board->pins, &cursor, &wire);) {
        assert(kinds->count < LENGTH_OF(kinds->items));
        kinds->items[kinds->count++] = board_kind(&wire, board);
    }
    for (const struct afe_pin *pin = afe_pin_next(NULL); pin != NULL; pin = afe_pin_next(pin)) {
        assert(kinds->count < LENGTH_OF(kinds->items));
        kinds->items[kinds->count++] = afe_kind(pin, chip);
    }
}

const struct link_pin *pin_map_find(const struct pin_map *map, const char *name)
{
    for (size_t i = 0; i < map->count; i++) {
        if (strcmp(map->names[i], name) == 0) {
            return &map->pins[i];
        }
    }
    return NULL;
}

static bool take_word(const char **text, const char *word)
{
    const char *start = *text + strspn(*text, " ");
    const bool found = start > *text && strncmp(start, word, strlen(word)) == 0;
    *text = found ? start + strlen(word) : *text;
    return found;
}

static bool parse(const char *text, struct link_pin *pin)
{
    if (strncmp(text, "GP", 2) != 0 || strspn(text + 2, "0123456789") == 0) {
        return false;
    }
    char *end = NULL;
    const unsigned long gpio = strtoul(text + 2, &end, 10);
    const char *rest = end;
    pin->gpio = (uint8_t)gpio;
    const char *before = NULL;
    do {
        before = rest;
        if (pin->role >= LINK_PIN_INPUT && take_word(&rest, "active-low")) {
            pin->flags |= LINK_ACTIVE_LOW;
        }
        if (pin->role >= LINK_PIN_OUTPUT && take_word(&rest, "open-drain")) {
            pin->flags |= LINK_OPEN_DRAIN;
        }
    } while (before != rest);
    return gpio < GPIOS && *rest == '\0';
}

/* NULL while the GPIO is free. */
static const char *owner_of(const struct pin_map *map, uint8_t gpio)
{
    for (size_t i = 0; i < map->count; i++) {
        if (map->pins[i].gpio == gpio) {
            return map->names[i];
        }
    }
    return NULL;
}

static void add(struct pin_map *map, const struct pin_kind *kind, struct link_pin pin)
{
    assert(map->count < LINK_MAX_PINS);
    memcpy(map->names[map->count], kind->name, sizeof kind->name);
    map->pins[map->count++] = pin;
}

static const struct figure *figure_of(const struct board *board, const struct pin_kind *kind)
{
    char key[SUGGEST_MAX_NAME];
    snprintf(key, sizeof key, "dongle.%.*s", PIN_MAP_MAX_NAME, kind->name);
    return figures_find(&board->figures, key);
}

static bool add_written(struct pin_map *map, const struct board *board, const struct pin_kind *kind,
                        struct error *err)
{
    const struct figure *figure = figure_of(board, kind);
    const int index = kind->index;
    struct link_pin pin = {.role = (uint8_t)kind->role, .index = (uint8_t)index};
    if (figure == NULL || strcmp(figure->word, "none") == 0 ||
        pin_map_find(map, kind->name) != NULL) {
        return true;
    }
    if (!parse(figure->word, &pin)) {
        return fail_at(err, figure->at,
                       "%s takes \"none\" or a pin such as \"GP6\"%s, not \"%.60s\"", figure->name,
                       kind->role >= LINK_PIN_OUTPUT  ? " or \"GP6 active-low open-drain\""
                       : kind->role >= LINK_PIN_INPUT ? " or \"GP6 active-low\""
                                                      : "",
                       figure->word);
    }
    if (index >= 0 && owner_of(map, pin.gpio) != NULL) {
        return fail_at(err, figure->at, "GP%u already carries %s; give %s another pin", pin.gpio,
                       owner_of(map, pin.gpio), kind->name);
    }
    if (index >= 0) {
        add(map, kind, pin);
    }
    return true;
}

/* A default gives way to a signal that the file has put on its GPIO. */
static void add_default(struct pin_map *map, const struct board *board, const struct pin_kind *kind)
{
    const int index = kind->index;
    struct link_pin pin = {.role = (uint8_t)kind->role, .index = (uint8_t)index};
    const bool applies = index >= 0 && figure_of(board, kind) == NULL;
    if (applies && parse(kind->fallback, &pin) && owner_of(map, pin.gpio) == NULL) {
        add(map, kind, pin);
    }
}

static bool is_needed(const struct pin_map *map, const struct pin_kind *kind)
{
    return kind->is_needed ||
           (strcmp(kind->name, "reset") == 0 && pin_map_find(map, "power") == NULL);
}

bool pin_map_read(struct pin_map *map, const struct board *board, struct error *err)
{
    struct pin_kinds kinds;
    list_kinds(&kinds, board);
    const struct pin_kind *const end = kinds.items + kinds.count;
    *map = (struct pin_map){0};
    for (const struct pin_kind *kind = kinds.items; kind < end; kind++) {
        if (!add_written(map, board, kind, err)) {
            return false;
        }
    }
    for (const struct pin_kind *kind = kinds.items; kind < end; kind++) {
        add_default(map, board, kind);
    }
    for (const struct pin_kind *kind = kinds.items; kind < end; kind++) {
        const struct figure *figure = figure_of(board, kind);
        if (is_needed(map, kind) && pin_map_find(map, kind->name) == NULL) {
            return fail_at(err, figure != NULL ? figure->at : board->at,
                           "no case can run without %s; give it a free pin under \"dongle\"",
                           kind->name);
        }
    }
    return true;
}
