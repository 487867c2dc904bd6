/* The two kinds of AFE option whose text is a list. */
#ifndef SIM_FILES_AFE_OPTION_LISTS_H
#define SIM_FILES_AFE_OPTION_LISTS_H

#include "models/afe/afe.h"
#include "sim/files/figures.h"

/* "1-5, 7-11; 1-4": rising inputs, for each chip from the first. A chain repeats a lone list if
 * that gives n_cells. */
bool afe_inputs_parse(struct afe_options *options, const struct afe_chip *chip,
                      const struct afe_option *option, const struct figure *figure,
                      unsigned n_cells, struct error *err);

/* "0x9304: 07 80, 0x9343: 50": hexadecimal bytes, from each address upwards. */
bool afe_image_parse(struct afe_options *options, const struct afe_chip *chip,
                     const struct afe_option *option, const struct figure *figure,
                     struct error *err);

#endif
