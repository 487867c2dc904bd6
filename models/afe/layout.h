/* Which inputs of which chips carry the pack's cells. */
#ifndef MODELS_AFE_LAYOUT_H
#define MODELS_AFE_LAYOUT_H

#include "models/afe/afe.h"

/* Cells count up from the lowest used input of the first chip. Unused inputs are shorted. */
struct afe_layout {
    unsigned n_chips;
    uint32_t inputs[AFE_MAX_CHIPS]; /* bit n: input n + 1 carries a cell */
};

enum afe_layout_fault {
    AFE_LAYOUT_FITS,
    AFE_LAYOUT_OTHER_CELL_COUNT, /* the stated inputs are not as many as the cells */
    AFE_LAYOUT_OTHER_CHIP_COUNT, /* they are on other than the stated chips, or a lone one */
    AFE_LAYOUT_TOO_FEW_CHIPS,
    AFE_LAYOUT_CHIP_UNPOWERED, /* one has fewer than min_cells */
};

/* Without stated inputs, the cells lie evenly on the lowest inputs of each chip, and the lowest
 * chips take what is left over. Without a stated count, the chips are as few as will do. options
 * may be NULL; after a fault, the layout is as if it were. n_cells is within the chip's range. */
enum afe_layout_fault afe_lay_out(struct afe_layout *layout, const struct afe_chip *chip,
                                  unsigned n_cells, const struct afe_options *options);

/* Chips and cells count from 0. */
unsigned afe_layout_chip_of(const struct afe_layout *layout, unsigned cell);

/* Fills in the input of each cell of one chip, both from 0, and returns how many there are. */
unsigned afe_list_inputs(uint32_t inputs, uint8_t *input_of_cell);

static inline unsigned afe_count_inputs(uint32_t inputs)
{
    return (unsigned)__builtin_popcount(inputs);
}

/* Turns a bit for each input of one chip into a bit for each of its cells. */
static inline uint32_t afe_cells_on(uint32_t inputs, uint32_t bits)
{
    const uint32_t up_to_gap = inputs & ~(inputs + 1);
    uint32_t cells = bits & up_to_gap;
    uint32_t cell = up_to_gap + 1;
    for (inputs ^= up_to_gap; (bits & inputs) != 0; inputs &= inputs - 1, cell <<= 1) {
        cells |= (bits & inputs & -inputs) != 0 ? cell : 0;
    }
    return cells;
}

#endif
