/* Finds the chips of chip_list.h. */
#include <string.h>

#include "models/afe/afe.h"

#define AFE_CHIP(chip) extern const struct afe_chip chip;
#include "models/afe/chip_list.h"
#undef AFE_CHIP

static const struct afe_chip *const chips[] = {
#define AFE_CHIP(chip) &(chip),
#include "models/afe/chip_list.h"
#undef AFE_CHIP
    NULL};

const struct afe_chip *afe_next(const struct afe_chip *chip)
{
    for (size_t i = 0; chips[i] != NULL; i++) {
        if (chips[i] == chip) {
            return chips[i + 1];
        }
    }
    return chip == NULL ? chips[0] : NULL;
}

const struct afe_chip *afe_find(const char *name)
{
    const struct afe_chip *const *chip = chips;
    while (*chip != NULL && strcmp((*chip)->name, name) != 0) {
        chip++;
    }
    return *chip;
}
