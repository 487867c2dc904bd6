/* ALARM is a pulse of 1 ms, too short to poll. So each tick reads the flags, and after a scan all
 * the results. */
#include "firmware/core/bits.h"
#include "firmware/frontend/sh367309/bleed.h"
#include "firmware/frontend/sh367309/bus.h"
#include "firmware/frontend/sh367309/setup.h"
#include "firmware/hal.h"

#define CURRENT_COUNTS      26837 /* at 200 mV */
#define CURRENT_RANGE_PV    INT64_C(200000000000)
#define NTC_OPEN_COUNTS     32767
#define STOPPED_MS          (7 * SHD_SCAN_MS / 2)
#define STOPPED_IN_NOISE_MS (15 * SHD_SCAN_MS / 2)
#define OVERDUE_MS          (SHD_SCAN_MS + 15)

enum { WORD_CURRENT = SHD_NTC_PINS, WORD_CELL_1 };

static bool read_words(struct shd_memory *chip)
{
    uint8_t bytes[SHD_MAX_READ];
    const size_t count = WORD_CELL_1 + (size_t)chip->plan.n_cells;
    if (!shd_read(SHD_TEMP1, bytes, 2 * count)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        const int32_t word = bytes[2 * i] << 8 | bytes[2 * i + 1];
        chip->run.words[i] = (int16_t)(word - (word >= 0x8000 ? 0x10000 : 0));
    }
    return true;
}

/* Reading the flag clears it, so a read that the bus spoils hides a scan. The clock makes up for
 * it.
 */
static enum read_result follow_scans(struct shd_memory *chip, bool scanned)
{
    struct shd_run *run = &chip->run;
    const uint32_t now_ms = hal_millis();
    const uint32_t since_ms = now_ms - run->scan_ms;
    const int32_t n_scans = greater((int32_t)((since_ms + SHD_SCAN_MS / 2) / SHD_SCAN_MS), 1);
    shd_bleed_tick(&run->bleed, &chip->plan, scanned ? n_scans : 0);
    run->scan_ms = scanned ? now_ms : run->scan_ms;
    run->flags_spoilt = run->flags_spoilt && !scanned;
    if (!scanned && since_ms > (run->flags_spoilt ? STOPPED_IN_NOISE_MS : STOPPED_MS)) {
        return READ_UNCONFIGURED;
    }
    if (scanned || run->read_due || since_ms > OVERDUE_MS) {
        run->read_due = !read_words(chip);
    }
    return run->read_due ? READ_FAILED : READ_OK;
}

static enum read_result read_current(union driver_memory *memory, int32_t *current_ma)
{
    struct shd_memory *chip = &memory->sh367309;
    uint8_t flags[2];
    if (!shd_read_noting(SHD_BFLAG1, flags, sizeof flags, &chip->run.flags_spoilt)) {
        chip->run.read_due = true;
        return READ_FAILED;
    }
    if ((flags[1] & SHD_FLAG2_RST) != 0) {
        return READ_UNCONFIGURED;
    }
    chip->run.short_flagged = (flags[0] & SHD_FLAG1_SC) != 0;
    const enum read_result result = follow_scans(chip, (flags[1] & SHD_FLAG2_VADC) != 0);
    if (result == READ_OK) {
        *current_ma = (int32_t)(chip->run.words[WORD_CURRENT] * CURRENT_RANGE_PV / CURRENT_COUNTS /
                                chip->plan.shunt_nohm);
    }
    return result;
}

/* The chip would hold its FET until the load has gone. From the next tick the MCU's pin does that.
 */
static bool take_short(union driver_memory *memory)
{
    struct shd_run *run = &memory->sh367309.run;
    if (run->release_due) {
        run->release_due =
            !(shd_write(SHD_BFLAG1, 0) && shd_write(SHD_CONF, SHD_CONF_FETS | SHD_CONF_OCRC) &&
              shd_write(SHD_CONF, SHD_CONF_FETS));
        return false;
    }
    run->release_due = run->short_flagged;
    return run->short_flagged;
}

static enum read_result read_voltages(union driver_memory *memory, int32_t cell_mv[MAX_CELLS],
                                      int32_t *terminal_mv)
{
    const struct shd_memory *chip = &memory->sh367309;
    if (chip->run.read_due) {
        return READ_FAILED;
    }
    for (int32_t cell = 0; cell < chip->plan.n_cells; cell++) {
        cell_mv[cell] = (chip->run.words[WORD_CELL_1 + cell] * 5 + 16) / 32;
    }
    *terminal_mv = hal_terminal_mv();
    return READ_OK;
}

static enum read_result read_ntcs(union driver_memory *memory, uint32_t ntc_ohm[N_NTCS])
{
    const struct shd_memory *chip = &memory->sh367309;
    if (chip->run.read_due) {
        return READ_FAILED;
    }
    for (size_t pin = 0; pin < SHD_NTC_PINS; pin++) {
        const uint32_t counts = (uint32_t)greater(chip->run.words[pin], 0);
        if (chip->plan.ntc[pin] < N_NTCS) {
            ntc_ohm[chip->plan.ntc[pin]] = counts < NTC_OPEN_COUNTS
                                               ? chip->reference_ohm * counts / (32768 - counts)
                                               : NTC_OPEN_OHM;
        }
    }
    return READ_OK;
}

static bool balance(union driver_memory *memory, const uint32_t cells[CELL_WORDS])
{
    memory->sh367309.run.bleed.wanted = (uint16_t)cells[0];
    return true;
}

/* SLEEP does not last with a charger, so the bleed switches are opened first. A START wakes it. */
static void go_to_sleep(union driver_memory *memory)
{
    shd_abandon_setup(&memory->sh367309);
    (void)shd_write(SHD_BALANCE_HIGH, 0);
    (void)shd_write(SHD_BALANCE_HIGH + 1, 0);
    (void)shd_write(SHD_CONF, SHD_CONF_SLEEP);
}

const struct driver sh367309_driver = {
    .name = "sh367309",
    .min_cells = 5,
    .max_cells = SHD_CELLS,
    .settle_ms = SHD_SCAN_MS,
    .short_hold_ms = SHD_SCAN_MS,
    .current_age_ms = SHD_SCAN_MS / 2 + 5,
    .cell_age_ms = SHD_SCAN_MS,
    .keeps_voltages = true,
    .plan = shd_plan,
    .configure = shd_configure,
    .is_configured = shd_is_configured,
    .sleep = go_to_sleep,
    .balance = balance,
    .read_current = read_current,
    .take_short = take_short,
    .read_voltages = read_voltages,
    .read_ntcs = read_ntcs,
};
