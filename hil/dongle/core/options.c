/* The chip's options, as the PC sends them before a case. */
#include <string.h>

#include "hil/dongle/core/internal.h"
#include "models/afe/layout.h"

void dongle_reset_options(struct dongle *dongle)
{
    const struct afe_option *image = afe_option_of_kind(dongle->chip, AFE_OPTION_IMAGE);
    memset(&dongle->options, 0, sizeof dongle->options);
    dongle->refused_an_option = false;
    if (image != NULL && dongle_has_option(dongle, LINK_HAS_EEPROM)) {
        for (uint32_t address = 0; address < LINK_EEPROM_SIZE; address++) {
            afe_options_set(&dongle->options, dongle->chip, image, address,
                            dongle->config.eeprom[address]);
        }
    }
}

static enum link_refusal set_option(struct dongle *dongle, const struct link_afe_option *message)
{
    const bool has_name = message->name[sizeof message->name - 1] == '\0';
    const struct afe_option *option =
        has_name ? afe_option_named(dongle->chip, message->name) : NULL;
    if (option == NULL) {
        return LINK_NO_SUCH_OPTION;
    }
    bool taken = message->n_values > 0 && message->n_values <= LINK_OPTION_VALUES;
    for (uint32_t i = 0; taken && i < message->n_values; i++) {
        taken = afe_options_set(&dongle->options, dongle->chip, option, message->first_index + i,
                                message->values[i]);
    }
    return taken ? LINK_ACCEPTED : LINK_BAD_OPTION_VALUE;
}

enum link_refusal dongle_take_option(struct dongle *dongle, const struct link_afe_option *message)
{
    if (dongle->mode != DONGLE_READY) {
        dongle_halt(dongle, LINK_BAD_MESSAGE, LINK_OPTION);
        return LINK_OPTION_OUT_OF_TURN;
    }
    const enum link_refusal refusal = set_option(dongle, message);
    dongle->refused_an_option |= refusal != LINK_ACCEPTED;
    return refusal;
}

bool dongle_options_fit(const struct dongle *dongle)
{
    const struct afe_chip *chip = dongle->chip;
    struct afe_layout layout;
    return !dongle->refused_an_option &&
           (chip->variant == NULL || chip->variant(chip, &dongle->options) == chip) &&
           afe_lay_out(&layout, chip, dongle->config.n_cells, &dongle->options) == AFE_LAYOUT_FITS;
}
