/* Seplos V2: telemetry, alarms, the summary for a master, and history records. */
#include <string.h>

#include "firmware/bms.h"
#include "firmware/host/maps/figures.h"
#include "firmware/host/maps/seplos_v2/seplos_v2.h"
#include "firmware/host/maps/slots.h"
#include "firmware/storage/calendar.h"

#define N_TEMPERATURES 6U
#define N_CELL_SENSORS 4
#define STRONG_MA      3000

/* Bytes 0 to 5 are events 1 to 6. */
enum { VOLTAGE_EVENTS = 1, SWITCHES = 6, EVENT_7, EVENT_8, STATE, N_BYTES };
enum { LEVEL_LOW = 1, LEVEL_HIGH = 2 };

/* clang-format off */
const struct flag_bit v2_rules[N_V2_RULES] = {
    LEVELS(3, 0, AMBIENT_OVERTEMPERATURE),     LEVELS(3, 2, AMBIENT_UNDERTEMPERATURE),
    PROTECTION(3, 4, FET_OVERTEMPERATURE),     WARNING(3, 5, FET_OVERTEMPERATURE),
    LEVELS(4, 0, CHARGE_OVERCURRENT),          LEVELS(4, 2, DISCHARGE_OVERCURRENT),
    PROTECTION(4, 4, DISCHARGE_OVERCURRENT_2), LOCKED(4, 6, DISCHARGE_OVERCURRENT_2),
    LOCKED(4, 7, SHORT_CIRCUIT),               LEVELS(5, 2, LOW_SOC),
};

/* No switch of this protocol turns these off. */
static const struct flag_bit others[] = {
    FAULTY(0, 0, AFE),                         FAULTY(0, 0, CELL_SENSE),
    FAULTY(0, 1, NTC),                         FAULTY(0, 2, CURRENT_SENSOR),
    WARNING(0, 4, CELL_DIFFERENCE),            PROTECTION(0, 4, CELL_DIFFERENCE),
    FAULTY(0, 5, CHARGE_FET),                  FAULTY(0, 6, DISCHARGE_FET),
    STATUS(3, 6, HEATER),                      FAULTY(3, 7, TRIP),
    PROTECTION(4, 1, CHARGE_OVERCURRENT_2),    PROTECTION(4, 5, SHORT_CIRCUIT),
    FAULTY(5, 6, PRECHARGE_SHORT),             FAULTY(5, 6, PRECHARGE_ABNORMAL),
    STATUS(SWITCHES, 0, DISCHARGE_FET),        STATUS(SWITCHES, 1, CHARGE_FET),
    STATUS(SWITCHES, 2, LIMITER),              STATUS(SWITCHES, 3, HEATER),
    STATUS(SWITCHES, 4, PRECHARGING),          STATUS(SWITCHES, 6, CHARGER),
    FAULTY(EVENT_8, 0, STORAGE),               FAULTY(EVENT_8, 0, SETTINGS),
    STATUS(STATE, 0, DISCHARGING),             STATUS(STATE, 1, CHARGING),
    STATUS(STATE, 2, CHARGER),                 STATUS(STATE, 5, OFF),
};
/* clang-format on */

static bool in_standby(const struct snapshot *now)
{
    return (now->flags[GROUP_STATUS] & (BIT(STATUS_CHARGING) | BIT(STATUS_DISCHARGING))) == 0;
}

/* Everything, as the summary has it. */
static void gather(uint8_t bytes[N_BYTES], const struct snapshot *now)
{
    memset(bytes, 0, N_BYTES);
    flags_put(bytes + VOLTAGE_EVENTS, seplos_levels, N_SEPLOS_LEVELS, now);
    flags_put(bytes, v2_rules, N_V2_RULES, now);
    flags_put(bytes, others, LENGTH(others), now);
    bytes[VOLTAGE_EVENTS] &= (uint8_t) ~((bytes[VOLTAGE_EVENTS] & 0xAA) >> 1);
    bit_put(bytes + EVENT_7, now->balancing_cells != 0 ? 0 : 1, true);
    bit_put(bytes + EVENT_8, 5, now->clock_s < CLOCK_SET_FROM);
    bit_put(bytes + STATE, 4, in_standby(now) && !snapshot_has(now, GROUP_STATUS, STATUS_OFF));
    bit_put(bytes + STATE, 6, now->current_ma <= -STRONG_MA);
    bit_put(bytes + STATE, 7, now->current_ma >= STRONG_MA);
}

void v2_get_flags(const uint8_t *at, struct snapshot *snapshot)
{
    uint8_t bytes[N_BYTES];
    memcpy(bytes, at, N_BYTES);
    flags_take(bytes + VOLTAGE_EVENTS, seplos_levels, N_SEPLOS_LEVELS, snapshot);
    flags_take(bytes, v2_rules, N_V2_RULES, snapshot);
    flags_take(bytes, others, LENGTH(others), snapshot);
}

/* What a host gets to see. */
static void gather_masked(uint8_t bytes[N_BYTES], const struct snapshot *now)
{
    gather(bytes, now);
    bytes[SWITCHES] &= 0x0F;
    bytes[EVENT_7] &= 0x30;
    bytes[EVENT_8] &= 0x3F;
    bytes[STATE] &= 0x33;
}

static uint8_t *put_bytes(uint8_t *at, const uint8_t *bytes, size_t len)
{
    memcpy(at, bytes, len);
    return at + len;
}

static uint8_t *put_head(uint8_t *at, const struct bms *bms, const struct snapshot *now)
{
    return put8(put8(put8(at, 0), bank_host_address(bms)), (uint32_t)now->n_cells);
}

/* Temperatures to remaining capacity. */
static uint8_t *put_readings(uint8_t *at, const struct snapshot *now)
{
    at = put_cell_ntcs(at, now, ZERO_C_DK);
    at = put_decikelvin(put_decikelvin(at, now->ntc_decic[NTC_AMBIENT]), now->ntc_decic[NTC_FET]);
    at = put_signed(at, in_standby(now) ? 0 : now->current_ma, 10);
    return put_unsigned(put_unsigned(at, now->pack_mv, 10), now->remaining_mah, 10);
}

/* Full capacity to the four reserved words. */
static uint8_t *put_gauge(uint8_t *at, const struct snapshot *now)
{
    at = put_unsigned(put_unsigned(at, now->full_mah, 10), now->soc_permille, 1);
    at = put_unsigned(put_unsigned(at, now->rated_mah, 10), now->cycles, 1);
    at = put_unsigned(put_unsigned(at, now->soh_permille, 1), now->terminal_mv, 10);
    return put_zeros(at, 8);
}

uint8_t *v2_put_telemetry(uint8_t *at, const struct bms *bms, const struct snapshot *now)
{
    at = put8(put_cells(put_head(at, bms, now), now, now->n_cells), N_TEMPERATURES);
    return put_gauge(put8(put_readings(at, now), 10), now);
}

struct judge {
    const struct bms *bms;
    const struct snapshot *now;
};

static void mark_levels(uint8_t *levels, const struct judge *judge, enum rule_id id,
                        const int32_t *values, int32_t count)
{
    const uint32_t offenders =
        flags_offenders(judge->now, &judge->bms->settings, id, values, count);
    for (int32_t i = 0; i < count; i++) {
        if ((offenders & BIT(i)) != 0) {
            const bool low = rules[id].trips == BELOW || id == RULE_DISCHARGE_OVERCURRENT;
            levels[i] = low ? LEVEL_LOW : LEVEL_HIGH;
        }
    }
}

static uint8_t *put_levels(uint8_t *at, const struct bms *bms, const struct snapshot *now)
{
    static const struct {
        uint8_t rule;
        uint8_t place;
    } single[] = {
        {RULE_AMBIENT_OVERTEMPERATURE, 4}, {RULE_AMBIENT_UNDERTEMPERATURE, 4},
        {RULE_FET_OVERTEMPERATURE, 5},     {RULE_CHARGE_OVERCURRENT, 6},
        {RULE_DISCHARGE_OVERCURRENT, 6},   {RULE_PACK_OVERVOLTAGE, 7},
        {RULE_PACK_UNDERVOLTAGE, 7},
    };
    const struct judge judge = {bms, now};
    uint8_t *rest = put8(put_zeros(at, (size_t)now->n_cells), N_TEMPERATURES);
    uint8_t *end = put_zeros(rest, N_TEMPERATURES + 2);
    for (enum rule_id id = 0; id < N_RULES; id++) {
        const enum quantity watches = rules[id].watches;
        if (watches == CELL_MAX_MV || watches == CELL_MIN_MV) {
            mark_levels(at, &judge, id, now->cell_mv, now->n_cells);
        } else if (watches == CELL_MAX_DECIC || watches == CELL_MIN_DECIC) {
            mark_levels(rest, &judge, id, now->ntc_decic, lesser(now->n_cell_ntcs, N_CELL_SENSORS));
        }
    }
    for (size_t i = 0; i < LENGTH(single); i++) {
        /* A lone value is the worst, whatever it is. */
        mark_levels(rest + single[i].place, &judge, single[i].rule, &now->pack_mv, 1);
    }
    return end;
}

uint8_t *v2_put_alarms(uint8_t *at, const struct bms *bms, const struct snapshot *now)
{
    uint8_t bytes[N_BYTES];
    gather_masked(bytes, now);
    at = put8(put_levels(put_head(at, bms, now), bms, now), 20);
    at = put_bytes(at, bytes, SWITCHES + 1);
    at = put8(put8(at, now->balancing_cells), now->balancing_cells >> 8);
    at = put_bytes(put_zeros(put8(at, bytes[STATE]), 2), bytes + EVENT_7, 2);
    return put8(put_zeros(at, 5), bytes[STATE]);
}

uint8_t *v2_put_summary(uint8_t *at, const struct bms *bms, const struct snapshot *now)
{
    const struct spread cells = spread_of(now->cell_mv, now->n_cells);
    const struct spread ntcs = spread_of(now->ntc_decic, now->n_cell_ntcs);
    at = put_unsigned(put_unsigned(put16(at, 1), cells.max, 1), cells.min, 1);
    at = put_signed(put_decikelvin(put_decikelvin(at, ntcs.max), ntcs.min), now->current_ma, 10);
    at = put_unsigned(put_unsigned(at, now->pack_mv, 10), now->remaining_mah, 10);
    at = put_unsigned(put_unsigned(at, now->full_mah, 10), now->soc_permille, 1);
    at = put_unsigned(at, now->terminal_mv, 10);
    gather(at, now);
    bit_put(at + EVENT_8, 7, !bms->settings.bank.automatic);
    return at + N_BYTES;
}

uint8_t *v2_put_record(uint8_t *at, const struct snapshot *record, bool last)
{
    uint8_t bytes[N_BYTES];
    gather_masked(bytes, record);
    at = put8(put_date(put8(put8(at, 1), last), record->clock_s, false), bytes[STATE]);
    at = put_zeros(put_bytes(put8(at, 15), bytes, SWITCHES), 2);
    at = put8(put_zeros(put_bytes(at, bytes + EVENT_7, 2), 5), 35);
    return put_gauge(put_readings(put_cells(at, record, REPORTED_CELLS), record), record);
}
