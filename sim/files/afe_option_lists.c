#include "sim/files/afe_option_lists.h"

#include <stdlib.h>
#include <string.h>

#include "models/afe/layout.h"

#define MAX_DIGITS 6

static bool take_mark(const char **text, char mark)
{
    *text += space_length(*text);
    const bool found = **text == mark;
    *text += found && mark != '\0';
    return found;
}

/* Without a sign. In base 16 it may start with 0x. */
static bool take_number(const char **text, int base, size_t max_digits, uint32_t *number)
{
    const char *digits = *text + space_length(*text);
    if (base == 16 && digits[0] == '0' && (digits[1] == 'x' || digits[1] == 'X')) {
        digits += 2;
    }
    const size_t len = strspn(digits, base == 16 ? "0123456789abcdefABCDEF" : "0123456789");
    if (len == 0 || len > max_digits) {
        return false;
    }
    char copy[MAX_DIGITS + 1] = "";
    memcpy(copy, digits, len);
    *number = (uint32_t)strtoul(copy, NULL, base);
    *text = digits + len;
    return true;
}

static bool fail_syntax(const struct figure *figure, const char *example, const char *rest,
                        struct error *err)
{
    rest += space_length(rest);
    if (*rest == '\0') {
        return fail_at(err, figure->at, "%s takes a list such as \"%s\", and this one ends early",
                       figure->name, example);
    }
    return fail_at(err, figure->at, "%s takes a list such as \"%s\", and cannot read \"%.20s\"",
                   figure->name, example, rest);
}

static const char *inputs_example(const struct afe_chip *chip)
{
    return chip->cells_per_chip > 0 ? "1-5, 7-11; 1-4" : "1-3, 16";
}

static bool take_inputs(const char **text, const struct afe_chip *chip, const struct figure *figure,
                        uint32_t *inputs, struct error *err)
{
    uint32_t last = 0;
    *inputs = 0;
    do {
        const uint32_t before = last;
        uint32_t first = 0;
        const bool has_first = take_number(text, 10, MAX_DIGITS, &first);
        last = first;
        if (!has_first || (take_mark(text, '-') && !take_number(text, 10, MAX_DIGITS, &last))) {
            return fail_syntax(figure, inputs_example(chip), *text, err);
        }
        if (first == 0 || last > afe_inputs_per_chip(chip)) {
            return fail_at(err, figure->at, "a %s has the inputs 1 to %u, and no input %u",
                           chip->name, afe_inputs_per_chip(chip), first == 0 ? 0 : last);
        }
        if (first <= before || last < first) {
            return fail_at(err, figure->at,
                           "%s must name a chip's inputs in rising order, each once", figure->name);
        }
        *inputs |= (uint32_t)((UINT64_C(1) << last) - (UINT64_C(1) << (first - 1)));
    } while (take_mark(text, ','));
    return true;
}

bool afe_inputs_parse(struct afe_options *options, const struct afe_chip *chip,
                      const struct afe_option *option, const struct figure *figure,
                      unsigned n_cells, struct error *err)
{
    const char *text = figure->word;
    uint32_t inputs = 0;
    uint32_t n_chips = 0;
    do {
        if (!take_inputs(&text, chip, figure, &inputs, err)) {
            return false;
        }
        if (!afe_options_set(options, chip, option, n_chips++, inputs)) {
            return fail_at(err, figure->at, "a chain has at most %d chips", AFE_MAX_CHIPS);
        }
    } while (take_mark(&text, ';'));
    const unsigned each = afe_count_inputs(inputs);
    if (n_chips == 1 && chip->cells_per_chip > 0 && n_cells % each == 0 &&
        n_cells / each <= AFE_MAX_CHIPS) {
        for (; n_chips < n_cells / each; n_chips++) {
            afe_options_set(options, chip, option, n_chips, inputs);
        }
    }
    return take_mark(&text, '\0') || fail_syntax(figure, inputs_example(chip), text, err);
}

static bool set_byte(struct afe_options *options, const struct afe_chip *chip,
                     const struct afe_option *option, const struct figure *figure, uint32_t address,
                     uint32_t byte, struct error *err)
{
    uint32_t earlier = 0;
    if (afe_options_get(options, chip, option, address, &earlier)) {
        return fail_at(err, figure->at, "%s gives the byte at 0x%02X twice", figure->name, address);
    }
    return afe_options_set(options, chip, option, address, byte) ||
           fail_at(err, figure->at, "%s has the addresses 0x%02X to 0x%02X, and no 0x%02X",
                   figure->name, option->min, option->max, address);
}

bool afe_image_parse(struct afe_options *options, const struct afe_chip *chip,
                     const struct afe_option *option, const struct figure *figure,
                     struct error *err)
{
    static const char example[] = "ADDRESS: 07 80, ADDRESS: 50";
    const char *text = figure->word;
    do {
        const char *entry = text;
        uint32_t address = 0;
        uint32_t byte = 0;
        if (!take_number(&text, 16, MAX_DIGITS, &address) || !take_mark(&text, ':') ||
            !take_number(&text, 16, 2, &byte)) {
            return fail_syntax(figure, example, entry, err);
        }
        do {
            if (!set_byte(options, chip, option, figure, address++, byte, err)) {
                return false;
            }
        } while (take_number(&text, 16, 2, &byte));
    } while (take_mark(&text, ','));
    return take_mark(&text, '\0') || fail_syntax(figure, example, text, err);
}
