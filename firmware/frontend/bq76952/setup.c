/* Chooses the chip's scale and short-circuit comparator, and fills its data memory. */
#include "firmware/frontend/bq76952/setup.h"

#include "firmware/core/bits.h"
#include "firmware/core/text.h"
#include "firmware/frontend/bq76952/bus.h"
#include "firmware/frontend/bq76952/control.h"
#include "firmware/frontend/bq76952/i2c.h"
#include "firmware/frontend/bq76952/inputs.h"
#include "firmware/frontend/bq76952/registers.h"
#include "firmware/frontend/planning.h"
#include "firmware/hal.h"

#define SHUNT_RANGE_UV    200000
#define COUNTS_AT_LIMIT   26000 /* of 32767: a quarter to spare above the highest limit */
#define PV_PER_COUNT      UINT64_C(7568400)
#define CAPACITY_PER_GAIN UINT64_C(298262)
#define SCD_STEP_US       15
#define SCD_MAX_STEPS     30
#define PROTECTION_SCD    0x80U
#define PIN_RAW_18K       0x3BU
#define MODE_CHANGE_MS    2U
#define MODE_CHANGE_TRIES 5

/* SPI takes CFETOFF and HDQ, and ALERT, DCHG and DDSG are outputs here. */
static const char *const ntc_pin_names[BQD_NTC_PINS] = {"ts1", "ts2", "ts3", "dfetoff"};
static const struct {
    uint16_t config;
    uint8_t block;  /* DASTATUS6 or 7 */
    uint8_t offset; /* of its 32-bit counts, whose middle two bytes are the 16-bit ones */
} ntc_pins[BQD_NTC_PINS] = {
    {DM_TS1_CONFIG, 0, 24},
    {DM_TS2_CONFIG, 0, 28},
    {DM_TS3_CONFIG, 1, 0},
    {DM_DFETOFF_PIN_CONFIG, 0, 16},
};

static const int16_t scd_thresholds_mv[] = {10,  20,  40,  60,  80,  100, 125, 150,
                                            175, 200, 250, 300, 350, 400, 450, 500};

static const struct bqd_setting on_every_board[] = {
    {DM_MFG_STATUS_INIT, 2, 0x0010},     /* FET_EN, without the toggling subcommand */
    {DM_POWER_CONFIG, 2, 0x2402},        /* REG1 stays on; no sleep, no shutdown when hot: */
    {DM_SHUTDOWN_STACK_VOLTAGE, 2, 0},   /* nor when low, as an NTC on TS2 bars the way back */
    {DM_COMM_IDLE_TIME, 1, 2},           /* the oscillator runs on between ticks */
    {DM_DA_CONFIGURATION, 1, 0x05},      /* units of 1 mA and 10 mV */
    {DM_FET_OPTIONS, 1, 0x08},           /* the chip never closes a FET during its own fault */
    {DM_CHG_FET_PROTECTIONS_A, 1, 0x18}, /* a short leaves the charge FET alone; */
    {DM_DSG_FET_PROTECTIONS_A, 1, 0x80}, /* most other values would delay the cut by 250 ms */
    {DM_SCD_RECOVERY_TIME, 1, 1},        /* the MCU's pin has long taken over by then */
    {DM_ALERT_PIN_CONFIG, 1, 0x2A},      /* high on an alarm */
    {DM_DCHG_PIN_CONFIG, 1, 0xAA},       /* high while the FET may be on */
    {DM_DDSG_PIN_CONFIG, 1, 0xAA},
};

static uint8_t nearest_scd_code(const struct settings *settings)
{
    return plan_nearest_threshold(settings, scd_thresholds_mv, LENGTH(scd_thresholds_mv));
}

/* The chip's own units are a factor of ten apart. Scaling its gain instead gives the finest step
 * at which no limit saturates. */
static void plan_current(struct bqd_memory *chip, const struct settings *settings)
{
    int32_t highest_ma = 0;
    for (size_t id = 0; id < N_RULES; id++) {
        if (rules[id].family == OVERCURRENT) {
            highest_ma = greater(highest_ma,
                                 greater(settings->alarm[id].trip, settings->protection[id].trip));
        }
    }
    /* Never finer than a sixteenth of the converter's own step, nor narrow without any limit. */
    const int32_t floor_ma = (int32_t)(PV_PER_COUNT / 16) / settings->shunt_nohm;
    chip->ma_per_count = greater(highest_ma / COUNTS_AT_LIMIT, floor_ma) + 1;
}

static void add_word(uint8_t *addresses, uint8_t *n_words, uint32_t address)
{
    addresses[2 * *n_words] = (uint8_t)address;
    addresses[2 * *n_words + 1] = (uint8_t)(address + 1);
    ++*n_words;
}

static void plan_voltages(struct bqd_memory *chip)
{
    for (uint32_t input = 0; input < BQD_INPUTS; input++) {
        if ((chip->cell_inputs & BIT(input)) != 0) {
            add_word(chip->voltages.address, &chip->voltages.count, REG_CELL_1 + 2 * input);
        }
    }
    add_word(chip->voltages.address, &chip->voltages.count, REG_PACK_PIN);
}

static void plan_ntc_blocks(struct bqd_memory *chip)
{
    for (size_t pin = 0; pin < BQD_NTC_PINS; pin++) {
        struct bqd_ntc_block *block = &chip->ntc_blocks[ntc_pins[pin].block];
        if (chip->ntc[pin] < N_NTCS) {
            block->ntc[block->count] = chip->ntc[pin];
            add_word(block->address, &block->count, REG_BUFFER + ntc_pins[pin].offset + 1U);
        }
    }
}

bool bqd_plan(union driver_memory *memory, const struct settings *settings)
{
    struct bqd_memory chip = {0};
    if (text_equal(settings->afe_options.bus, "spi")) {
        return settings_refuse("afe_options.bus", "has no CRC, which the driver needs on SPI");
    }
    if (!bqd_plan_inputs(settings, &chip.cell_inputs) ||
        !plan_check_shunt(settings, SHUNT_RANGE_UV) ||
        !plan_ntcs(settings, ntc_pin_names, BQD_NTC_PINS, chip.ntc)) {
        return false;
    }
    chip.bus.kind = text_equal(settings->afe, bq76952_i2c_driver.name)       ? BQD_I2C
                    : text_equal(settings->afe, bq76952_i2c_crc_driver.name) ? BQD_I2C_CRC
                                                                             : BQD_SPI;
    plan_note_rounding(settings, scd_thresholds_mv[nearest_scd_code(settings)] * 1000,
                       SCD_MAX_STEPS * SCD_STEP_US);
    plan_note_gate(settings);
    plan_voltages(&chip);
    plan_current(&chip, settings);
    plan_ntc_blocks(&chip);
    memory->bq76952 = chip;
    return true;
}

/* The IEEE 754 single just under a ratio of two positive numbers below 2^62. */
static uint32_t float_bits(uint64_t numerator, uint64_t denominator)
{
    uint32_t exponent = 127;
    for (; numerator >= 2 * denominator; exponent++) {
        denominator *= 2;
    }
    for (; numerator < denominator; exponent--) {
        numerator *= 2;
    }
    uint32_t bits = exponent;
    numerator -= denominator;
    for (int i = 0; i < 23; i++) {
        numerator *= 2;
        const bool one = numerator >= denominator;
        numerator -= one ? denominator : 0;
        bits = bits << 1 | one;
    }
    return bits;
}

/* bqd_store() or bqd_holds(). */
typedef bool (*setting_action)(struct bqd_bus *bus, const struct bqd_setting *setting);

static bool for_all(struct bqd_bus *bus, setting_action act, const struct bqd_setting *list,
                    size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!act(bus, &list[i])) {
            return false;
        }
    }
    return true;
}

static bool for_board(struct bqd_memory *chip, setting_action act, const struct settings *settings)
{
    const struct limit *scd = &settings->protection[RULE_SHORT_CIRCUIT];
    const int32_t scd_steps =
        lesser((scd->delay_us + SCD_STEP_US / 2) / SCD_STEP_US, SCD_MAX_STEPS);
    const uint64_t step_pv = (uint64_t)chip->ma_per_count * (uint64_t)settings->shunt_nohm;
    /* A check drains a loose tap by about 0.75 V, so four of them take any cell under 1 V. */
    const int32_t check_s = greater(settings->failsafe.open_wire_ms / 8000, 1);
    const struct bqd_setting list[] = {
        {DM_CC_GAIN, 4, float_bits(PV_PER_COUNT, step_pv)},
        {DM_CAPACITY_GAIN, 4, float_bits(PV_PER_COUNT * CAPACITY_PER_GAIN, step_pv)},
        {DM_VCELL_MODE, 2, chip->cell_inputs},
        {DM_OPEN_WIRE_CHECK_TIME, 1, (uint32_t)check_s},
        {DM_ENABLED_PROTECTIONS_A, 1, scd->enabled ? PROTECTION_SCD : 0},
        {DM_SCD_THRESHOLD, 1, nearest_scd_code(settings)},
        {DM_SCD_DELAY, 1, (uint32_t)scd_steps + 1},
    };
    return for_all(&chip->bus, act, list, LENGTH(list));
}

/* Raw counts, because the chip's own curve fits only one make of thermistor. */
static bool for_ntc_pins(struct bqd_memory *chip, setting_action act)
{
    struct bqd_setting list[BQD_NTC_PINS];
    for (size_t pin = 0; pin < BQD_NTC_PINS; pin++) {
        const bool used = chip->ntc[pin] < N_NTCS;
        list[pin] = (struct bqd_setting){ntc_pins[pin].config, 1, used ? PIN_RAW_18K : 0};
    }
    return for_all(&chip->bus, act, list, LENGTH(list));
}

static bool change_mode(struct bqd_bus *bus, uint16_t subcommand, uint8_t wanted_flag)
{
    static const uint8_t address = REG_BATTERY_STATUS;
    for (int tries = 0; tries < MODE_CHANGE_TRIES; tries++) {
        uint8_t status = 0;
        const bool sent = bqd_subcommand(bus, subcommand);
        hal_delay_ms(MODE_CHANGE_MS);
        if (sent && bqd_read(bus, &address, &status, 1) &&
            (status & STATUS_CFGUPDATE) == wanted_flag) {
            return true;
        }
        /* Each of the two codes is one bit from a command that holds a FET off for good. */
        (void)bqd_subcommand(bus, SUBCOMMAND_ALL_FETS_ON);
    }
    return false;
}

/* Without a CRC, a spoiled write can land on a setting that was stored before. A read-back whose
 * request is lost also finds what was just sent still in the buffer, stored or not. */
static bool holds_all(union driver_memory *memory, const struct settings *settings)
{
    return for_all(&memory->bq76952.bus, bqd_holds, on_every_board, LENGTH(on_every_board)) &&
           bqd_is_configured(memory, settings);
}

enum setup_result bqd_configure(union driver_memory *memory, const struct settings *settings)
{
    struct bqd_memory *chip = &memory->bq76952;
    struct bqd_bus *bus = &chip->bus;
    if (bus->kind != BQD_SPI) {
        hal_i2c_open(BQD_I2C_HZ);
    }
    /* A reset part-way would have lost the first setting, so that is looked at once more. */
    const bool done =
        bqd_wake(bus) && change_mode(bus, SUBCOMMAND_SET_CFGUPDATE, STATUS_CFGUPDATE) &&
        for_all(bus, bqd_store, on_every_board, LENGTH(on_every_board)) &&
        for_board(chip, bqd_store, settings) && for_ntc_pins(chip, bqd_store) &&
        (bus->kind != BQD_I2C || holds_all(memory, settings)) &&
        change_mode(bus, SUBCOMMAND_EXIT_CFGUPDATE, 0) &&
        bqd_subcommand(bus, SUBCOMMAND_SLEEP_DISABLE) &&
        bqd_write(bus, REG_ALARM_ENABLE, ALARM_SAFETY_A, 2) &&
        (bus->kind != BQD_I2C || bqd_reads_as(bus, REG_ALARM_ENABLE, ALARM_SAFETY_A)) &&
        bqd_write(bus, REG_ALARM_STATUS, UINT16_MAX, 2) && bqd_holds(bus, &on_every_board[0]);
    return done ? SETUP_DONE : SETUP_FAILED;
}

bool bqd_is_configured(union driver_memory *memory, const struct settings *settings)
{
    struct bqd_memory *chip = &memory->bq76952;
    return for_board(chip, bqd_holds, settings) && for_ntc_pins(chip, bqd_holds);
}
