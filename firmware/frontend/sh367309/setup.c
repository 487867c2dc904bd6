/* The EEPROM's contents, and how they get there. It lasts 100 writes, so only the count of cells
 * and the short circuit depend on the settings, and only a byte that differs is written. */
#include "firmware/frontend/sh367309/setup.h"

#include <string.h>

#include "firmware/core/bits.h"
#include "firmware/core/timer.h"
#include "firmware/frontend/planning.h"
#include "firmware/frontend/sh367309/bus.h"
#include "firmware/hal.h"
#include "firmware/sensing/cells.h"

#define SHUNT_RANGE_UV  200000
#define SC_STEP_US      64
#define SC_MAX_STEPS    15
#define SC_WIDEST       0xFFU
#define WARM_UP_MS      260
#define VPRO_MS         11
#define TEMPERATURE_MS  1010
#define EEPROM_WRITE_MS 36
#define PROGRAM_TRIES   3
#define REFERENCE_OHM   6800U
#define TRIM_STEP_OHM   50U
#define TRIM_MASK       0x7FU
#define QUICKEST_OCD_US (3 * SHD_SCAN_MS * 1000)

enum { AT_CELLS = 0x00, AT_SHORT_CIRCUIT = 0x0E };

/* These protections cannot be switched off, so they lie at the ends of their ranges. */
static const uint8_t widest[SHD_IMAGE_SIZE] = {
    0x10,                        /* the MCU balances */
    0x10,                        /* no permanent fail, which would freeze the readings */
    0xFF, 0x84,                  /* 4.5 V for 40 s; a short ends 2 s after its load */
    0xF3, 0x70,                  /* released at 4.4 V */
    100,  101,                   /* 2 V for 40 s, released at 2.02 V */
    225,  50,   25,        250,  /* unused: balancing, precharge, 0 V and second-level voltages */
    0xFF, 0xFF, SC_WIDEST,       /* discharge: 200 mV for 40 s, 500 mV for 20 s */
    0xFF, 0x00,                  /* charge: 200 mV for 20 s */
    0x00, 0x01, 0xFF,      0xFE, /* only an open NTC stops charge */
    0x00, 0x01, 0xFF,      0xFE, /* and discharge */
};

static const int16_t sc_thresholds_mv[] = {50,  80,  110, 140, 170, 200, 230, 260,
                                           290, 320, 350, 400, 500, 600, 800, 1000};

static uint8_t plan_short_circuit(const struct settings *settings)
{
    const struct limit *limit = &settings->protection[RULE_SHORT_CIRCUIT];
    const uint8_t level =
        plan_nearest_threshold(settings, sc_thresholds_mv, LENGTH(sc_thresholds_mv));
    const int32_t steps = lesser((limit->delay_us + SC_STEP_US / 2) / SC_STEP_US, SC_MAX_STEPS);
    plan_note_rounding(settings, sc_thresholds_mv[level] * 1000, SC_MAX_STEPS * SC_STEP_US);
    plan_note_gate(settings);
    return limit->enabled ? (uint8_t)(level << 4 | steps) : SC_WIDEST;
}

static void note_short_delays(const struct settings *settings)
{
    for (size_t id = 0; id < N_RULES; id++) {
        const struct limit *limit = &settings->protection[id];
        if (rules[id].family == OVERCURRENT && id != RULE_SHORT_CIRCUIT && limit->enabled &&
            limit->delay_us < QUICKEST_OCD_US) {
            hal_log("an overcurrent delay is too short for an AFE that measures every 100 ms");
        }
        if ((CELL_QUANTITIES & BIT(rules[id].watches)) != 0 && limit->enabled &&
            settings->balance.enabled && limit->delay_us <= 2 * SHD_SCAN_MS * 1000) {
            hal_log("a voltage delay is too short for an AFE that measures slowly while it bleeds");
        }
    }
}

bool shd_plan(union driver_memory *memory, const struct settings *settings)
{
    static const char *const pins[SHD_NTC_PINS] = {"t1", "t2", "t3"};
    struct shd_memory *chip = &memory->sh367309;
    struct shd_plan plan = {
        .n_cells = settings->n_cells,
        .shunt_nohm = settings->shunt_nohm,
        .scans_per_probe = settings->failsafe.open_wire_ms / 2 / SHD_SCAN_MS,
    };
    if (!plan_check_shunt(settings, SHUNT_RANGE_UV) ||
        !plan_ntcs(settings, pins, SHD_NTC_PINS, plan.ntc)) {
        return false;
    }
    note_short_delays(settings);
    memcpy(plan.image, widest, sizeof widest);
    plan.image[AT_CELLS] |= (uint8_t)(settings->n_cells % SHD_CELLS);
    plan.image[AT_SHORT_CIRCUIT] = plan_short_circuit(settings);
    chip->replanned = chip->replanned || memcmp(&plan, &chip->plan, sizeof plan) != 0;
    chip->plan = plan;
    return true;
}

static enum setup_result enter(struct shd_memory *chip, enum shd_phase phase, int32_t wait_ms)
{
    chip->setup.phase = phase;
    chip->setup.entered_ms = hal_millis();
    chip->setup.wait_ms = wait_ms;
    return SETUP_BUSY;
}

/* SHD_IMAGE_SIZE if there is none. */
static uint8_t first_difference(const struct shd_memory *chip)
{
    uint8_t at = 0;
    while (at < SHD_IMAGE_SIZE && chip->setup.held[at] == chip->plan.image[at]) {
        at++;
    }
    return at;
}

/* A chip that is silent may only just have got its power. */
static enum setup_result start(struct shd_memory *chip)
{
    uint8_t conf = 0;
    hal_i2c_open(SHD_I2C_HZ);
    chip->replanned = false;
    return enter(chip, SHD_COMPARE, shd_read(SHD_CONF, &conf, 1) ? 0 : WARM_UP_MS);
}

/* A part that does not take its bytes is left alone after a few tries, until the MCU is reset. */
static enum setup_result compare(struct shd_memory *chip)
{
    if (!shd_read(SHD_EEPROM, chip->setup.held, SHD_IMAGE_SIZE)) {
        return SETUP_FAILED;
    }
    if (first_difference(chip) == SHD_IMAGE_SIZE) {
        return enter(chip, SHD_RESTART, 0);
    }
    if (chip->n_failed_programmings == PROGRAM_TRIES) {
        return SETUP_FAILED;
    }
    chip->n_failed_programmings++;
    hal_log("programming the AFE's EEPROM");
    hal_output_write(HAL_AFE_PROGRAM, true);
    return enter(chip, SHD_PROGRAM, VPRO_MS);
}

static enum setup_result program(struct shd_memory *chip)
{
    const uint8_t at = first_difference(chip);
    if (at == SHD_IMAGE_SIZE) {
        hal_output_write(HAL_AFE_PROGRAM, false);
        return enter(chip, SHD_RESTART, 0);
    }
    chip->setup.held[at] = chip->plan.image[at];
    return shd_write(at, chip->plan.image[at]) ? enter(chip, SHD_PROGRAM, EEPROM_WRITE_MS)
                                               : SETUP_FAILED;
}

/* Only a reset puts the EEPROM into force, and nothing tells whether there has been one since. */
static enum setup_result restart(struct shd_memory *chip)
{
    return shd_write(SHD_RESET, SHD_RESET_KEY) ? enter(chip, SHD_VERIFY, WARM_UP_MS) : SETUP_FAILED;
}

/* Temperatures read 0, like a shorted NTC, until they are first converted. */
static enum setup_result verify(struct shd_memory *chip)
{
    const uint8_t *ntc = chip->plan.ntc;
    if (!shd_write(SHD_BFLAG2, 0) || !shd_read(SHD_EEPROM, chip->setup.held, SHD_IMAGE_SIZE + 1) ||
        first_difference(chip) != SHD_IMAGE_SIZE) {
        return SETUP_FAILED;
    }
    return enter(chip, SHD_FINISH,
                 lesser(lesser(ntc[0], ntc[1]), ntc[2]) < N_NTCS ? TEMPERATURE_MS : 0);
}

static enum setup_result finish(struct shd_memory *chip)
{
    chip->n_failed_programmings = 0;
    chip->reference_ohm = REFERENCE_OHM + TRIM_STEP_OHM * (chip->setup.held[SHD_TRIM] & TRIM_MASK);
    chip->run = (struct shd_run){.scan_ms = hal_millis(), .read_due = true};
    return SETUP_DONE;
}

void shd_abandon_setup(struct shd_memory *chip)
{
    if (chip->setup.phase == SHD_PROGRAM) {
        hal_delay_ms(EEPROM_WRITE_MS);
        hal_output_write(HAL_AFE_PROGRAM, false);
    }
    (void)enter(chip, SHD_START, 0);
}

enum setup_result shd_configure(union driver_memory *memory, const struct settings *settings)
{
    static enum setup_result (*const phases[])(struct shd_memory *) = {
        [SHD_START] = start,     [SHD_COMPARE] = compare, [SHD_PROGRAM] = program,
        [SHD_RESTART] = restart, [SHD_VERIFY] = verify,   [SHD_FINISH] = finish,
    };
    (void)settings;
    struct shd_memory *chip = &memory->sh367309;
    if (!time_passed(hal_millis(), chip->setup.entered_ms, chip->setup.wait_ms)) {
        return SETUP_BUSY;
    }
    if (chip->replanned) {
        shd_abandon_setup(chip);
    }
    const enum setup_result result = phases[chip->setup.phase](chip);
    if (result != SETUP_BUSY) {
        shd_abandon_setup(chip);
    }
    return result;
}

bool shd_is_configured(union driver_memory *memory, const struct settings *settings)
{
    (void)settings;
    return !memory->sh367309.replanned;
}
