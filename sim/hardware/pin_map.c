#include "sim/hardware/pin_map.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "packsim.h"

#define GPIOS 64

struct pin_kind {
    char name[PIN_MAP_MAX_NAME];
    enum link_role role;
    int index;         /* -1 if the board's chip has no such pin */
    char fallback[32]; /* empty for none */
};

#define INPUT(pin)    LINK_PIN_INPUT, PACKSIM_PIN_##pin
#define OUTPUT(index) LINK_PIN_OUTPUT, index
#define PULLS_LOW     " active-low open-drain"

/* clang-format off */
static const struct pin_kind board_kinds[] = {
    {"spi.mosi",       LINK_PIN_SPI_MOSI, 0,     "GP16"},
    {"spi.cs",         LINK_PIN_SPI_CS, 0,       "GP17"},
    {"spi.sck",        LINK_PIN_SPI_SCK, 0,      "GP18"},
    {"spi.miso",       LINK_PIN_SPI_MISO, 0,     "GP19"},
    {"i2c.sda",        LINK_PIN_I2C_SDA, 0,      "GP4"},
    {"i2c.scl",        LINK_PIN_I2C_SCL, 0,      "GP5"},
    {"reset",          OUTPUT(LINK_OUT_RESET),   "GP2" PULLS_LOW},
    {"power",          OUTPUT(PIN_OUTPUT_POWER), ""},
    {"pin.switch",     OUTPUT(LINK_OUT_SWITCH),  "GP0"},
    {"pin.charger",    OUTPUT(LINK_OUT_CHARGER), "GP1"},
    {"pin.button",     OUTPUT(LINK_OUT_BUTTON),  "GP3"},
    {"pin.aerosol",    OUTPUT(LINK_OUT_AEROSOL), ""},
    {"fet.charge",     INPUT(CHARGE),            "GP6"},
    {"fet.discharge",  INPUT(DISCHARGE),         "GP7"},
    {"fet.precharge",  INPUT(PRECHARGE),         "GP8"},
    {"fet.limiter",    INPUT(LIMITER),           "GP9"},
    {"pin.heater",     INPUT(HEATER),            "GP21"},
    {"pin.trip",       INPUT(TRIP),              "GP22"},
    {"pin.balancer",   INPUT(ACTIVE_BALANCER),   "GP26"},
    {"led.run",        INPUT(LED_RUN),           "GP27"},
    {"led.alarm",      INPUT(LED_ALARM),         "GP28"},
    {"led.soc1",       INPUT(LED_SOC1),          ""},
    {"led.soc2",       INPUT(LED_SOC2),          ""},
    {"led.soc3",       INPUT(LED_SOC3),          ""},
    {"led.soc4",       INPUT(LED_SOC4),          ""},
    {"pin.buzzer",     INPUT(BUZZER),            ""},
    {"pin.dry1",       INPUT(DRY1),              ""},
    {"pin.dry2",       INPUT(DRY2),              ""},
    {"asleep",         LINK_PIN_INPUT, PIN_INPUT_ASLEEP, ""},
    {"comparator",     LINK_PIN_COMPARATOR, 0,   ""},
};
/* clang-format on */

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

static void list_kinds(struct pin_kinds *kinds, const struct afe_chip *chip)
{
    for (kinds->count = 0; kinds->count < LENGTH_OF(board_kinds); kinds->count++) {
        struct pin_kind *kind = &kinds->items[kinds->count];
        *kind = board_kinds[kinds->count];
        if (kind->role <= LINK_PIN_I2C_SCL &&
            (kind->role >= LINK_PIN_I2C_SDA) != (chip->bus == AFE_BUS_I2C)) {
            kind->index = -1;
        }
    }
    for (const struct afe_pin *pin = afe_pin_next(NULL); pin != NULL; pin = afe_pin_next(pin)) {
        assert(kinds->count < LENGTH_OF(kinds->items));
        kinds->items[kinds->count++] = afe_kind(pin, chip);
    }
}

bool pin_map_knows(const char *name)
{
    struct pin_kinds kinds;
    list_kinds(&kinds, afe_next(NULL));
    for (size_t i = 0; i < kinds.count; i++) {
        if (strcmp(kinds.items[i].name, name) == 0) {
            return true;
        }
    }
    return false;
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
                       kind->role >= LINK_PIN_OUTPUT  ? " or \"GP6" PULLS_LOW "\""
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

static bool is_needed(const struct pin_map *map, const struct board *board,
                      const struct pin_kind *kind)
{
    if (kind->role <= LINK_PIN_I2C_SCL) {
        return kind->index >= 0;
    }
    if (kind->role == LINK_PIN_INPUT && kind->index <= PACKSIM_PIN_DISCHARGE) {
        return board->wiring.gates[kind->index].needs_mcu;
    }
    return strcmp(kind->name, "reset") == 0 && pin_map_find(map, "power") == NULL;
}

bool pin_map_read(struct pin_map *map, const struct board *board, struct error *err)
{
    struct pin_kinds kinds;
    list_kinds(&kinds, board->afe);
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
        if (is_needed(map, board, kind) && pin_map_find(map, kind->name) == NULL) {
            return fail_at(err, figure != NULL ? figure->at : board->at,
                           "no case can run without %s; give it a free pin under \"dongle\"",
                           kind->name);
        }
    }
    return true;
}
