/* The BQ76952's measurements and its short-circuit alarm, in as few frames as is safe. */
#include "firmware/core/bits.h"
#include "firmware/frontend/bq76952/bus.h"
#include "firmware/frontend/bq76952/control.h"
#include "firmware/frontend/bq76952/registers.h"
#include "firmware/frontend/bq76952/setup.h"
#include "firmware/hal.h"

#define STEADY_COUNTS   16
#define WHOLE_TRIES     4
#define MV_PER_COUNT    10
#define NTC_OPEN_COUNTS 19661
#define NTC_PULL_UP_OHM 18000
#define NTC_PAD_OHM     526
/* A full set of scans takes 189 ms, and the chip allows the FETs at its next 250 ms tick. */
#define SETTLE_MS 300
/* SCD Recovery Time is 1 s, which the chip looks at once a second. */
#define SHORT_HOLD_MS 2100

static int16_t word_of(uint8_t low, uint8_t high)
{
    return (int16_t)((low | high << 8) - (high >= 0x80 ? 0x10000 : 0));
}

/* If the high byte is the same before and after, the low byte belongs with it. */
static bool read_whole(struct bqd_bus *bus, uint8_t address, int16_t *value)
{
    const uint8_t addresses[] = {(uint8_t)(address + 1), address, (uint8_t)(address + 1)};
    uint8_t bytes[sizeof addresses];
    for (int tries = 0; tries < WHOLE_TRIES && bqd_read(bus, addresses, bytes, 3); tries++) {
        if (bytes[0] == bytes[2]) {
            *value = word_of(bytes[1], bytes[2]);
            return true;
        }
    }
    return false;
}

/* The chip does not latch a reading's two bytes together, and a torn pair is off by a multiple of
 * 256. So a pair stands only if it is next to the last value; news is read again, with care. */
static bool believe(struct bqd_bus *bus, uint8_t address, const uint8_t pair[2], int16_t *value)
{
    const int16_t seen = word_of(pair[0], pair[1]);
    if (distance(seen, *value) > STEADY_COUNTS) {
        return read_whole(bus, address, value);
    }
    *value = seen;
    return true;
}

/* Two frames on SPI: the low byte has been waiting since the last tick. */
static enum read_result read_current(union driver_memory *memory, int32_t *current_ma)
{
    static const uint8_t addresses[] = {REG_CURRENT, REG_CURRENT + 1};
    struct bqd_memory *chip = &memory->bq76952;
    uint8_t pair[2];
    chip->bus.rested = true;
    if (!bqd_read(&chip->bus, addresses, pair, 2) ||
        !believe(&chip->bus, REG_CURRENT, pair, &chip->current)) {
        return READ_FAILED;
    }
    *current_ma = chip->current * chip->ma_per_count;
    return READ_OK;
}

/* The status comes last, so that it vouches for the readings before it. */
static enum read_result check_status(struct bqd_memory *chip)
{
    static const uint8_t addresses[] = {REG_ALARM_STATUS + 1, REG_BATTERY_STATUS};
    uint8_t bytes[2];
    if (!bqd_read(&chip->bus, addresses, bytes, 2)) {
        return READ_FAILED;
    }
    chip->alarm_seen = (bytes[0] << 8 & ALARM_SAFETY_A) != 0;
    return (bytes[1] & (STATUS_POR | STATUS_CFGUPDATE)) == 0 ? READ_OK : READ_UNCONFIGURED;
}

static bool refresh(struct bqd_bus *bus, struct bqd_voltages *set)
{
    uint8_t bytes[2 * BQD_VOLTAGES];
    bool ok = bqd_read(bus, set->address, bytes, 2U * set->count);
    for (size_t i = 0; ok && i < set->count; i++) {
        ok = believe(bus, set->address[2 * i], &bytes[2 * i], &set->value[i]);
    }
    return ok;
}

static enum read_result read_voltages(union driver_memory *memory, int32_t cell_mv[MAX_CELLS],
                                      int32_t *terminal_mv)
{
    struct bqd_memory *chip = &memory->bq76952;
    const enum read_result result =
        refresh(&chip->bus, &chip->voltages) ? check_status(chip) : READ_FAILED;
    if (result == READ_OK) {
        const size_t n_cells = chip->voltages.count - 1U;
        for (size_t i = 0; i < n_cells; i++) {
            cell_mv[i] = chip->voltages.value[i];
        }
        *terminal_mv = chip->voltages.value[n_cells] * MV_PER_COUNT;
    }
    return result;
}

static uint32_t ntc_ohm_of(int32_t counts)
{
    if (counts >= NTC_OPEN_COUNTS) {
        return NTC_OPEN_OHM;
    }
    const int32_t ohm = NTC_PULL_UP_OHM * counts / (NTC_OPEN_COUNTS - counts) - NTC_PAD_OHM;
    return (uint32_t)greater(ohm, 0);
}

/* The pins' direct commands lag up to 250 ms more than these counts, which also cannot tear.
 * A reset goes unseen here until the next voltages, sooner than any release can take place. */
static enum read_result read_ntcs(union driver_memory *memory, uint32_t ntc_ohm[N_NTCS])
{
    struct bqd_memory *chip = &memory->bq76952;
    for (size_t index = 0; index < BQD_NTC_BLOCKS; index++) {
        const struct bqd_ntc_block *block = &chip->ntc_blocks[index];
        uint8_t bytes[2 * BQD_NTC_PINS];
        if (block->count > 0 && !bqd_fetch(&chip->bus, (uint16_t)(SUBCOMMAND_DASTATUS6 + index),
                                           block->address, bytes, 2U * block->count)) {
            return READ_FAILED;
        }
        for (size_t i = 0; i < block->count; i++) {
            ntc_ohm[block->ntc[i]] = ntc_ohm_of(word_of(bytes[2 * i], bytes[2 * i + 1]));
        }
    }
    return READ_OK;
}

/* The short circuit is the only fault enabled. Its alarm is latched, so if the write that clears
 * it is lost, the next tick comes here again. alarm_seen stands in for a broken ALERT line. */
static bool take_short(union driver_memory *memory)
{
    static const uint8_t addresses[] = {REG_ALARM_STATUS, REG_ALARM_STATUS + 1};
    struct bqd_memory *chip = &memory->bq76952;
    uint8_t bytes[2];
    if ((!chip->alarm_seen && !hal_input_read(HAL_AFE_ALERT)) ||
        !bqd_read(&chip->bus, addresses, bytes, 2)) {
        return false;
    }
    const uint16_t alarms = (uint16_t)word_of(bytes[0], bytes[1]);
    chip->alarm_seen = false;
    (void)bqd_write(&chip->bus, REG_ALARM_STATUS, alarms, 2);
    return (alarms & ALARM_SAFETY_A) != 0;
}

/* The current's age is half a tick, and the converter's own lag. */
#define DRIVER(part_name)                                                                          \
    {                                                                                              \
        .name = (part_name), .min_cells = 3, .max_cells = BQD_INPUTS, .settle_ms = SETTLE_MS,      \
        .short_hold_ms = SHORT_HOLD_MS, .current_age_ms = 7, .plan = bqd_plan,                     \
        .configure = bqd_configure, .is_configured = bqd_is_configured, .sleep = bqd_sleep,        \
        .balance = bqd_balance, .read_current = read_current, .take_short = take_short,            \
        .read_voltages = read_voltages, .read_ntcs = read_ntcs,                                    \
    }

const struct driver bq76952_driver = DRIVER("bq76952");
const struct driver bq76952_i2c_driver = DRIVER("bq76952-i2c");
const struct driver bq76952_i2c_crc_driver = DRIVER("bq76952-i2c-crc");
