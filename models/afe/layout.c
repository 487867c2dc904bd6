#include "models/afe/layout.h"

static unsigned fewest_chips(const struct afe_chip *chip, unsigned n_cells)
{
    return (n_cells + afe_inputs_per_chip(chip) - 1) / afe_inputs_per_chip(chip);
}

static void spread(struct afe_layout *layout, const struct afe_chip *chip, unsigned n_cells,
                   unsigned n_chips)
{
    const uint32_t top_input = UINT32_C(1) << (afe_inputs_per_chip(chip) - 1);
    const unsigned each = n_cells / n_chips;
    const unsigned n_fuller = n_cells % n_chips;
    *layout = (struct afe_layout){.n_chips = n_chips};
    for (unsigned i = 0; i < n_chips; i++) {
        const uint32_t top_cell = (uint32_t)(UINT64_C(1) << (each + (i < n_fuller)) >> 1);
        layout->inputs[i] = (top_cell - 1) | (chip->top_cell_on_top_input ? top_input : top_cell);
    }
}

static enum afe_layout_fault take_inputs(struct afe_layout *layout, const struct afe_chip *chip,
                                         unsigned n_cells, const uint32_t *inputs)
{
    unsigned total = 0;
    bool all_powered = true;
    *layout = (struct afe_layout){0};
    for (; layout->n_chips < AFE_MAX_CHIPS && inputs[layout->n_chips] != 0; layout->n_chips++) {
        const unsigned count = afe_count_inputs(inputs[layout->n_chips]);
        layout->inputs[layout->n_chips] = inputs[layout->n_chips];
        total += count;
        all_powered = all_powered && count >= chip->min_cells;
    }
    if (chip->cells_per_chip == 0 && layout->n_chips > 1) {
        return AFE_LAYOUT_OTHER_CHIP_COUNT;
    }
    return total != n_cells ? AFE_LAYOUT_OTHER_CELL_COUNT
           : all_powered    ? AFE_LAYOUT_FITS
                            : AFE_LAYOUT_CHIP_UNPOWERED;
}

static enum afe_layout_fault follow_options(struct afe_layout *layout, const struct afe_chip *chip,
                                            unsigned n_cells, const struct afe_options *options)
{
    uint32_t n_chips = 0;
    const bool has_count =
        afe_options_get(options, chip, afe_option_of_kind(chip, AFE_OPTION_CHIPS), 0, &n_chips);
    if (options->inputs[0] != 0) {
        const enum afe_layout_fault fault = take_inputs(layout, chip, n_cells, options->inputs);
        return has_count && n_chips != layout->n_chips ? AFE_LAYOUT_OTHER_CHIP_COUNT : fault;
    }
    if (!has_count) {
        n_chips = fewest_chips(chip, n_cells);
    } else if (n_chips < fewest_chips(chip, n_cells)) {
        return AFE_LAYOUT_TOO_FEW_CHIPS;
    } else if (n_chips * chip->min_cells > n_cells) {
        return AFE_LAYOUT_CHIP_UNPOWERED;
    }
    spread(layout, chip, n_cells, n_chips);
    return AFE_LAYOUT_FITS;
}

enum afe_layout_fault afe_lay_out(struct afe_layout *layout, const struct afe_chip *chip,
                                  unsigned n_cells, const struct afe_options *options)
{
    const enum afe_layout_fault fault =
        options != NULL ? follow_options(layout, chip, n_cells, options) : AFE_LAYOUT_FITS;
    if (options == NULL || fault != AFE_LAYOUT_FITS) {
        spread(layout, chip, n_cells, fewest_chips(chip, n_cells));
    }
    return fault;
}

unsigned afe_layout_chip_of(const struct afe_layout *layout, unsigned cell)
{
    unsigned chip = 0;
    for (; chip + 1 < layout->n_chips && cell >= afe_count_inputs(layout->inputs[chip]); chip++) {
        cell -= afe_count_inputs(layout->inputs[chip]);
    }
    return chip;
}

unsigned afe_list_inputs(uint32_t inputs, uint8_t *input_of_cell)
{
    unsigned n_cells = 0;
    for (uint8_t input = 0; inputs != 0; inputs >>= 1, input++) {
        if ((inputs & 1) != 0) {
            input_of_cell[n_cells++] = input;
        }
    }
    return n_cells;
}
