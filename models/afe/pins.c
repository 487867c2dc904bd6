/* Finds pins in the chips' own tables. */
#include <string.h>

#include "models/afe/afe.h"

const struct afe_pin *afe_pin_named(const struct afe_chip *chip, const char *name)
{
    for (const struct afe_pin *pin = chip->pins; pin != NULL && pin->name != NULL; pin++) {
        if (strcmp(pin->name, name) == 0) {
            return pin;
        }
    }
    return NULL;
}

const struct afe_pin *afe_pin_at(const struct afe_chip *chip, enum afe_pin_kind kind,
                                 unsigned index)
{
    for (const struct afe_pin *pin = chip->pins; pin != NULL && pin->name != NULL; pin++) {
        if (pin->kind == kind && pin->index == index) {
            return pin;
        }
    }
    return NULL;
}

static const struct afe_chip *first_chip_with(const char *pin_name)
{
    const struct afe_chip *chip = afe_next(NULL);
    while (afe_pin_named(chip, pin_name) == NULL) {
        chip = afe_next(chip);
    }
    return chip;
}

const struct afe_pin *afe_pin_next(const struct afe_pin *pin)
{
    const struct afe_chip *chip = pin != NULL ? first_chip_with(pin->name) : afe_next(NULL);
    const struct afe_pin *next = pin != NULL ? pin + 1 : chip->pins;
    while (chip != NULL) {
        if (next == NULL || next->name == NULL) {
            chip = afe_next(chip);
            next = chip != NULL ? chip->pins : NULL;
        } else if (first_chip_with(next->name) == chip) {
            return next;
        } else {
            next++;
        }
    }
    return NULL;
}
