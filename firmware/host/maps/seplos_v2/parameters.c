/* Seplos V2: the block of commands 47 and A1, which is also what the maker's parameter files hold.
 */
#include <string.h>

#include "firmware/bms.h"
#include "firmware/host/maps/seplos_v2/seplos_v2.h"
#include "firmware/host/maps/slots.h"

enum { N_WORDS = 60, N_BYTES = 27, N_GROUPS_OF_SWITCHES = 8 };
enum { AT_N_WORDS = 1, AT_N_BYTES = 122, AT_N_GROUPS = 150, AT_SWITCHES = 151, AT_NAME = 159 };

/* clang-format off */
#define PAIR(level, rule, unit) \
    {level(rule, trip), unit, SETTING}, {level(rule, release), unit, SETTING}
#define EIGHT(high, low, unit) \
    PAIR(ALARM, high, unit), PAIR(ALARM, low, unit), PAIR(PROTECT, high, unit), \
    PAIR(PROTECT, low, unit)
#define SET(member, unit) {PLACE(member), unit, SETTING}
#define KEEP(word)        {word, X1, KEPT_ONLY}

static const struct slot slots[N_WORDS + N_BYTES] = {
    /*  0 */ EIGHT(CELL_OVERVOLTAGE, CELL_UNDERVOLTAGE, X1),
    /*  8 */ SET(balance.from_mv, X1), KEEP(1500),
    /* 10 */ EIGHT(PACK_OVERVOLTAGE, PACK_UNDERVOLTAGE, X10), KEEP(6300), KEEP(6100),
    /* 20 */ EIGHT(CHARGE_OVERTEMPERATURE, CHARGE_UNDERTEMPERATURE, DECIKELVIN),
    /* 28 */ EIGHT(DISCHARGE_OVERTEMPERATURE, DISCHARGE_UNDERTEMPERATURE, DECIKELVIN),
    /* 36 */ SET(heater.on_decic, DECIKELVIN), SET(heater.off_decic, DECIKELVIN),
    /* 38 */ EIGHT(AMBIENT_OVERTEMPERATURE, AMBIENT_UNDERTEMPERATURE, DECIKELVIN),
    /* 46 */ PAIR(ALARM, FET_OVERTEMPERATURE, DECIKELVIN),
    /* 48 */ PAIR(PROTECT, FET_OVERTEMPERATURE, DECIKELVIN),
    /* 50 */ {ALARM(CHARGE_OVERCURRENT, trip), SIGNED_X10, WITH_LIMITER},
    /* 51 */ {ALARM(CHARGE_OVERCURRENT, release), SIGNED_X10, SETTING},
    /* 52 */ PAIR(ALARM, DISCHARGE_OVERCURRENT, NEGATED_X10),
    /* 54 */ {PROTECT(CHARGE_OVERCURRENT, trip), SIGNED_X10, SETTING},
    /* 55 */ {PROTECT(DISCHARGE_OVERCURRENT, trip), NEGATED_X10, SETTING},
    /* 56 */ {PROTECT(DISCHARGE_OVERCURRENT_2, trip), NEGATED_X10, SETTING},
    /* 57 */ SET(precharge.time_ms, X1), SET(capacity_mah, X10), KEEP(500),
    /* 60 */ PAIR(ALARM, CELL_DIFFERENCE, X10), SET(balance.start_mv, X1), SET(balance.stop_mv, X1),
    /* 64 */ SET(balance.rest_ms, X3600000), SET(n_cells, X1),
    /* 66 */ {PROTECT(CHARGE_OVERCURRENT, delay_us), X1000000, SETTING},
    /* 67 */ {PROTECT(DISCHARGE_OVERCURRENT, delay_us), X1000000, SETTING},
    /* 68 */ {PROTECT(DISCHARGE_OVERCURRENT_2, delay_us), X1000, SETTING},
    /* 69 */ {PROTECT(DISCHARGE_OVERCURRENT, retry_ms), X1000, EVERY_CURRENT_RULE},
    /* 70 */ {PROTECT(SHORT_CIRCUIT, lock_after), X1, EVERY_CURRENT_RULE},
    /* 71 */ SET(limiter.time_ms, X60000), SET(activation.time_ms, X60000), KEEP(10), KEEP(10),
    /* 75 */ KEEP(WORKING_MINUTES), KEEP(STANDBY_MINUTES), SET(sleep.idle_ms, X3600000),
    /* 78 */ {ALARM(LOW_SOC, trip), X10, WITH_RELEASE}, {PROTECT(LOW_SOC, trip), X10, WITH_RELEASE},
    /* 80 */ SET(release_soc_permille, X10), SET(gauge.cycle_permille, X10), KEEP(100),
    /* 83 */ SET(compensation[0].cell, X1), SET(compensation[0].resistance_uohm, X100),
    /* 85 */ SET(compensation[1].cell, X1), SET(compensation[1].resistance_uohm, X100),
};

/* The maker's ranges for words that are only kept, or in which a setting's 0 would mean "none". */
static const struct {
    uint8_t number;
    uint16_t min, max;
} word_ranges[] = {
    {9, 1000, 4300}, {18, 0, 6500}, {19, 0, 6500}, {64, 1, 18}, {73, 1, 24}, {74, 1, 100},
    {75, 1, 250}, {76, 30, 250}, {80, 70, 99}, {82, 0, 100}, {83, 1, 9}, {85, 10, 16},
};

static const struct switch_bit functions[] = {
    SWITCH(3, 6, heater.enabled),     SWITCH(3, 7, trip.enabled),
    SWITCH(6, 0, balance.enabled),    SWITCH(6, 1, balance.at_rest),
    SWITCH(6, 5, activation.enabled), SWITCH(6, 6, limiter.active),
    SWITCH(6, 7, limiter.enabled),    SWITCH(7, 0, power_switch.enabled),
    SWITCH(7, 1, sleep.enabled),      SWITCH(7, 5, bank.automatic),
};
/* clang-format on */

static const struct slot_list list = {slots, KEPT_V2};

static const struct switch_map switches = {
    .rules = v2_rules,
    .n_rules = N_V2_RULES,
    .functions = functions,
    .n_functions = LENGTH(functions),
    .fallback = (const uint8_t[]){0xFF, 0xFF, 0xFF, 0x3F, 0xBF, 0x9F, 0x0C, 0x04},
    .n_bytes = N_GROUPS_OF_SWITCHES,
    .kept = KEPT_V2_SWITCHES,
    .levels_byte = 1,
    .history_bit = 8 * 7 + 2,
    .active_limiter_bit = 8 * 6 + 6,
};

uint8_t *v2_put_parameters(uint8_t *at, const struct bms *bms, const struct snapshot *now)
{
    (void)now;
    const struct kept *kept = &bms->services.parameters.kept;
    at = put8(put8(at, bank_host_address(bms)), N_WORDS);
    for (size_t i = 0; i < LENGTH(slots); i++) {
        const uint16_t word = slot_get(&list, i, &bms->settings, kept);
        at = i == N_WORDS ? put8(at, N_BYTES) : at;
        at = i < N_WORDS ? put16(at, word) : put8(at, (uint32_t)lesser(word, UINT8_MAX));
    }
    at = put8(at, N_GROUPS_OF_SWITCHES);
    switches_get(&switches, &bms->settings, kept, at);
    return kept_text_get(at + N_GROUPS_OF_SWITCHES, kept, KEPT_NAME, V2_NAME_SIZE, V2_DEFAULT_NAME,
                         ' ');
}

static uint16_t word_of(const uint8_t *info, size_t number)
{
    return number < N_WORDS ? get16(info + 2 + 2 * number)
                            : info[AT_N_BYTES + 1 - N_WORDS + number];
}

static bool in_range(size_t number, uint16_t word)
{
    for (size_t i = 0; i < LENGTH(word_ranges); i++) {
        if (word_ranges[i].number == number) {
            return word >= word_ranges[i].min && word <= word_ranges[i].max;
        }
    }
    return true;
}

enum rtn v2_set_parameters(struct bms *bms, const uint8_t *info)
{
    if (info[AT_N_WORDS] != N_WORDS || info[AT_N_BYTES] != N_BYTES ||
        info[AT_N_GROUPS] != N_GROUPS_OF_SWITCHES) {
        return RTN_COMMAND;
    }
    uint8_t before[V2_PARAMETERS_SIZE];
    v2_put_parameters(before, bms, NULL);
    struct draft *draft = draft_open(bms);
    for (size_t i = 0; i < LENGTH(slots); i++) {
        const uint16_t word = word_of(info, i);
        if (word != word_of(before, i) && !(in_range(i, word) && slot_set(&list, i, bms, word))) {
            return RTN_VALUE;
        }
    }
    switches_set(&switches, &draft->settings, &draft->kept, info + AT_SWITCHES);
    if (memcmp(info + AT_NAME, before + AT_NAME, V2_NAME_SIZE) != 0) {
        kept_text_set(&draft->kept, KEPT_NAME, info + AT_NAME, V2_NAME_SIZE);
    }
    return draft_commit(bms) ? RTN_OK : RTN_VALUE;
}
