/* Seplos V3: measurements and flags. A lone pack is a bank of one. */
#include <string.h>

#include "firmware/bank/whole.h"
#include "firmware/bms.h"
#include "firmware/host/maps/figures.h"
#include "firmware/host/maps/seplos_v3/seplos_v3.h"
#include "firmware/host/maps/slots.h"
#include "firmware/inverter/limits.h"

#define CENTIAH_PER_10AH 1000U

/* clang-format off */
/* By the bytes of EIC. Bytes 1 and 2 are seplos_levels. */
static const struct flag_bit flags[] = {
    STATUS(0, 0, DISCHARGING),                 STATUS(0, 1, CHARGING),
    STATUS(0, 5, OFF),
    LEVELS(3, 0, AMBIENT_OVERTEMPERATURE),     LEVELS(3, 2, AMBIENT_UNDERTEMPERATURE),
    LEVELS(3, 4, FET_OVERTEMPERATURE),         STATUS(3, 6, HEATER),
    LEVELS(4, 0, CHARGE_OVERCURRENT),          PROTECTION(4, 2, CHARGE_OVERCURRENT_2),
    LEVELS(4, 3, DISCHARGE_OVERCURRENT),       PROTECTION(4, 5, DISCHARGE_OVERCURRENT_2),
    PROTECTION(4, 6, SHORT_CIRCUIT),           FAULTY(4, 6, PRECHARGE_SHORT),
    LOCKED(5, 0, SHORT_CIRCUIT),               LOCKED(5, 2, CHARGE_OVERCURRENT_2),
    LOCKED(5, 3, DISCHARGE_OVERCURRENT_2),
    LEVELS(6, 2, LOW_SOC),                     WARNING(6, 4, CELL_DIFFERENCE),
    STATUS(7, 0, DISCHARGE_FET),               STATUS(7, 1, CHARGE_FET),
    STATUS(7, 2, LIMITER),                     STATUS(7, 3, HEATER),
    FAULTY(9, 0, NTC),                         FAULTY(9, 1, AFE),
    FAULTY(9, 1, CURRENT_SENSOR),              FAULTY(9, 2, CHARGE_FET),
    FAULTY(9, 3, DISCHARGE_FET),               PROTECTION(9, 4, CELL_DIFFERENCE),
    FAULTY(9, 5, CELL_SENSE),                  FAULTY(9, 7, AEROSOL),
};
/* clang-format on */

static void put_flags(uint8_t *bytes, const struct snapshot *now)
{
    flags_put(bytes + 1, seplos_levels, N_SEPLOS_LEVELS, now);
    flags_put(bytes, flags, LENGTH(flags), now);
    const bool standby = bytes[0] == 0;
    bit_put(bytes, 4, standby);
    bit_put(bytes + 8, 0, now->balancing_cells != 0);
    bit_put(bytes + 8, 1, now->balancing_cells != 0 && standby);
}

void v3_get_flags(const uint8_t *at, struct snapshot *snapshot)
{
    uint8_t bytes[10];
    memcpy(bytes, at, sizeof bytes);
    flags_take(bytes + 1, seplos_levels, N_SEPLOS_LEVELS, snapshot);
    flags_take(bytes, flags, LENGTH(flags), snapshot);
}

static uint8_t *put_voltage_current_charge(uint8_t *at, const struct snapshot *now)
{
    at = put_signed(put_unsigned(at, now->pack_mv, 10), now->current_ma, 10);
    return put_unsigned(at, now->remaining_mah, 10);
}

static void put_pib(uint8_t *at, const struct snapshot *now)
{
    at = put_cell_ntcs(put_cells(at, now, REPORTED_CELLS), now, ZERO_C_DK);
    for (int unused = 0; unused < 4; unused++) {
        at = put_decikelvin(at, 0);
    }
    put_decikelvin(put_decikelvin(at, now->ntc_decic[NTC_AMBIENT]), now->ntc_decic[NTC_FET]);
}

void v3_read_pia(struct bms *bms, const struct snapshot *now, uint8_t *bytes)
{
    const struct spread cells = spread_of(now->cell_mv, now->n_cells);
    const struct spread ntcs = spread_of(now->ntc_decic, now->n_cell_ntcs);
    const struct demands demands = demands_of(bms);
    uint8_t *at = put_unsigned(put_voltage_current_charge(bytes, now), now->full_mah, 10);
    at = put_unsigned(at, (int32_t)(bms->state.gauge.discharged_centiah / CENTIAH_PER_10AH), 1);
    at = put_unsigned(put_unsigned(at, now->soc_permille, 1), now->soh_permille, 1);
    at = put_decikelvin(put_unsigned(put_unsigned(at, now->cycles, 1), cells.mean, 1), ntcs.mean);
    at = put_unsigned(put_unsigned(at, cells.max, 1), cells.min, 1);
    at = put_zeros(put_decikelvin(put_decikelvin(at, ntcs.max), ntcs.min), 2);
    at = put_unsigned(put_unsigned(at, demands.discharge_ma, 1000), demands.charge_ma, 1000);
    put16(at, 1000); /* reserved; real boards send this */
}

void v3_read_pib(struct bms *bms, const struct snapshot *now, uint8_t *bytes)
{
    (void)bms;
    put_pib(bytes, now);
}

static uint8_t *put_mask(uint8_t *at, uint32_t cells)
{
    return put8(put8(at, cells), cells >> 8);
}

static uint32_t sensors(const struct bms *bms, const struct snapshot *now, enum rule_id id)
{
    return flags_offenders(now, &bms->settings, id, now->ntc_decic, now->n_cell_ntcs);
}

static uint32_t cells(const struct bms *bms, const struct snapshot *now, enum rule_id id)
{
    return flags_offenders(now, &bms->settings, id, now->cell_mv, now->n_cells);
}

void v3_read_pic(struct bms *bms, const struct snapshot *now, uint8_t *bytes)
{
    uint8_t *at = put_mask(bytes, cells(bms, now, RULE_CELL_UNDERVOLTAGE));
    at = put_mask(at, cells(bms, now, RULE_CELL_OVERVOLTAGE));
    at = put8(at, sensors(bms, now, RULE_CHARGE_UNDERTEMPERATURE) |
                      sensors(bms, now, RULE_DISCHARGE_UNDERTEMPERATURE));
    at = put8(at, sensors(bms, now, RULE_CHARGE_OVERTEMPERATURE) |
                      sensors(bms, now, RULE_DISCHARGE_OVERTEMPERATURE));
    put_flags(put_mask(at, now->balancing_cells), now);
}

static uint8_t *put_low_word_first(uint8_t *at, int32_t value)
{
    return put16(put16(at, (uint32_t)value), (uint32_t)value >> 16);
}

/* The three blocks of the bank use their own snapshot, of all its packs. */
void v3_read_eia(struct bms *bms, const struct snapshot *now, uint8_t *bytes)
{
    struct whole whole;
    whole_take(bms, &whole);
    const struct summary *all = &whole.summary;
    now = &all->now;
    const int32_t longs[] = {
        divide_rounded(now->pack_mv, 10),
        now->current_ma / 100, /* real boards cut this one short */
        divide_rounded(now->remaining_mah, 10),
        divide_rounded(now->full_mah, 10),
        (int32_t)(all->discharged_centiah / CENTIAH_PER_10AH),
        divide_rounded(now->rated_mah, 10),
        (int32_t)all->online_packs,
        (int32_t)whole.protected_packs,
        all->limits.discharge_ma / 100,
        all->limits.charge_ma / 100,
    };
    for (size_t i = 0; i < LENGTH(longs); i++) {
        bytes = put_low_word_first(bytes, longs[i]);
    }
    bytes = put_unsigned(put_unsigned(bytes, all->limits.charge_mv, 100), all->limits.discharge_mv,
                         100);
    bytes = put_unsigned(put16(bytes, all->n_online), now->cycles, 1);
    put_unsigned(put_unsigned(bytes, now->soc_permille, 1), now->soh_permille, 1);
}

/* From 0, through the packs in the order of their addresses. */
static int32_t position_of(struct extreme extreme, int32_t per_pack)
{
    return (extreme.pack - 1) * per_pack + extreme.place - 1;
}

void v3_read_eib(struct bms *bms, const struct snapshot *now, uint8_t *bytes)
{
    (void)now;
    struct whole whole;
    whole_take(bms, &whole);
    const struct summary *all = &whole.summary;
    const struct extremes *mv = &all->cell_mv;
    const struct extremes *pack = &whole.pack_mv;
    const struct extremes *decic = &all->cell_decic;
    const struct extremes *fet = &all->fet_decic;
    /* clang-format off */
    const int32_t words[] = {
        mv->highest.value, mv->lowest.value,
        position_of(mv->highest, REPORTED_CELLS), position_of(mv->lowest, REPORTED_CELLS),
        divide_rounded(pack->highest.value, 10), divide_rounded(pack->lowest.value, 10),
        position_of(pack->highest, 1), position_of(pack->lowest, 1),
        decic->highest.value, decic->lowest.value, decic->mean,
        position_of(decic->highest, V3_N_SENSORS), position_of(decic->lowest, V3_N_SENSORS),
        all->soc_permille.highest.value, all->soc_permille.lowest.value,
        all->cycles.highest.value, all->now.soh_permille,
        fet->highest.value, fet->lowest.value, fet->mean,
        position_of(fet->highest, 1), position_of(fet->lowest, 1),
    };
    /* clang-format on */
    for (size_t i = 0; i < LENGTH(words); i++) {
        bytes = put_signed(bytes, words[i], 1);
    }
}

void v3_read_eic(struct bms *bms, const struct snapshot *now, uint8_t *bytes)
{
    (void)now;
    struct whole whole;
    whole_take(bms, &whole);
    put_flags(bytes, &whole.summary.now);
}

void v3_put_record(uint8_t *bytes, const struct snapshot *record, uint32_t n_left)
{
    uint8_t *at = put_date(put_low_word_first(bytes, (int32_t)n_left), record->clock_s, true) + 1;
    put_flags(at, record);
    put_pib(put_voltage_current_charge(at + 10, record), record);
}
