/* Seplos V3: the parameters at 1300 and the enables at 1400. */
#include "firmware/bms.h"
#include "firmware/host/maps/figures.h"
#include "firmware/host/maps/seplos_v3/seplos_v3.h"
#include "firmware/host/maps/slots.h"
#include "firmware/inverter/limits.h"
#include "firmware/inverter/selection.h"

enum { FULL_CAPACITY = 0x59, REMAINING_CAPACITY = 0x5A, DEMANDS = 0x65, INVERTER = 0x68 };

/* clang-format off */
#define PAIR(level, rule, unit) \
    {level(rule, release), unit, SETTING}, {level(rule, trip), unit, SETTING}
#define FOUR(rule, unit) PAIR(ALARM, rule, unit), PAIR(PROTECT, rule, unit)
#define TIMED(rule, unit, delay_unit) \
    {PROTECT(rule, trip), unit, SETTING}, {PROTECT(rule, delay_us), delay_unit, SETTING}
#define CURRENT(rule, unit) \
    PAIR(ALARM, rule, unit), TIMED(rule, unit, X100000), TIMED(rule##_2, unit, X1000)
#define SET(member, unit) {PLACE(member), unit, SETTING}
#define SHOW(member)      {PLACE(member), X1, READ_ONLY}
#define KEEP(word)        {word, X1, KEPT_ONLY}

static const struct slot slots[] = {
    /* 00 */ SHOW(ntc.count), SET(n_cells, X1),
    /* 02 */ FOUR(PACK_OVERVOLTAGE, X10), FOUR(PACK_UNDERVOLTAGE, X10),
    /* 0A */ FOUR(CELL_OVERVOLTAGE, X1), FOUR(CELL_UNDERVOLTAGE, X1), KEEP(2000),
    /* 13 */ {PROTECT(CELL_DIFFERENCE, trip), X1, SETTING},
    /* 14 */ {PROTECT(CELL_DIFFERENCE, release), X1, SETTING},
    /* 15 */ CURRENT(CHARGE_OVERCURRENT, X1000), CURRENT(DISCHARGE_OVERCURRENT, NEGATED_X1000),
    /* 21 */ TIMED(SHORT_CIRCUIT, NEGATED_X1000, X1),
    /* 23 */ {PROTECT(DISCHARGE_OVERCURRENT, retry_ms), X100, EVERY_CURRENT_RULE},
    /* 24 */ {PROTECT(SHORT_CIRCUIT, lock_after), X1, EVERY_CURRENT_RULE},
    /* 25 */ SET(limiter.time_ms, X100), SET(limiter.start_ma, X1000), SET(limiter.delay_ms, X100),
    /* 28 */ KEEP(3500), KEEP(3400), KEEP(1500),
    /* 2B */ SHOW(precharge.short_permille), SHOW(precharge.done_permille),
    /* 2D */ SHOW(precharge.abnormal_permille), SET(precharge.time_ms, X100),
    /* 2F */ FOUR(CHARGE_OVERTEMPERATURE, DECIKELVIN), FOUR(CHARGE_UNDERTEMPERATURE, DECIKELVIN),
    /* 37 */ FOUR(DISCHARGE_OVERTEMPERATURE, DECIKELVIN),
    /* 3B */ FOUR(DISCHARGE_UNDERTEMPERATURE, DECIKELVIN),
    /* 3F */ FOUR(AMBIENT_OVERTEMPERATURE, DECIKELVIN), FOUR(AMBIENT_UNDERTEMPERATURE, DECIKELVIN),
    /* 47 */ FOUR(FET_OVERTEMPERATURE, DECIKELVIN),
    /* 4B */ SET(heater.off_decic, DECIKELVIN), SET(heater.on_decic, DECIKELVIN),
    /* 4D */ SET(balance.max_decic, DECIKELVIN), SET(balance.min_decic, DECIKELVIN),
    /* 4F */ SET(balance.rest_ms, X3600000), SET(balance.from_mv, X1),
    /* 51 */ SET(balance.start_mv, X1), SET(balance.stop_mv, X1), SET(release_soc_permille, X1),
    /* 54 */ FOUR(LOW_SOC, X1), SET(capacity_mah, X10),
    /* 59 */ KEEP(0), KEEP(0), /* the gauge's own figures take these places */
    /* 5B */ SET(sleep.idle_ms, X3600000), KEEP(60), KEEP(240), KEEP(10),
    /* 5F */ SET(compensation[0].cell, X1), SET(compensation[0].resistance_uohm, X1000),
    /* 61 */ SET(compensation[1].cell, X1), SET(compensation[1].resistance_uohm, X1000),
    /* 63 */ {ALARM(CELL_DIFFERENCE, trip), X1, SETTING},
    /* 64 */ {ALARM(CELL_DIFFERENCE, release), X1, SETTING},
    /* 65 */ KEEP(0), KEEP(0), KEEP(0), /* the demands take these */
    /* 68 */ KEEP(0), KEEP(0),
};

static const struct flag_bit enabled_rules[] = {
    LEVELS(2, 0, AMBIENT_OVERTEMPERATURE), LEVELS(2, 2, AMBIENT_UNDERTEMPERATURE),
    LEVELS(2, 4, FET_OVERTEMPERATURE),     PROTECTION(2, 7, CELL_DIFFERENCE),
    LEVELS(4, 0, CHARGE_OVERCURRENT),      PROTECTION(4, 2, CHARGE_OVERCURRENT_2),
    LEVELS(4, 3, DISCHARGE_OVERCURRENT),   PROTECTION(4, 5, DISCHARGE_OVERCURRENT_2),
    PROTECTION(4, 6, SHORT_CIRCUIT),       LOCKED(5, 0, SHORT_CIRCUIT),
    LOCKED(5, 2, CHARGE_OVERCURRENT_2),    LOCKED(5, 3, DISCHARGE_OVERCURRENT_2),
    WARNING(6, 0, LOW_SOC),                PROTECTION(6, 5, LOW_SOC),
};

static const struct switch_bit functions[] = {
    SWITCH(2, 6, heater.enabled),        SWITCH(6, 2, power_switch.enabled),
    SWITCH(6, 3, sleep.enabled),         SWITCH(6, 6, limiter.active),
    SWITCH(6, 7, limiter.enabled),       SWITCH(7, 0, balance.enabled),
    SWITCH(7, 1, balance.at_rest),       SWITCH(8, 0, buzzer.enabled),
    SWITCH(8, 6, aerosol.normally_open), SWITCH(9, 7, aerosol.enabled),
};
/* clang-format on */
_Static_assert(LENGTH(slots) == V3_N_PARAMETERS, "a slot for each register");

static const struct slot_list list = {slots, KEPT_V3};

static const struct switch_map switches = {
    .rules = enabled_rules,
    .n_rules = LENGTH(enabled_rules),
    .functions = functions,
    .n_functions = LENGTH(functions),
    /* dbus-serialbattery reports an internal failure unless the fault checks read as enabled. */
    .fallback = (const uint8_t[]){0, 0, 0, 0, 0, 0, 0x10, 0x0C, 0, 0x7F},
    .n_bytes = 10,
    .kept = KEPT_V3_SWITCHES,
    .levels_byte = 0,
    .history_bit = 8 * 6 + 4,
    .active_limiter_bit = 8 * 6 + 6,
};

static uint8_t *put_demands(uint8_t *at, const struct settings *settings)
{
    const struct demands demands = demands_configured(settings);
    at = put_unsigned(put_unsigned(at, demands.charge_mv, 10), demands.charge_ma, 1000);
    return put_signed(at, -demands.discharge_ma, 1000);
}

void v3_read_spa(struct bms *bms, const struct snapshot *now, uint8_t *bytes)
{
    for (size_t i = 0; i < LENGTH(slots); i++) {
        put16(bytes + 2 * i, slot_get(&list, i, &bms->settings, &bms->services.parameters.kept));
    }
    put_unsigned(put_unsigned(bytes + 2 * FULL_CAPACITY, now->full_mah, 10), now->remaining_mah,
                 10);
    put16(put_demands(bytes + 2 * DEMANDS, &bms->settings),
          selection_v3(&bms->settings.inverter, &bms->services.parameters.kept));
}

/* The figure after a write: exact if its word is as it was read. */
static int32_t written_mah(const uint8_t *bytes, size_t index, int32_t now_mah)
{
    uint8_t before[2];
    put_unsigned(before, now_mah, 10);
    return get16(bytes + 2 * index) == get16(before) ? now_mah : 10 * get16(bytes + 2 * index);
}

static bool set_demand(struct bms *bms, size_t which, uint16_t word)
{
    uint8_t before[2 * N_V3_DEMANDS];
    put_demands(before, &bms->settings);
    if (word != get16(before + 2 * which)) {
        selection_set_v3_demand(&bms->services.draft.settings.inverter, which, word);
    }
    return which != 0 || word != 0;
}

static bool set_inverter(struct draft *draft, uint16_t word)
{
    if (word == selection_v3(&draft->settings.inverter, &draft->kept)) {
        return true;
    }
    kept_put(&draft->kept, KEPT_V3_INVERTER, word);
    return selection_set_v3(&draft->settings.inverter, word);
}

static bool set_word(struct bms *bms, size_t index, uint16_t word)
{
    if (index >= DEMANDS && index < INVERTER) {
        return set_demand(bms, index - DEMANDS, word);
    }
    if (index == INVERTER) {
        return set_inverter(&bms->services.draft, word);
    }
    return index == FULL_CAPACITY || index == REMAINING_CAPACITY ||
           slot_set(&list, index, bms, word);
}

enum exception v3_write_spa(struct bms *bms, const uint8_t *bytes, size_t first, size_t count)
{
    const struct gauge_record before = bms->state.gauge;
    const int32_t full_mah = written_mah(bytes, FULL_CAPACITY, before.full_mah);
    int32_t remaining_mah = written_mah(bytes, REMAINING_CAPACITY, before.remaining_mah);
    const bool sets_gauge = full_mah != before.full_mah || remaining_mah != before.remaining_mah;
    if (remaining_mah == before.remaining_mah) {
        remaining_mah = lesser(remaining_mah, full_mah);
    }
    bool ok = (!sets_gauge || counters_fit(full_mah, remaining_mah)) &&
              (count > 1 || slots[first].kind != READ_ONLY);
    draft_open(bms);
    for (size_t i = first; ok && i < first + count; i++) {
        ok = set_word(bms, i, get16(bytes + 2 * i));
    }
    if (!ok || !draft_commit(bms)) {
        return MODBUS_VALUE;
    }
    if (sets_gauge) {
        counters_set_charge(bms, full_mah, remaining_mah);
    }
    return MODBUS_OK;
}

void v3_read_sfa(struct bms *bms, const struct snapshot *now, uint8_t *bytes)
{
    (void)now;
    switches_get(&switches, &bms->settings, &bms->services.parameters.kept, bytes);
}

enum exception v3_write_sfa(struct bms *bms, const uint8_t *bytes, size_t first, size_t count)
{
    (void)first;
    (void)count;
    struct draft *draft = draft_open(bms);
    switches_set(&switches, &draft->settings, &draft->kept, bytes);
    return draft_commit(bms) ? MODBUS_OK : MODBUS_VALUE;
}
