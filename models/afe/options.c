/* Sets and applies options by the chips' own tables. */
#include <string.h>

#include "models/afe/afe.h"
#include "models/afe/integer.h"

const struct afe_option *afe_option_named(const struct afe_chip *chip, const char *name)
{
    for (const struct afe_option *row = chip->options; row != NULL && row->name != NULL; row++) {
        if (strcmp(row->name, name) == 0) {
            return row;
        }
    }
    return NULL;
}

const struct afe_option *afe_option_of_kind(const struct afe_chip *chip, enum afe_option_kind kind)
{
    for (const struct afe_option *row = chip->options; row != NULL && row->name != NULL; row++) {
        if (row->kind == kind) {
            return row;
        }
    }
    return NULL;
}

static bool has_index(const struct afe_option *option, uint32_t index)
{
    if (option->kind == AFE_OPTION_IMAGE) {
        return index >= option->min && index <= option->max;
    }
    return index < (option->kind == AFE_OPTION_INPUTS ? AFE_MAX_CHIPS : 1);
}

static bool takes(const struct afe_chip *chip, const struct afe_option *option, uint32_t value)
{
    switch (option->kind) {
    case AFE_OPTION_IMAGE:
        return value <= UINT8_MAX;
    case AFE_OPTION_INPUTS:
        return value != 0 && (uint64_t)value >> afe_inputs_per_chip(chip) == 0;
    default:
        return value >= option->min && value <= option->max;
    }
}

static bool has_bit(const uint32_t *words, uint32_t bit)
{
    return (words[bit / 32] >> (bit % 32) & 1) != 0;
}

bool afe_options_set(struct afe_options *options, const struct afe_chip *chip,
                     const struct afe_option *option, uint32_t index, uint32_t value)
{
    if (!has_index(option, index) || !takes(chip, option, value)) {
        return false;
    }
    options->stated |= UINT64_C(1) << (option - chip->options);
    if (option->kind == AFE_OPTION_IMAGE) {
        const uint32_t at = index - option->min;
        options->image_stated[at / 32] |= UINT32_C(1) << (at % 32);
        options->image[at] = (uint8_t)value;
    } else if (option->kind == AFE_OPTION_INPUTS) {
        options->inputs[index] = value;
    } else {
        options->values[option - chip->options] = value;
    }
    return true;
}

bool afe_options_get(const struct afe_options *options, const struct afe_chip *chip,
                     const struct afe_option *option, uint32_t index, uint32_t *value)
{
    if (options == NULL || option == NULL ||
        (options->stated >> (option - chip->options) & 1) == 0 || !has_index(option, index)) {
        return false;
    }
    if (option->kind == AFE_OPTION_IMAGE) {
        *value = options->image[index - option->min];
        return has_bit(options->image_stated, index - option->min);
    }
    if (option->kind == AFE_OPTION_INPUTS) {
        *value = options->inputs[index];
        return *value != 0;
    }
    *value = options->values[option - chip->options];
    return true;
}

/* Every target is little endian, as the link to the dongle demands. */
void afe_option_store(const struct afe_option *option, uint32_t value, struct afe *afe)
{
    afe_put((uint8_t *)afe + option->offset, option->size, value);
}

void afe_options_apply(const struct afe_options *options, const struct afe_chip *chip,
                       struct afe *afe)
{
    uint64_t stated = options != NULL ? options->stated : 0;
    for (size_t i = 0; chip->options[i].name != NULL; i++, stated >>= 1) {
        const struct afe_option *row = &chip->options[i];
        afe_option_store(row, (stated & 1) != 0 ? options->values[i] : row->fallback, afe);
    }
}

void afe_options_program(const struct afe_options *options, uint8_t *memory)
{
    for (size_t word = 0; options != NULL && word < AFE_COUNT(options->image_stated); word++) {
        size_t at = 32 * word;
        for (uint32_t stated = options->image_stated[word]; stated != 0; stated >>= 1, at++) {
            if ((stated & 1) != 0) {
                memory[at] = options->image[at];
            }
        }
    }
}
