/* Pylon low voltage, and what Deye, Luxpower, Seplos and Solis make of it. */
#include "firmware/inverter/can/frames.h"

/* clang-format off */
static const struct flag_bit flags[] = {
    PAIR(0, 1, CELL_OVERVOLTAGE),         PAIR(0, 1, PACK_OVERVOLTAGE),
    PAIR(0, 2, CELL_UNDERVOLTAGE),        PAIR(0, 2, PACK_UNDERVOLTAGE),
    PAIR(0, 3, CHARGE_OVERTEMPERATURE),   PAIR(0, 3, DISCHARGE_OVERTEMPERATURE),
    PAIR(0, 3, AMBIENT_OVERTEMPERATURE),  PAIR(0, 3, FET_OVERTEMPERATURE),
    PAIR(0, 4, CHARGE_UNDERTEMPERATURE),  PAIR(0, 4, DISCHARGE_UNDERTEMPERATURE),
    PAIR(0, 4, AMBIENT_UNDERTEMPERATURE),
    PAIR(0, 7, DISCHARGE_OVERCURRENT),    PAIR(0, 7, DISCHARGE_OVERCURRENT_2),
    PAIR(0, 7, SHORT_CIRCUIT),
    PAIR(1, 0, CHARGE_OVERCURRENT),       PAIR(1, 0, CHARGE_OVERCURRENT_2),
    PROTECTION(1, 3, CELL_DIFFERENCE),
};
/* clang-format on */

static const struct flag_bit seplos_spread[] = {WARNING(0, 4, CELL_DIFFERENCE),
                                                PROTECTION(0, 4, CELL_DIFFERENCE)};

static uint8_t *put_cell_extremes(uint8_t *at, const struct summary *summary)
{
    at = put_unsigned_low(at, summary->cell_mv.highest.value, 1);
    return put_unsigned_low(at, summary->cell_mv.lowest.value, 1);
}

static uint8_t *put_temperature_extremes(uint8_t *at, const struct summary *summary)
{
    at = put_signed_low(at, summary->cell_decic.highest.value, 1);
    return put_signed_low(at, summary->cell_decic.lowest.value, 1);
}

static void put_355(uint8_t *at, const struct summary *summary)
{
    put_soc_soh(at, summary);
}

static void put_356(uint8_t *at, const struct summary *summary)
{
    put_signed_low(put_voltage_current(at, summary), summary->cell_decic.mean, 1);
}

static void put_flags(uint8_t *at, const struct summary *summary)
{
    const uint32_t bits = FLAG_WORD(flags, summary) | bit_if(has_failed(summary), 8 + 3) |
                          bit_if(summary->n_offline != 0, 24 + 3);
    put16_low(put16_low(at, bits), bits >> 16);
}

static void put_359(uint8_t *at, const struct summary *summary)
{
    put_flags(at, summary);
    put8(put8(put8(at + 4, summary->n_online), 'P'), 'N');
}

static void put_35c(uint8_t *at, const struct summary *summary)
{
    put8(at, permissions_of(summary));
}

static void put_luxpower_355(uint8_t *at, const struct summary *summary)
{
    put_cell_extremes(put_soc_soh(at, summary), summary);
}

static void put_luxpower_356(uint8_t *at, const struct summary *summary)
{
    put_temperature_extremes(put_voltage_current(at, summary), summary);
}

static void put_luxpower_359(uint8_t *at, const struct summary *summary)
{
    put_359(at, summary);
    put_unsigned_low(at + 5, summary->now.full_mah, 1000);
}

static void put_luxpower_35c(uint8_t *at, const struct summary *summary)
{
    put_35c(at, summary);
    put_unsigned_low(at + 2, summary->now.cycles, 1);
}

static void put_seplos_359(uint8_t *at, const struct summary *summary)
{
    put_luxpower_359(at, summary);
    put8(at + 3, at[3] | FLAG_WORD(seplos_spread, summary));
    put8(at + 7, summary->online_packs);
}

static void put_seplos_370(uint8_t *at, const struct summary *summary)
{
    put_cell_extremes(put_temperature_extremes(at, summary), summary);
}

static void put_seplos_371(uint8_t *at, const struct summary *summary)
{
    at = put16_low(at, summary->cell_decic.highest.pack);
    at = put16_low(at, summary->cell_decic.lowest.pack);
    put16_low(put16_low(at, summary->cell_mv.highest.pack), summary->cell_mv.lowest.pack);
}

static void put_solis_356(uint8_t *at, const struct summary *summary)
{
    put_signed_low(put_voltage_current(at, summary), summary->now.ntc_decic[NTC_AMBIENT], 1);
}

static void put_solis_35e(uint8_t *at, const struct summary *summary)
{
    put_unsigned_low(at + 6, summary->now.full_mah, 1000);
}

/* clang-format off */
const struct can_message pylon_messages[] = {
    {0x351, put_limits_351, NULL}, {0x355, put_355, NULL}, {0x356, put_356, NULL},
    {0x359, put_359, NULL},        {0x35C, put_35c, NULL}, {0x35E, NULL, "PYLON"},
    {0},
};

const struct can_message deye_messages[] = {
    {0x351, put_limits_351, NULL}, {0x355, put_355, NULL}, {0x356, put_356, NULL},
    {0x359, put_359, NULL},        {0x35C, put_35c, NULL}, {0x35E, NULL, "DEYE"},
    {0},
};

const struct can_message luxpower_messages[] = {
    {0x351, put_limits_351, NULL},   {0x355, put_luxpower_355, NULL},
    {0x356, put_luxpower_356, NULL}, {0x359, put_luxpower_359, NULL},
    {0x35C, put_luxpower_35c, NULL}, {0x35E, NULL, "PYLON"},
    {0},
};

const struct can_message seplos_messages[] = {
    {0x351, put_limits_351, NULL},   {0x355, put_luxpower_355, NULL},
    {0x356, put_luxpower_356, NULL}, {0x359, put_seplos_359, NULL},
    {0x370, put_seplos_370, NULL},   {0x371, put_seplos_371, NULL},
    {0x35E, NULL, "SHEnergy"},       {0x35C, put_luxpower_35c, NULL},
    {0},
};

const struct can_message solis_messages[] = {
    {0x351, put_limits_351, NULL}, {0x355, put_355, NULL},          {0x356, put_solis_356, NULL},
    {0x359, put_flags, NULL},      {0x35E, put_solis_35e, "PYLON"}, {0x35C, put_35c, NULL},
    {0},
};
/* clang-format on */
