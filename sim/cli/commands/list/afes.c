/* packsim list afes: the emulated chips and their options. */
#include <stdio.h>

#include "sim/cli/commands/list/list.h"
#include "sim/files/afe_options.h"

static void print_options(const struct afe_option *option, struct arena *arena)
{
    for (; option != NULL && option->name != NULL; option++) {
        printf("    \"%s\": %s; by default %s\n        %s\n", option->name,
               afe_option_values_text(option, arena), afe_option_default_text(option, arena),
               option->meaning);
    }
}

bool list_afes(struct invocation *call, struct error *err)
{
    (void)err;
    for (const struct afe_chip *chip = afe_next(NULL); chip != NULL; chip = afe_next(chip)) {
        printf("%-16s %d to %d cells on %s", chip->name, chip->min_cells, chip->max_cells,
               chip->bus == AFE_BUS_SPI ? "SPI" : "I2C");
        if (chip->cells_per_chip > 0) {
            printf(", in a chain of chips with %d inputs", chip->cells_per_chip);
        }
        putchar('\n');
        /* The parts of a family stand together, above the options that they share. */
        if (afe_next(chip) == NULL || afe_next(chip)->options != chip->options) {
            print_options(chip->options, &call->arena);
            putchar('\n');
        }
    }
    puts("A board file names its chip as \"afe\", and sets options under \"afe_options\".");
    return true;
}
