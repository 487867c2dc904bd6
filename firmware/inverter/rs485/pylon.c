/* Pylon low voltage: the system commands of 3.5 and the module commands of 3.3. To the latter, a
 * bank is one module with the master's cells. */
#include <string.h>

#include "firmware/host/maps/figures.h"
#include "firmware/host/maps/slots.h"
#include "firmware/inverter/rs485/levels.h"

#define EVERY_MODULE   0xFFU
#define NO_NEWS        0U /* the flag byte, which tells of unread changes */
#define NAME_SIZE      10U
#define MAKER_SIZE     20U
#define MOST_SHORT_MAH 65000
#define MOST_LONG_MAH  0xFFFFFF

/* clang-format off */
#define PAIR(byte, bit, rule) WARNING(byte, bit, rule), PROTECTION((byte) + 2, bit, rule)

static const struct flag_bit system_flags[] = {
    PAIR(0, 7, PACK_OVERVOLTAGE),         PAIR(0, 6, PACK_UNDERVOLTAGE),
    PAIR(0, 5, CELL_OVERVOLTAGE),         PAIR(0, 4, CELL_UNDERVOLTAGE),
    PAIR(0, 3, CHARGE_OVERTEMPERATURE),   PAIR(0, 3, DISCHARGE_OVERTEMPERATURE),
    PAIR(0, 3, AMBIENT_OVERTEMPERATURE),  PAIR(0, 2, CHARGE_UNDERTEMPERATURE),
    PAIR(0, 2, AMBIENT_UNDERTEMPERATURE), PAIR(0, 2, DISCHARGE_UNDERTEMPERATURE),
    PAIR(0, 1, FET_OVERTEMPERATURE),      WARNING(0, 0, CELL_DIFFERENCE),
    PAIR(1, 6, CHARGE_OVERCURRENT),       PAIR(1, 6, CHARGE_OVERCURRENT_2),
    PAIR(1, 5, DISCHARGE_OVERCURRENT),    PAIR(1, 5, DISCHARGE_OVERCURRENT_2),
    PAIR(1, 5, SHORT_CIRCUIT),            PROTECTION(3, 3, CELL_DIFFERENCE),
};

static const struct flag_bit module_flags[] = {
    PROTECTION(0, 0, PACK_OVERVOLTAGE),       PROTECTION(0, 0, CELL_OVERVOLTAGE),
    PROTECTION(0, 1, CELL_UNDERVOLTAGE),      PROTECTION(0, 2, CHARGE_OVERCURRENT),
    PROTECTION(0, 2, CHARGE_OVERCURRENT_2),   PROTECTION(0, 4, DISCHARGE_OVERCURRENT),
    PROTECTION(0, 4, SHORT_CIRCUIT),          PROTECTION(0, 4, DISCHARGE_OVERCURRENT_2),
    PROTECTION(0, 6, CHARGE_OVERTEMPERATURE), PROTECTION(0, 5, DISCHARGE_OVERTEMPERATURE),
    PROTECTION(0, 7, PACK_UNDERVOLTAGE),
    STATUS(1, 0, PRECHARGING), STATUS(1, 1, CHARGE_FET),  STATUS(1, 2, DISCHARGE_FET),
    STATUS(2, 5, HEATER),      STATUS(2, 6, DISCHARGING), STATUS(2, 7, CHARGING),
};
/* clang-format on */

static uint8_t *put_serial(uint8_t *at, const struct report *report)
{
    memcpy(at, report->serial, REPORT_SERIAL_SIZE);
    return at + REPORT_SERIAL_SIZE;
}

static uint8_t *put_system(uint8_t *at, const struct report *report)
{
    at = put_text(put_text(at, REPORT_NAME, NAME_SIZE, 0), REPORT_NAME, MAKER_SIZE, 0);
    return put_serial(put8(put_version(at), 1), report);
}

/* A place is the group, which is 0, and the pack. */
static uint8_t *put_extremes(uint8_t *at, const struct extremes *extremes, int32_t offset)
{
    at = put16(put_unsigned(at, extremes->highest.value + offset, 1), extremes->highest.pack);
    return put16(put_unsigned(at, extremes->lowest.value + offset, 1), extremes->lowest.pack);
}

static uint8_t *put_temperatures(uint8_t *at, const struct extremes *decic)
{
    return put_extremes(put_decikelvin(at, decic->mean), decic, ZERO_C_DK);
}

static uint8_t *put_system_values(uint8_t *at, const struct report *report)
{
    const struct summary *summary = &report->summary;
    const struct snapshot *now = &summary->now;
    at = put_signed(put_unsigned(at, now->pack_mv, 1), now->current_ma, 10);
    at = put_unsigned(put_percent(at, now->soc_permille), now->cycles, 1);
    at = put_percent(put_unsigned(at, summary->cycles.highest.value, 1), now->soh_permille);
    at = put_extremes(put_percent(at, summary->soh_permille.lowest.value), &summary->cell_mv, 0);
    at = put_temperatures(put_temperatures(at, &summary->cell_decic), &summary->fet_decic);
    return put_temperatures(at, &summary->ambient_decic);
}

static uint8_t *put_system_flags(uint8_t *at, const struct report *report)
{
    const struct summary *summary = &report->summary;
    const uint32_t bits = FLAG_WORD(system_flags, summary) |
                          bit_if(summary->n_offline != 0, 8 + 4) |
                          bit_if(has_failed(summary), 24 + 3);
    return put8(put8(put8(put8(at, bits), bits >> 8), bits >> 16), bits >> 24);
}

static uint8_t *put_system_limits(uint8_t *at, const struct report *report)
{
    const struct demands *limits = &report->summary.limits;
    at = put_unsigned(put_unsigned(at, limits->charge_mv, 1), limits->discharge_mv, 1);
    at = put_signed(put_signed(at, limits->charge_ma, 100), -limits->discharge_ma, 100);
    return put8(at, permissions_of(&report->summary));
}

static uint8_t *put_long_mah(uint8_t *at, int32_t charge_mah)
{
    const uint32_t value = (uint32_t)lesser(charge_mah, MOST_LONG_MAH);
    return put16(put8(at, value >> 16), value);
}

static uint8_t *put_values(uint8_t *at, const struct report *report)
{
    const struct snapshot *now = &report->summary.now;
    at = put_cells(put8(at, (uint32_t)now->n_cells), now, now->n_cells);
    at = put_decikelvin(put8(at, 1 + (uint32_t)now->n_cell_ntcs), now->ntc_decic[NTC_AMBIENT]);
    for (int32_t ntc = 0; ntc < now->n_cell_ntcs; ntc++) {
        at = put_decikelvin(at, now->ntc_decic[ntc]);
    }
    at = put_unsigned(put_signed(at, now->current_ma, 100), now->pack_mv, 1);
    if (now->full_mah <= MOST_SHORT_MAH) {
        at = put_unsigned(put8(put_unsigned(at, now->remaining_mah, 1), 2), now->full_mah, 1);
        return put_unsigned(at, now->cycles, 1);
    }
    at = put_unsigned(put16(put8(put16(at, UINT16_MAX), 4), UINT16_MAX), now->cycles, 1);
    return put_long_mah(put_long_mah(at, now->remaining_mah), now->full_mah);
}

static uint8_t *put_level(uint8_t *at, uint32_t level)
{
    return put8(at, level & ~(uint32_t)LEVEL_TRIPPED);
}

static uint8_t *put_alarms(uint8_t *at, const struct report *report)
{
    enum { OWN_POWER = 8 + 3, FULL = 16 + 3 };
    const struct summary *summary = &report->summary;
    at = put8(at, (uint32_t)summary->now.n_cells);
    for (int32_t cell = 0; cell < summary->now.n_cells; cell++) {
        at = put_level(at, level_of_cell(report, cell));
    }
    at = put_level(put8(at, 1 + (uint32_t)summary->now.n_cell_ntcs),
                   level_of(report, BIT(RULE_AMBIENT_UNDERTEMPERATURE),
                            BIT(RULE_AMBIENT_OVERTEMPERATURE) | BIT(RULE_FET_OVERTEMPERATURE)));
    for (int32_t ntc = 0; ntc < summary->now.n_cell_ntcs; ntc++) {
        at = put_level(at, level_of_ntc(report, ntc));
    }
    at = put_level(at, level_of(report, 0, CHARGE_CURRENT_RULES));
    at = put_level(at, level_of(report, BIT(RULE_PACK_UNDERVOLTAGE), BIT(RULE_PACK_OVERVOLTAGE)));
    at = put_level(at, level_of(report, 0, DISCHARGE_CURRENT_RULES));
    const uint32_t bits =
        FLAG_WORD(module_flags, summary) | BIT(OWN_POWER) | bit_if(is_full(summary), FULL);
    return put_zeros(put8(put8(put8(at, bits), bits >> 8), bits >> 16), 2);
}

static uint8_t *put_voltage_points(uint8_t *at, const struct settings *settings, enum rule_id over,
                                   enum rule_id under)
{
    at = put_unsigned(put_unsigned(at, settings->protection[over].trip, 1),
                      settings->alarm[under].trip, 1);
    return put_unsigned(at, settings->protection[under].trip, 1);
}

static uint8_t *put_trip_points(uint8_t *at, const struct report *report)
{
    const struct limit *protection = report->settings->protection;
    const int32_t n_packs = report->summary.n_online;
    at = put_voltage_points(put8(at, NO_NEWS), report->settings, RULE_CELL_OVERVOLTAGE,
                            RULE_CELL_UNDERVOLTAGE);
    at = put_decikelvin(at, protection[RULE_CHARGE_OVERTEMPERATURE].trip);
    at = put_decikelvin(at, protection[RULE_CHARGE_UNDERTEMPERATURE].trip);
    at = put_signed(at, n_packs * protection[RULE_CHARGE_OVERCURRENT].trip, 100);
    at = put_voltage_points(at, report->settings, RULE_PACK_OVERVOLTAGE, RULE_PACK_UNDERVOLTAGE);
    at = put_decikelvin(at, protection[RULE_DISCHARGE_OVERTEMPERATURE].trip);
    at = put_decikelvin(at, protection[RULE_DISCHARGE_UNDERTEMPERATURE].trip);
    return put_signed(at, -n_packs * protection[RULE_DISCHARGE_OVERCURRENT].trip, 100);
}

static uint8_t *put_maker(uint8_t *at, const struct report *report)
{
    (void)report;
    return put_text(put_version(put_text(at, REPORT_NAME, NAME_SIZE, 0)), REPORT_NAME, MAKER_SIZE,
                    0);
}

static uint8_t *put_versions(uint8_t *at, const struct report *report)
{
    (void)report;
    return put_zeros(put_version(at), 3);
}

/* What comes before a reply's own bytes. */
enum lead { BARE, ADDRESS, FLAG_AND_ADDRESS };

static const struct {
    uint8_t command;
    uint8_t lead;
    uint8_t *(*put)(uint8_t *at, const struct report *report); /* NULL: the reply is empty */
} commands[] = {
    {0x60, BARE, put_system},
    {0x61, BARE, put_system_values},
    {0x62, BARE, put_system_flags},
    {0x63, BARE, put_system_limits},
    {0x42, FLAG_AND_ADDRESS, put_values},
    {0x44, FLAG_AND_ADDRESS, put_alarms},
    {0x47, BARE, put_trip_points},
    {0x4F, BARE, NULL},
    {0x51, BARE, put_maker},
    {0x92, ADDRESS, put_system_limits},
    {0x93, ADDRESS, put_serial},
    {PYLON_SWITCH_OFF, BARE, NULL},
    {0x96, ADDRESS, put_versions},
};

static uint8_t *put_lead(uint8_t *at, enum lead lead, const struct message *request)
{
    if (lead == FLAG_AND_ADDRESS) {
        const bool counts = request->len > 0 && request->data[0] == EVERY_MODULE;
        return put8(put8(at, NO_NEWS), counts ? 1 : request->address);
    }
    return lead == ADDRESS ? put8(at, request->address) : at;
}

enum rtn pylon_serve(const struct report *report, const struct message *request,
                     struct message *reply)
{
    for (size_t i = 0; i < LENGTH(commands); i++) {
        if (commands[i].command == request->command) {
            uint8_t *at = put_lead(reply->data, commands[i].lead, request);
            at = commands[i].put != NULL ? commands[i].put(at, report) : at;
            reply->len = (size_t)(at - reply->data);
            return RTN_OK;
        }
    }
    return RTN_COMMAND;
}
