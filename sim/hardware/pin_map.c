#include "sim/hardware/pin_map.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "packsim.h"

#define GPIOS 64

struct pin_kind {
    const char *name;
    enum link_role role;
    int index;            /* the chip's own pins are found by name instead */
    const char *fallback; /* NULL for none */
    const char *family;   /* if it is the default for these chips alone */
};

#define INPUT(pin)    LINK_PIN_INPUT, PACKSIM_PIN_##pin
#define OUTPUT(index) LINK_PIN_OUTPUT, index
#define PULLS_LOW     " active-low open-drain"

/* clang-format off */
static const struct pin_kind kinds[] = {
    {"spi.mosi",       LINK_PIN_SPI_MOSI, 0,     "GP16", NULL},
    {"spi.cs",         LINK_PIN_SPI_CS, 0,       "GP17", NULL},
    {"spi.sck",        LINK_PIN_SPI_SCK, 0,      "GP18", NULL},
    {"spi.miso",       LINK_PIN_SPI_MISO, 0,     "GP19", NULL},
    {"i2c.sda",        LINK_PIN_I2C_SDA, 0,      "GP4", NULL},
    {"i2c.scl",        LINK_PIN_I2C_SCL, 0,      "GP5", NULL},
    {"reset",          OUTPUT(LINK_OUT_RESET),   "GP2" PULLS_LOW, NULL},
    {"power",          OUTPUT(PIN_OUTPUT_POWER), NULL, NULL},
    {"pin.switch",     OUTPUT(LINK_OUT_SWITCH),  "GP0", NULL},
    {"pin.charger",    OUTPUT(LINK_OUT_CHARGER), "GP1", NULL},
    {"pin.button",     OUTPUT(LINK_OUT_BUTTON),  "GP3", NULL},
    {"pin.aerosol",    OUTPUT(LINK_OUT_AEROSOL), NULL, NULL},
    {"fet.charge",     INPUT(CHARGE),            "GP6", NULL},
    {"fet.discharge",  INPUT(DISCHARGE),         "GP7", NULL},
    {"fet.precharge",  INPUT(PRECHARGE),         "GP8", NULL},
    {"fet.limiter",    INPUT(LIMITER),           "GP9", NULL},
    {"pin.heater",     INPUT(HEATER),            "GP21", NULL},
    {"pin.trip",       INPUT(TRIP),              "GP22", NULL},
    {"pin.balancer",   INPUT(ACTIVE_BALANCER),   "GP26", NULL},
    {"led.run",        INPUT(LED_RUN),           "GP27", NULL},
    {"led.alarm",      INPUT(LED_ALARM),         "GP28", NULL},
    {"led.soc1",       INPUT(LED_SOC1),          NULL, NULL},
    {"led.soc2",       INPUT(LED_SOC2),          NULL, NULL},
    {"led.soc3",       INPUT(LED_SOC3),          NULL, NULL},
    {"led.soc4",       INPUT(LED_SOC4),          NULL, NULL},
    {"pin.buzzer",     INPUT(BUZZER),            NULL, NULL},
    {"pin.dry1",       INPUT(DRY1),              NULL, NULL},
    {"pin.dry2",       INPUT(DRY2),              NULL, NULL},
    {"asleep",         LINK_PIN_INPUT, PIN_INPUT_ASLEEP, NULL, NULL},
    {"comparator",     LINK_PIN_COMPARATOR, 0,   NULL, NULL},
    {"afe.alert",      LINK_PIN_AFE_ALERT, 0,    "GP10", "bq76952"},
    {"afe.alert",      LINK_PIN_AFE_ALERT, 0,    "GP10" PULLS_LOW, "sh367309"},
    {"afe.reset",      LINK_PIN_AFE_RESET, 0,    "GP13", "bq76952"},
    {"afe.reset",      LINK_PIN_AFE_RESET, 0,    "GP13 active-low", "sh367309"},
    {"afe.ddsg",       LINK_PIN_AFE_OUTPUT, 0,   "GP11", NULL},
    {"afe.dchg",       LINK_PIN_AFE_OUTPUT, 0,   "GP12", NULL},
    {"afe.dsg",        LINK_PIN_AFE_OUTPUT, 0,   "GP11", "sh367309"},
    {"afe.chg",        LINK_PIN_AFE_OUTPUT, 0,   "GP12", "sh367309"},
    {"afe.pchg",       LINK_PIN_AFE_OUTPUT, 0,   NULL, NULL},
    {"afe.pdsg",       LINK_PIN_AFE_OUTPUT, 0,   NULL, NULL},
    {"afe.pf",         LINK_PIN_AFE_OUTPUT, 0,   NULL, NULL},
    {"afe.ctl",        LINK_PIN_AFE_INPUT, 0,    "GP14 active-low", NULL},
    {"afe.vpro",       LINK_PIN_AFE_INPUT, 0,    "GP20", NULL},
    {"afe.dten",       LINK_PIN_AFE_INPUT, 0,    "GP13", NULL},
};
/* clang-format on */
_Static_assert(LENGTH_OF(kinds) <= LINK_MAX_PINS, "a map may have them all");

bool pin_map_knows(const char *name)
{
    for (size_t i = 0; i < LENGTH_OF(kinds); i++) {
        if (strcmp(kinds[i].name, name) == 0) {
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

/* -1 if this chip has no such pin. A file may name one all the same, to serve with --afe. */
static int index_on(const struct pin_kind *kind, const struct afe_chip *chip)
{
    if (kind->role <= LINK_PIN_I2C_SCL) {
        return (kind->role >= LINK_PIN_I2C_SDA) == (chip->bus == AFE_BUS_I2C) ? 0 : -1;
    }
    if (kind->role != LINK_PIN_AFE_INPUT && kind->role != LINK_PIN_AFE_OUTPUT) {
        return kind->index;
    }
    const char *const *names =
        kind->role == LINK_PIN_AFE_INPUT ? chip->input_names : chip->output_names;
    for (int i = 0; names != NULL && names[i] != NULL; i++) {
        if (strcmp(names[i], strchr(kind->name, '.') + 1) == 0) {
            return i;
        }
    }
    return -1;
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
    map->names[map->count] = kind->name;
    map->pins[map->count++] = pin;
}

static const struct figure *figure_of(const struct board *board, const struct pin_kind *kind)
{
    char key[SUGGEST_MAX_NAME];
    snprintf(key, sizeof key, "dongle.%s", kind->name);
    return figures_find(&board->figures, key);
}

static bool add_written(struct pin_map *map, const struct board *board, const struct pin_kind *kind,
                        struct error *err)
{
    const struct figure *figure = figure_of(board, kind);
    const int index = index_on(kind, board->afe);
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
    const int index = index_on(kind, board->afe);
    struct link_pin pin = {.role = (uint8_t)kind->role, .index = (uint8_t)index};
    const bool applies = kind->fallback != NULL && index >= 0 && figure_of(board, kind) == NULL &&
                         (kind->family == NULL ||
                          strncmp(board->afe->name, kind->family, strlen(kind->family)) == 0);
    if (applies && parse(kind->fallback, &pin) && owner_of(map, pin.gpio) == NULL) {
        add(map, kind, pin);
    }
}

static bool is_needed(const struct pin_map *map, const struct board *board,
                      const struct pin_kind *kind)
{
    if (kind->role <= LINK_PIN_I2C_SCL) {
        return index_on(kind, board->afe) >= 0;
    }
    if (kind->role == LINK_PIN_INPUT && kind->index <= PACKSIM_PIN_DISCHARGE) {
        return board->wiring.gates[kind->index].needs_mcu;
    }
    return strcmp(kind->name, "reset") == 0 && pin_map_find(map, "power") == NULL;
}

bool pin_map_read(struct pin_map *map, const struct board *board, struct error *err)
{
    const struct pin_kind *const end = kinds + LENGTH_OF(kinds);
    *map = (struct pin_map){0};
    for (const struct pin_kind *kind = kinds; kind < end; kind++) {
        if (!add_written(map, board, kind, err)) {
            return false;
        }
    }
    for (const struct pin_kind *kind = kinds; kind < end; kind++) {
        add_default(map, board, kind);
    }
    for (const struct pin_kind *kind = kinds; kind < end; kind++) {
        const struct figure *figure = figure_of(board, kind);
        if (is_needed(map, board, kind) && pin_map_find(map, kind->name) == NULL) {
            return fail_at(err, figure != NULL ? figure->at : board->at,
                           "no case can run without %s; give it a free pin under \"dongle\"",
                           kind->name);
        }
    }
    return true;
}
