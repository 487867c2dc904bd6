/* Converts between the makers' words and settings. */
#include "firmware/host/maps/slots.h"

#include "firmware/bms.h"

static const int32_t scales[] = {
    [X1] = 1,
    [X10] = 10,
    [X25] = 25,
    [X100] = 100,
    [X1000] = 1000,
    [X25000] = 25000,
    [X60000] = 60000,
    [X100000] = 100000,
    [X1000000] = 1000000,
    [X3600000] = 3600000,
    [DECIKELVIN] = 1,
    [SIGNED_X1] = 1,
    [SIGNED_X10] = 10,
    [NEGATED_X10] = 10,
    [NEGATED_X1000] = 1000,
};

static uint16_t to_word(int32_t value, enum unit unit)
{
    uint8_t bytes[2];
    value += unit == DECIKELVIN ? ZERO_C_DK : 0;
    (unit >= SIGNED_X1 ? put_signed : put_unsigned)(bytes, unit >= NEGATED_X10 ? -value : value,
                                                    scales[unit]);
    return get16(bytes);
}

static bool from_word(uint16_t word, enum unit unit, int32_t *value)
{
    const int32_t count = unit >= SIGNED_X1 ? (int16_t)word : word;
    if (count > INT32_MAX / scales[unit]) {
        return false;
    }
    *value = (unit >= NEGATED_X10 ? -count : count) * scales[unit];
    *value -= unit == DECIKELVIN ? ZERO_C_DK : 0;
    return true;
}

static bool is_kept(const struct slot *slot, const struct settings *settings)
{
    return slot->kind == KEPT_ONLY || !setting_exists(settings, slot->place);
}

uint16_t slot_get(const struct slot_list *list, size_t index, const struct settings *settings,
                  const struct kept *kept)
{
    const struct slot *slot = &list->slots[index];
    const uint16_t word = slot->kind == KEPT_ONLY
                              ? slot->place
                              : to_word(setting_get(settings, slot->place), slot->unit);
    return is_kept(slot, settings) ? kept_get(kept, list->kept + index, word) : word;
}

static void set_every_current_rule(struct settings *settings, size_t place, int32_t value)
{
    const size_t member = (place - PLACE(protection)) % sizeof(struct limit);
    for (size_t id = 0; id < N_RULES; id++) {
        const size_t each = PLACE(protection) + id * sizeof(struct limit) + member;
        if (rules[id].family == OVERCURRENT && setting_exists(settings, each)) {
            setting_put(settings, each, value);
        }
    }
}

static void set_with_companions(const struct slot *slot, struct settings *settings, int32_t value)
{
    if (slot->kind == WITH_RELEASE) {
        const size_t release =
            slot->place - offsetof(struct limit, trip) + offsetof(struct limit, release);
        setting_put(settings, release,
                    setting_get(settings, release) - setting_get(settings, slot->place) + value);
    } else if (slot->kind == WITH_LIMITER && setting_exists(settings, PLACE(limiter))) {
        settings->limiter.start_ma = value;
    } else if (slot->kind == EVERY_CURRENT_RULE) {
        set_every_current_rule(settings, slot->place, value);
    }
    setting_put(settings, slot->place, value);
}

bool slot_set(const struct slot_list *list, size_t index, struct bms *bms, uint16_t word)
{
    const struct slot *slot = &list->slots[index];
    struct draft *draft = &bms->services.draft;
    int32_t value = 0;
    if (slot->kind == READ_ONLY ||
        word == slot_get(list, index, &bms->settings, &bms->services.parameters.kept)) {
        return true;
    }
    if (is_kept(slot, &bms->settings)) {
        kept_put(&draft->kept, list->kept + index, word);
        return true;
    }
    /* A count of 0 would read as a rule that the board lacks, and so escape its range. */
    if (!from_word(word, slot->unit, &value) || (slot->kind == EVERY_CURRENT_RULE && value == 0)) {
        return false;
    }
    set_with_companions(slot, &draft->settings, value);
    return true;
}

uint8_t *kept_text_get(uint8_t *at, const struct kept *kept, size_t index, size_t len,
                       const char *fallback, char pad)
{
    put_text(at, fallback, len, pad);
    for (size_t i = 0; i < len / 2; i++) {
        at = put16(at, kept_get(kept, index + i, get16(at)));
    }
    return at;
}

void kept_text_set(struct kept *kept, size_t index, const uint8_t *text, size_t len)
{
    for (size_t i = 0; i < len / 2; i++) {
        kept_put(kept, index + i, get16(text + 2 * i));
    }
}
