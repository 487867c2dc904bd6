/* The "afe_options" of a board file. Each chip declares its own; see models/afe/options.h. */
#ifndef SIM_FILES_AFE_OPTIONS_H
#define SIM_FILES_AFE_OPTIONS_H

#include "models/afe/afe.h"
#include "sim/files/figures.h"

#define AFE_OPTIONS_GROUP "afe_options"

/* Counts through the options of all chips from 0, each name once. NULL after the last. */
const struct afe_option *afe_option_of_any_chip(size_t place);

/* What a quantity may be, in SI units. False for an option that takes text. */
bool afe_option_range(const struct afe_option *option, struct range *range);
/* For people: what it takes, and its default. */
const char *afe_option_values_text(const struct afe_option *option, struct arena *arena);
const char *afe_option_default_text(const struct afe_option *option, struct arena *arena);

/* Removes the options that were written for one chip and cannot hold for another. What the file
 * that names the new chip has stated itself stays. */
void afe_options_exchange(struct figures *figures, const struct afe_chip *from,
                          const struct afe_chip *to);

/* The same for the inputs and the count of chips, when "cells" has changed. */
void afe_options_drop_layout(struct figures *figures, const struct afe_chip *chip);

/* The count of cells is within the chip's range. */
bool afe_options_read(struct afe_options *options, const struct figures *figures,
                      const struct afe_chip *chip, struct arena *arena, struct error *err);

#endif
