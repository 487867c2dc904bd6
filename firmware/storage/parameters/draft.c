/* The one way in which parameters change. */
#include "firmware/storage/parameters/draft.h"

#include <string.h>

#include "firmware/bms.h"

struct draft *draft_open(struct bms *bms)
{
    struct draft *draft = &bms->services.draft;
    draft->settings = bms->settings;
    draft->kept = bms->services.parameters.kept;
    draft->by_name = false;
    return draft;
}

static bool fields_allow(struct draft *draft)
{
    for (struct parameter each = {0}; parameter_next(&draft->settings, &each);) {
        const int32_t value = setting_get(&draft->settings, each.place);
        if (value < each.field->min || value > each.field->max) {
            draft->culprit = each.place;
            return false;
        }
    }
    return true;
}

static void swap(struct settings *one, struct settings *other)
{
    for (size_t place = 0; place < sizeof *one; place += sizeof(int32_t)) {
        int32_t word;
        memcpy(&word, (char *)one + place, sizeof word);
        memcpy((char *)one + place, (char *)other + place, sizeof word);
        memcpy((char *)other + place, &word, sizeof word);
    }
}

/* Leaves the old settings in the draft. */
static bool apply(struct bms *bms)
{
    struct draft *draft = &bms->services.draft;
    if (memcmp(&bms->settings, &draft->settings, sizeof bms->settings) == 0) {
        return true;
    }
    if (!settings_check(&draft->settings)) {
        return false;
    }
    swap(&bms->settings, &draft->settings);
    if (!bms_settings_changed(bms)) {
        bms->settings = draft->settings;
        (void)bms_settings_changed(bms);
        return false;
    }
    gauge_follow_rating(bms);
    return true;
}

bool draft_commit(struct bms *bms)
{
    struct draft *draft = &bms->services.draft;
    struct parameters *parameters = &bms->services.parameters;
    draft->by_name = false;
    if (!fields_allow(draft) || !ranges_allow(bms->services.host.protocol->ranges, &bms->settings,
                                              &draft->settings, &draft->culprit)) {
        return false;
    }
    draft->culprit = 0;
    if (!apply(bms)) {
        return false;
    }
    /* A host that writes the same figures over and over costs no wear. */
    bool differs =
        parameters->ring.failed || memcmp(&parameters->kept, &draft->kept, sizeof draft->kept) != 0;
    for (struct parameter each = {0}; parameter_next(&bms->settings, &each);) {
        if (setting_get(&bms->settings, each.place) != setting_get(&draft->settings, each.place)) {
            bit_put(parameters->changed, each.place / sizeof(int32_t), true);
            differs = true;
        }
    }
    parameters->kept = draft->kept;
    if (differs) {
        parameters_save(parameters);
    }
    return true;
}

bool draft_restore_factory(struct bms *bms)
{
    struct draft *draft = &bms->services.draft;
    struct parameters *parameters = &bms->services.parameters;
    memset(draft, 0, sizeof *draft);
    if (!settings_load(&draft->settings, hal_factory_page()) || !apply(bms)) {
        return false;
    }
    memset(parameters->changed, 0, sizeof parameters->changed);
    for (size_t index = 0; index < N_KEPT; index++) {
        if (index < KEPT_BOARD_SERIAL || index >= KEPT_PACK_SERIAL + SERIAL_SIZE / 2) {
            parameters->kept.word[index] = 0;
            bit_put(parameters->kept.written, index, false);
        }
    }
    parameters_save(parameters);
    return true;
}
