/* SMA's set, which Sofar takes too, and Victron's additions to it. */
#include "firmware/inverter/can/frames.h"

#define ZERO_C_CENTIK 27315
#define NOMINAL_DECIV 32U     /* of a cell */
#define PER_DECIKWH   100000U /* of 0.01 Ah times 0.1 V */

/* In the order of their pairs of bits. */
enum condition {
    GENERAL,
    VOLTAGE_HIGH,
    VOLTAGE_LOW,
    HOT,
    COLD,
    HOT_FOR_CHARGE,
    COLD_FOR_CHARGE,
    DISCHARGE_HIGH,
    CHARGE_HIGH,
    CONTACTOR,
    SHORT,
    INTERNAL,
    IMBALANCE,
    N_CONDITIONS
};
enum { ACTIVE = 1, CLEAR = 2 };

static const uint8_t conditions[N_RULES] = {
    [RULE_CELL_OVERVOLTAGE] = VOLTAGE_HIGH,
    [RULE_CELL_UNDERVOLTAGE] = VOLTAGE_LOW,
    [RULE_PACK_OVERVOLTAGE] = VOLTAGE_HIGH,
    [RULE_PACK_UNDERVOLTAGE] = VOLTAGE_LOW,
    [RULE_CELL_DIFFERENCE] = IMBALANCE,
    [RULE_CHARGE_OVERTEMPERATURE] = HOT_FOR_CHARGE,
    [RULE_CHARGE_UNDERTEMPERATURE] = COLD_FOR_CHARGE,
    [RULE_DISCHARGE_OVERTEMPERATURE] = HOT,
    [RULE_DISCHARGE_UNDERTEMPERATURE] = COLD,
    [RULE_AMBIENT_OVERTEMPERATURE] = HOT,
    [RULE_AMBIENT_UNDERTEMPERATURE] = COLD,
    [RULE_FET_OVERTEMPERATURE] = HOT,
    [RULE_CHARGE_OVERCURRENT] = CHARGE_HIGH,
    [RULE_DISCHARGE_OVERCURRENT] = DISCHARGE_HIGH,
    [RULE_LOW_SOC] = GENERAL,
    [RULE_CHARGE_OVERCURRENT_2] = CHARGE_HIGH,
    [RULE_DISCHARGE_OVERCURRENT_2] = DISCHARGE_HIGH,
    [RULE_SHORT_CIRCUIT] = SHORT,
};

static uint8_t *put_conditions(uint8_t *at, uint32_t raised_rules, uint32_t faults)
{
    const uint32_t fets = BIT(FAULT_CHARGE_FET) | BIT(FAULT_DISCHARGE_FET);
    uint32_t active = bit_if((faults & fets) != 0, CONTACTOR) |
                      bit_if((faults & ~fets & ~BIT(FAULT_STORAGE)) != 0, INTERNAL);
    for (enum rule_id id = 0; id < N_RULES; id++) {
        active |= bit_if((raised_rules & BIT(id)) != 0, conditions[id]);
    }
    uint32_t pairs = 0;
    for (uint32_t each = 0; each < N_CONDITIONS; each++) {
        pairs |= (uint32_t)((active & BIT(each)) != 0 ? ACTIVE : CLEAR) << 2 * each;
    }
    return put16_low(put16_low(at, pairs), pairs >> 16);
}

static void put_35a(uint8_t *at, const struct summary *summary, bool with_alarms)
{
    const uint32_t *flags = summary->now.flags;
    at = put_conditions(at, with_alarms ? flags[GROUP_PROTECTION] : 0,
                        has_failed(summary) ? flags[GROUP_FAULT] : 0);
    put_conditions(at, flags[GROUP_ALARM] | flags[GROUP_PROTECTION], flags[GROUP_FAULT]);
}

/* Any alarm stops a Sunny Island, which then could not end an overvoltage by discharging. */
static void put_sma_35a(uint8_t *at, const struct summary *summary)
{
    put_35a(at, summary, summary->limits.charge_ma == 0 && summary->limits.discharge_ma == 0);
}

static void put_victron_35a(uint8_t *at, const struct summary *summary)
{
    put_35a(at, summary, true);
}

static void put_355(uint8_t *at, const struct summary *summary)
{
    put_unsigned_low(put_soc_soh(at, summary), 10 * summary->now.soc_permille, 1);
}

static void put_356(uint8_t *at, const struct summary *summary, int32_t decic)
{
    at = put_signed_low(put_voltage_current(at, summary), decic, 1);
    put_unsigned_low(at, summary->now.cycles, 1);
}

static void put_sma_356(uint8_t *at, const struct summary *summary)
{
    put_356(at, summary, summary->cell_decic.mean);
}

static void put_victron_356(uint8_t *at, const struct summary *summary)
{
    put_356(at, summary, summary->now.ntc_decic[NTC_AMBIENT]);
}

static void put_35f(uint8_t *at, const struct summary *summary)
{
    put_unsigned_low(put_version(at + 2), summary->now.full_mah, 1000);
}

static void put_372(uint8_t *at, const struct summary *summary)
{
    at = put16_low(put16_low(at, summary->n_healthy), summary->n_no_charge);
    put16_low(put16_low(at, summary->n_no_discharge), summary->n_offline);
}

static void put_373(uint8_t *at, const struct summary *summary)
{
    at = put_unsigned_low(at, summary->cell_mv.lowest.value, 1);
    at = put_unsigned_low(at, summary->cell_mv.highest.value, 1);
    at = put_unsigned_low(at, 10 * summary->cell_decic.lowest.value + ZERO_C_CENTIK, 100);
    put_unsigned_low(at, 10 * summary->cell_decic.highest.value + ZERO_C_CENTIK, 100);
}

static void put_location(uint8_t *at, const struct extreme *extreme)
{
    put_text(at, "Pack-00#", HAL_CAN_BYTES, ' ');
    put8(put8(at + 5, '0' + extreme->pack / 10U), '0' + extreme->pack % 10U);
}

static void put_374(uint8_t *at, const struct summary *summary)
{
    put_location(at, &summary->cell_mv.lowest);
}

static void put_375(uint8_t *at, const struct summary *summary)
{
    put_location(at, &summary->cell_mv.highest);
}

static void put_376(uint8_t *at, const struct summary *summary)
{
    put_location(at, &summary->cell_decic.lowest);
}

static void put_377(uint8_t *at, const struct summary *summary)
{
    put_location(at, &summary->cell_decic.highest);
}

/* The gauge counts charge, so energy is taken at the nominal voltage. */
static uint8_t *put_energy(uint8_t *at, uint32_t centiah, int32_t n_cells)
{
    const uint32_t decikwh =
        (uint32_t)((int64_t)centiah * n_cells * NOMINAL_DECIV / (int64_t)PER_DECIKWH);
    return put16_low(put16_low(at, decikwh), decikwh >> 16);
}

static void put_378(uint8_t *at, const struct summary *summary)
{
    at = put_energy(at, summary->charged_centiah, summary->now.n_cells);
    put_energy(at, summary->discharged_centiah, summary->now.n_cells);
}

/* Installed, where 35F has what is online. Every pack is rated as the master is. */
static void put_379(uint8_t *at, const struct summary *summary)
{
    const int32_t pack_mah = summary->now.rated_mah / summary->n_online;
    put_unsigned_low(at, pack_mah * (summary->n_online + summary->n_offline), 1000);
}

/* clang-format off */
const struct can_message sma_messages[] = {
    {0x351, put_limits_351, NULL}, {0x355, put_355, NULL},    {0x356, put_sma_356, NULL},
    {0x35A, put_sma_35a, NULL},    {0x35E, NULL, "SHEnergy"}, {0x35F, put_35f, NULL},
    {0},
};

const struct can_message victron_messages[] = {
    {0x351, put_limits_351, NULL},  {0x355, put_355, NULL},    {0x356, put_victron_356, NULL},
    {0x35A, put_victron_35a, NULL}, {0x35E, NULL, "SHEnergy"}, {0x35F, put_35f, NULL},
    {0x370, NULL, "CAN-SMAR"},      {0x371, NULL, "TBMS-BAT"}, {0x372, put_372, NULL},
    {0x373, put_373, NULL},         {0x374, put_374, NULL},    {0x375, put_375, NULL},
    {0x376, put_376, NULL},         {0x377, put_377, NULL},    {0x378, put_378, NULL},
    {0x379, put_379, NULL},
    {0},
};
/* clang-format on */
