/* EPEVER BMS-Link 1.6. The board's ambient sensor stands for the balancer's. */
#include "firmware/inverter/rs485/levels.h"

#define PROTOCOL_NUMBER 10U

static uint8_t *put_centic(uint8_t *at, int32_t decic)
{
    return put_signed(at, 10 * decic, 1);
}

static uint32_t orders_of(const struct summary *summary)
{
    const uint32_t tripped = summary->now.flags[GROUP_PROTECTION];
    const uint32_t stopped = state_paths_stopped(GROUP_PROTECTION, tripped);
    return bit_if((stopped & PATH_CHARGE) != 0, 0) | bit_if((stopped & PATH_DISCHARGE) != 0, 1) |
           bit_if(summary->n_offline != 0, 2) | bit_if(has_failed(summary), 3) |
           bit_if((tripped & BIT(RULE_CHARGE_OVERTEMPERATURE)) != 0, 4) |
           bit_if((tripped & BIT(RULE_DISCHARGE_OVERTEMPERATURE)) != 0, 5) |
           bit_if(is_full(summary), 12) | bit_if(forces_charge(summary), 13) |
           bit_if(summary->limits.discharge_ma == 0, 14) |
           bit_if(summary->limits.charge_ma == 0, 15);
}

static uint8_t *put_measurements(uint8_t *at, const struct summary *summary)
{
    const struct snapshot *now = &summary->now;
    const uint32_t centiwatts =
        (uint32_t)(((int64_t)now->pack_mv * distance(now->current_ma, 0) + 5000) / 10000);
    at = put_unsigned(put_unsigned(at, now->n_cells, 1), now->pack_mv, 10);
    at = put16(put16(put_signed(at, now->current_ma, 10), centiwatts), centiwatts >> 16);
    at = put_unsigned(put_unsigned(at, now->full_mah, 1000), now->soc_permille, 10);
    at = put_centic(put_unsigned(at, minutes_left(summary), 1), summary->cell_decic.highest.value);
    at = put_centic(put_centic(at, summary->cell_decic.lowest.value), summary->ambient_decic.mean);
    at = put_centic(put_centic(at, summary->ambient_decic.mean), summary->fet_decic.highest.value);
    return put16(put_unsigned(at, now->cycles, 1), now->balancing_cells != 0);
}

static uint8_t *put_codes(uint8_t *at, const struct report *report)
{
    const struct summary *summary = &report->summary;
    const uint32_t faults = has_failed(summary) ? summary->now.flags[GROUP_FAULT] : 0;
    at = put16(at, level_of(report, UNDERVOLTAGE_RULES, OVERVOLTAGE_RULES));
    at = put16(at, level_of(report, DISCHARGE_CURRENT_RULES, CHARGE_CURRENT_RULES));
    at = put16(at, bit_if(has_status(summary, STATUS_CHARGE_FET), 0) |
                       bit_if(has_status(summary, STATUS_DISCHARGE_FET), 1));
    at = put16(at, (faults & BIT(FAULT_NTC)) != 0
                       ? LEVEL_TRIPPED
                       : level_of(report, CELL_COLD_RULES, CELL_HOT_RULES));
    at = put16(put16(at, LEVEL_NORMAL), level_of(report, BIT(RULE_AMBIENT_UNDERTEMPERATURE),
                                                 BIT(RULE_AMBIENT_OVERTEMPERATURE)));
    at = put16(at, level_of(report, 0, BIT(RULE_FET_OVERTEMPERATURE)));
    for (int32_t cell = 0; cell < REPORTED_CELLS; cell++) {
        at = put16(at, level_of_cell(report, cell));
    }
    return at;
}

void render_epever_input(uint8_t *bytes, const struct report *report)
{
    const struct summary *summary = &report->summary;
    uint8_t *at = put_codes(put_measurements(bytes, summary), report);
    at = put_zeros(put16(put16(at, PROTOCOL_NUMBER), orders_of(summary)), 2);
    put_signed(put_unsigned(at, summary->now.pack_mv, 100), summary->now.current_ma, 100);
}

static uint8_t *put_window(uint8_t *at, const struct settings *settings, enum rule_id hot,
                           enum rule_id cold)
{
    return put_centic(put_centic(at, settings->protection[hot].trip),
                      settings->protection[cold].trip);
}

void render_epever_holding(uint8_t *bytes, const struct report *report)
{
    const struct settings *settings = report->settings;
    const struct demands *limits = &report->summary.limits;
    const int32_t rated_ma = settings->rated_ma * report->summary.n_online;
    uint8_t *at = put_unsigned(bytes, limits->discharge_mv, 10);
    at = put_unsigned(at, settings->protection[RULE_PACK_UNDERVOLTAGE].trip, 10);
    at = put_unsigned(at, limits->charge_mv, 10);
    at = put_unsigned(at, settings->protection[RULE_PACK_OVERVOLTAGE].trip, 10);
    at = put_unsigned(put_unsigned(at, rated_ma, 10), limits->charge_ma, 10);
    at = put_unsigned(put_unsigned(at, rated_ma, 10), limits->discharge_ma, 10);
    at = put_window(at, settings, RULE_CHARGE_OVERTEMPERATURE, RULE_CHARGE_UNDERTEMPERATURE);
    /* The cells' own window is that of discharge, and the ambient's cold end holds for the FETs. */
    at = put_window(at, settings, RULE_DISCHARGE_OVERTEMPERATURE, RULE_DISCHARGE_UNDERTEMPERATURE);
    at = put_window(at, settings, RULE_DISCHARGE_OVERTEMPERATURE, RULE_DISCHARGE_UNDERTEMPERATURE);
    at = put_window(at, settings, RULE_AMBIENT_OVERTEMPERATURE, RULE_AMBIENT_UNDERTEMPERATURE);
    at = put_window(at, settings, RULE_AMBIENT_OVERTEMPERATURE, RULE_AMBIENT_UNDERTEMPERATURE);
    at = put_window(at, settings, RULE_FET_OVERTEMPERATURE, RULE_AMBIENT_UNDERTEMPERATURE);
    at = put_zeros(put16(at, PROTOCOL_NUMBER), 2);
    at = put_unsigned(put_unsigned(at, limits->discharge_mv, 100), limits->charge_mv, 100);
    put_unsigned(put_unsigned(at, limits->charge_ma, 100), limits->discharge_ma, 100);
}
