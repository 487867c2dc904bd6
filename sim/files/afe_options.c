#include "sim/files/afe_options.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#include "models/afe/layout.h"
#include "sim/files/afe_option_lists.h"
#include "sim/files/board_keys.h"

#define MAX_NAMES 512

/* The kinds that are quantities, and the size of the emulator's unit for each. */
static const struct {
    enum measure measure;
    double unit;
} quantities[] = {
    [AFE_OPTION_SWITCH] = {MEASURE_SWITCH, 1},
    [AFE_OPTION_COUNT] = {MEASURE_COUNT, 1},
    [AFE_OPTION_TIME_NS] = {MEASURE_TIME, 1e-9},
    [AFE_OPTION_VOLTAGE_UV] = {MEASURE_VOLTAGE, 1e-6},
    [AFE_OPTION_CAPACITANCE_NF] = {MEASURE_CAPACITANCE, 1e-9},
    [AFE_OPTION_CHIPS] = {MEASURE_COUNT, 1},
    [AFE_OPTION_IMAGE] = {0},
};

const struct afe_option *afe_option_of_any_chip(size_t place)
{
    /* Every walk of the board keys comes by here, and the chips' tables do not change. */
    static _Thread_local const struct afe_option *rows[MAX_NAMES];
    static _Thread_local size_t count;
    for (const struct afe_chip *chip = count == 0 ? afe_next(NULL) : NULL; chip != NULL;
         chip = afe_next(chip)) {
        for (const struct afe_option *row = chip->options; row != NULL && row->name != NULL;
             row++) {
            size_t same = 0;
            while (same < count && strcmp(rows[same]->name, row->name) != 0) {
                same++;
            }
            if (same == count) {
                assert(count < MAX_NAMES);
                rows[count++] = row;
            }
        }
    }
    return place < count ? rows[place] : NULL;
}

bool afe_option_range(const struct afe_option *option, struct range *range)
{
    const double unit = quantities[option->kind].unit;
    *range =
        (struct range){quantities[option->kind].measure, option->min * unit, option->max * unit};
    return unit > 0;
}

static const char *value_text(const struct afe_option *option, uint32_t value, struct arena *arena)
{
    if (option->kind == AFE_OPTION_CHOICE) {
        return option->choices[value];
    }
    const struct dimension dimension = dimension_of(quantities[option->kind].measure);
    return arena_format(arena, "%s",
                        quantity_format(value * quantities[option->kind].unit, dimension).text);
}

const char *afe_option_values_text(const struct afe_option *option, struct arena *arena)
{
    if (option->kind == AFE_OPTION_INPUTS) {
        return "a list such as \"1-3, 6\"";
    }
    if (option->kind == AFE_OPTION_IMAGE) {
        return arena_format(arena, "\"ADDRESS: BYTES, ...\" in hexadecimal, 0x%02X to 0x%02X",
                            option->min, option->max);
    }
    const char *text = value_text(option, option->min, arena);
    if (option->kind != AFE_OPTION_CHOICE && option->kind != AFE_OPTION_SWITCH) {
        return arena_format(arena, "%s to %s", text, value_text(option, option->max, arena));
    }
    for (uint32_t value = option->min + 1; value <= option->max; value++) {
        text = arena_format(arena, "%s%s%s", text, value < option->max ? ", " : " or ",
                            value_text(option, value, arena));
    }
    return text;
}

const char *afe_option_default_text(const struct afe_option *option, struct arena *arena)
{
    return option->fallback_text != NULL ? option->fallback_text
                                         : value_text(option, option->fallback, arena);
}

/* NULL for a figure that is no option. */
static const char *option_name(const struct figure *figure)
{
    return name_is_within(figure->name, AFE_OPTIONS_GROUP) ? figure->name + sizeof AFE_OPTIONS_GROUP
                                                           : NULL;
}

static bool is_layout(const struct afe_option *option)
{
    return option->kind == AFE_OPTION_CHIPS || option->kind == AFE_OPTION_INPUTS;
}

/* NULL unless the figure is an option of this chip from another file than that of the key. */
static const struct afe_option *inherited(const struct figures *figures, size_t place,
                                          const struct afe_chip *chip, const char *key)
{
    const struct figure *figure = &figures->items[place];
    return option_name(figure) != NULL && figure->at.file != figures_find(figures, key)->at.file
               ? afe_option_named(chip, option_name(figure))
               : NULL;
}

static void remove_at(struct figures *figures, size_t place)
{
    figures->count--;
    memmove(&figures->items[place], &figures->items[place + 1],
            (figures->count - place) * sizeof figures->items[0]);
}

static bool holds_for(const struct afe_option *option, const struct afe_chip *from,
                      const struct afe_chip *to)
{
    return from->options == to->options && !option->picks_variant &&
           (!is_layout(option) || afe_inputs_per_chip(from) == afe_inputs_per_chip(to));
}

void afe_options_exchange(struct figures *figures, const struct afe_chip *from,
                          const struct afe_chip *to)
{
    for (size_t place = figures->count; from != to && place-- > 0;) {
        const struct afe_option *option = inherited(figures, place, from, "afe");
        if (option != NULL && !holds_for(option, from, to)) {
            remove_at(figures, place);
        }
    }
}

void afe_options_drop_layout(struct figures *figures, const struct afe_chip *chip)
{
    for (size_t place = figures->count; place-- > 0;) {
        const struct afe_option *option = inherited(figures, place, chip, "cells");
        if (option != NULL && is_layout(option)) {
            remove_at(figures, place);
        }
    }
}

static bool read_option(struct afe_options *options, const struct afe_chip *chip,
                        const struct figure *figure, unsigned n_cells, struct arena *arena,
                        struct error *err)
{
    const struct afe_option *option = afe_option_named(chip, option_name(figure));
    if (option == NULL) {
        return fail_at(err, figure->at,
                       "a %s has no option \"%s\"; \"packsim list afes\" shows those of each chip",
                       chip->name, option_name(figure));
    }
    if (option->kind == AFE_OPTION_INPUTS) {
        return afe_inputs_parse(options, chip, option, figure, n_cells, err);
    }
    if (option->kind == AFE_OPTION_IMAGE) {
        return afe_image_parse(options, chip, option, figure, err);
    }
    const double value = option->kind == AFE_OPTION_CHOICE
                             ? choose(figure->word, option->name, option->choices, figure->at, err)
                             : round(figure->value / quantities[option->kind].unit);
    return value >= 0 && (afe_options_set(options, chip, option, 0, (uint32_t)value) ||
                          fail_at(err, figure->at, "%s of a %s takes %s", figure->name, chip->name,
                                  afe_option_values_text(option, arena)));
}

static const struct figure *figure_of_kind(const struct figures *figures,
                                           const struct afe_chip *chip, enum afe_option_kind kind,
                                           struct arena *arena)
{
    const struct afe_option *option = afe_option_of_kind(chip, kind);
    return option != NULL
               ? figures_find(figures, arena_format(arena, AFE_OPTIONS_GROUP ".%s", option->name))
               : NULL;
}

static bool check_layout(const struct afe_options *options, const struct figures *figures,
                         const struct afe_chip *chip, struct arena *arena, struct error *err)
{
    const unsigned n_cells = (unsigned)figures_value(figures, "cells");
    const struct figure *inputs = figure_of_kind(figures, chip, AFE_OPTION_INPUTS, arena);
    const struct figure *chips = figure_of_kind(figures, chip, AFE_OPTION_CHIPS, arena);
    const struct figure *blamed = inputs != NULL ? inputs : chips;
    if (blamed == NULL) {
        return true;
    }
    unsigned n_inputs = 0;
    unsigned n_lists = 0;
    for (; n_lists < AFE_MAX_CHIPS && options->inputs[n_lists] != 0; n_lists++) {
        n_inputs += afe_count_inputs(options->inputs[n_lists]);
    }
    struct afe_layout layout;
    switch (afe_lay_out(&layout, chip, n_cells, options)) {
    case AFE_LAYOUT_FITS:
        return true;
    case AFE_LAYOUT_OTHER_CELL_COUNT:
        return fail_at(err, blamed->at, "%s names %u inputs, and the pack has %u cells%s",
                       blamed->name, n_inputs, n_cells,
                       chip->cells_per_chip > 0 ? "; give a list for each chip, with \";\" between"
                                                : "");
    case AFE_LAYOUT_OTHER_CHIP_COUNT:
        return fail_at(err, blamed->at, "%s puts the cells on %u chips, and the board has %g",
                       blamed->name, n_lists, chips != NULL ? chips->value : 1);
    case AFE_LAYOUT_TOO_FEW_CHIPS:
        return fail_at(err, blamed->at, "%u cells need at least %u %s, which has %u inputs",
                       n_cells, layout.n_chips, chip->name, afe_inputs_per_chip(chip));
    default:
        return fail_at(err, blamed->at,
                       "%s leaves a %s with fewer than the %u cells that it needs for its supply",
                       blamed->name, chip->name, chip->min_cells);
    }
}

bool afe_options_read(struct afe_options *options, const struct figures *figures,
                      const struct afe_chip *chip, struct arena *arena, struct error *err)
{
    const unsigned n_cells = (unsigned)figures_value(figures, "cells");
    *options = (struct afe_options){0};
    for (size_t i = 0; i < figures->count; i++) {
        const struct figure *figure = &figures->items[i];
        if (option_name(figure) != NULL &&
            !read_option(options, chip, figure, n_cells, arena, err)) {
            return false;
        }
    }
    return check_layout(options, figures, chip, arena, err);
}
