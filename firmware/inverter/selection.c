/* Between the makers' numbers and ours. */
#include "firmware/inverter/selection.h"

#include <string.h>

#include "firmware/inverter/choice.h"

#define FIRST_V3_RS485 8U

static const uint8_t v3_choices[] = {
    CAN_PYLON, CAN_GROWATT,     CAN_GOODWE, CAN_SOFAR,     CAN_SMA,     CAN_VICTRON, CAN_STUDER,
    CAN_SOLIS, RS485_VOLTRONIC, RS485_PACE, RS485_GROWATT, RS485_PYLON, RS485_PYLON,
};

uint8_t selection_v2(const struct inverter_settings *settings)
{
    if (settings->can_protocol == CAN_SOFAR) {
        return CAN_SMA;
    }
    const bool listed =
        settings->can_protocol >= 1 && settings->can_protocol <= (int32_t)N_V2_SELECTIONS;
    return listed ? (uint8_t)settings->can_protocol : CAN_SEPLOS;
}

bool selection_set_v2(struct inverter_settings *settings, uint16_t number)
{
    const bool exists = settings->can_bit_rate != 0 && number >= 1 && number <= N_V2_SELECTIONS;
    if (exists) {
        settings->can_protocol = number;
    }
    return exists;
}

static bool is_v3_selection(const struct inverter_settings *settings, uint16_t number)
{
    return number < LENGTH(v3_choices) &&
           v3_choices[number] ==
               (number < FIRST_V3_RS485 ? settings->can_protocol : settings->rs485_protocol);
}

uint16_t selection_v3(const struct inverter_settings *settings, const struct kept *kept)
{
    const uint16_t written = kept_get(kept, KEPT_V3_INVERTER, 0);
    if (is_v3_selection(settings, written)) {
        return written;
    }
    uint16_t number = FIRST_V3_RS485 - 1;
    /* The variants that the list lacks are all Pylon's, which is 0. */
    while (number > 0 && !is_v3_selection(settings, number)) {
        number--;
    }
    return number;
}

bool selection_set_v3(struct inverter_settings *settings, uint16_t number)
{
    const bool is_can = number < FIRST_V3_RS485;
    const bool exists = number < LENGTH(v3_choices) &&
                        (is_can ? settings->can_bit_rate : settings->rs485_baud) != 0;
    if (exists) {
        *(is_can ? &settings->can_protocol : &settings->rs485_protocol) = v3_choices[number];
    }
    return exists;
}

void selection_set_v3_demand(struct inverter_settings *settings, size_t which, uint16_t word)
{
    if (which == 0) {
        settings->charge_mv = 10 * word;
    } else if (which == 1) {
        settings->charge_ma = 1000 * word;
    } else {
        settings->discharge_ma = 1000 * distance((int16_t)word, 0);
    }
}

static struct inverter_settings as_kept(struct inverter_settings settings, const struct kept *kept)
{
    (void)selection_set_v2(&settings, kept_get(kept, KEPT_V2_CAN_PROTOCOL, 0));
    (void)selection_set_v3(&settings, kept_get(kept, KEPT_V3_INVERTER, UINT16_MAX));
    for (size_t which = 0; which < N_V3_DEMANDS; which++) {
        if (bit_get(kept->written, KEPT_V3_DEMANDS + which)) {
            selection_set_v3_demand(&settings, which, kept->word[KEPT_V3_DEMANDS + which]);
        }
    }
    settings.charge_ma = lesser(settings.charge_ma, MAX_MA);
    settings.discharge_ma = lesser(settings.discharge_ma, MAX_MA);
    return settings;
}

void selection_adopt_kept(struct parameters *parameters, struct settings *settings)
{
    const struct inverter_settings kept = as_kept(settings->inverter, &parameters->kept);
    for (size_t offset = 0; offset < sizeof kept; offset += sizeof(int32_t)) {
        const size_t place = PLACE(inverter) + offset;
        int32_t value = 0;
        memcpy(&value, (const char *)&kept + offset, sizeof value);
        if (value != setting_get(settings, place) &&
            !bit_get(parameters->changed, place / sizeof(int32_t))) {
            setting_put(settings, place, value);
            bit_put(parameters->changed, place / sizeof(int32_t), true);
        }
    }
}
