/* The EEPROM's default contents, and the thresholds and delays that its codes stand for. */
#include "models/afe/sh367309/state.h"

#define MS 1000U
#define S  1000000U

#define TRIM_SPREAD 32 /* steps of 50 Ohm */

/* The factory's contents are not published. These suit LFP; the manual page spells them out. */
static const uint8_t default_image[SH_EEPROM_END] = {
    0x50, 0x00, 0x66, 0xDA, 0x62, 0xA8, 0x7D, 0x8C, 0xAA, 0x64, 0x4B, 0xC3, 0x86,
    0xA5, 0x85, 0x8A, 0x00, 0x96, 0xBC, 0x77, 0x49, 0x77, 0x96, 0xBE, 0x9E, 0x40,
};

static const uint16_t voltage_ms[16] = {100,  200,  300,  400,  600,   800,   1000,  2000,
                                        3000, 4000, 6000, 8000, 10000, 20000, 30000, 40000};
static const uint16_t ocd1_occ_mv[16] = {20,  30,  40,  50,  60,  70,  80,  90,
                                         100, 110, 120, 130, 140, 160, 180, 200};
static const uint16_t ocd1_ms[16] = {50,   100,  200,  400,   600,   800,   1000,  2000,
                                     4000, 6000, 8000, 10000, 15000, 20000, 30000, 40000};
static const uint16_t ocd2_mv[16] = {30,  40,  50,  60,  70,  80,  90,  100,
                                     120, 140, 160, 180, 200, 300, 400, 500};
static const uint16_t ocd2_occ_ms[16] = {10,  20,  40,   60,   80,   100,  200,   400,
                                         600, 800, 1000, 2000, 4000, 8000, 10000, 20000};
static const uint16_t sc_mv[16] = {50,  80,  110, 140, 170, 200, 230, 260,
                                   290, 320, 350, 400, 500, 600, 800, 1000};
static const uint16_t load_release_ms[4] = {100, 500, 1000, 2000};
static const uint16_t direction_uv[4] = {200, 500, 1000, 2000};

_Static_assert(SH_EEPROM_END == SH367309_EEPROM_SIZE, "the registers cover the EEPROM");

static uint8_t default_byte(const struct sh *sh, unsigned address)
{
    if (address == SH_SCONF1) {
        return default_image[address] | (sh->config.n_cells & 0x0FU);
    }
    /* Only an ideal part has the nominal trim. */
    if (address == SH_TR && sh->config.cell_offset_uv != 0) {
        return (uint8_t)(default_image[address] + afe_error(sh->config.seed, SH_TR, TRIM_SPREAD));
    }
    return default_image[address];
}

void sh_eeprom_fill(struct sh *sh)
{
    for (unsigned address = 0; address < SH_EEPROM_END; address++) {
        sh->eeprom.bytes[address] = default_byte(sh, address);
    }
    afe_options_program(sh->config.options, sh->eeprom.bytes);
    sh->eeprom.filled = true;
}

static void load_levels(struct sh_settings *to, const uint8_t *from)
{
    to->ov_uv = ((from[SH_OV] & 3) << 8 | from[SH_OV + 1]) * 5000;
    to->ovr_uv = ((from[SH_OVR] & 3) << 8 | from[SH_OVR + 1]) * 5000;
    to->uv_uv = from[SH_UV] * 20000;
    to->uvr_uv = from[SH_UVR] * 20000;
    to->balance_uv = from[SH_BALV] * 20000;
    to->precharge_uv = from[SH_PREV] * 20000;
    to->l0v_uv = (from[SH_L0V] & 0x7F) * 20000;
    to->pf_uv = from[SH_PFV] * 20000;
    to->ocd1_nv = ocd1_occ_mv[from[SH_OCD1] >> 4] * 1000000;
    to->ocd2_nv = ocd2_mv[from[SH_OCD2] >> 4] * 1000000;
    to->sc_nv = sc_mv[from[SH_SC] >> 4] * 1000000;
    to->occ_nv = ocd1_occ_mv[from[SH_OCC] >> 4] * 1000000;
    to->direction_nv = direction_uv[from[SH_TIMES] >> 6] * 1000;
}

/* A byte is 512 R / (R + reference), less 256 for a cold limit. */
static void load_temperatures(struct sh_settings *to, const uint8_t *from)
{
    to->reference_deciohm = 68000 + 500U * (from[SH_TR] & 0x7FU);
    for (unsigned limit = 0; limit < SH_LIMITS; limit++) {
        const bool cold = (limit & 2) != 0;
        const uint32_t share = from[SH_TEMPERATURE_LIMITS + limit] + (cold ? 256U : 0);
        to->limit_deciohm[limit] = to->reference_deciohm * share / (512 - share);
    }
}

static void set_delays(struct sh_settings *to, unsigned watch, uint32_t set_us, uint32_t clear_us)
{
    to->delay_us[watch][0] = set_us;
    to->delay_us[watch][1] = clear_us;
}

/* The delays of the watchdog and of waking depend on RAM, so protect.c has them. */
static void load_delays(struct sh_settings *to, const uint8_t *from)
{
    const uint32_t release_us = load_release_ms[from[SH_OV] >> 2 & 3] * MS;
    const unsigned times = from[SH_TIMES];
    set_delays(to, WATCH_OV, voltage_ms[from[SH_OV] >> 4] * MS, 200 * MS);
    set_delays(to, WATCH_UV, voltage_ms[from[SH_OVR] >> 4] * MS, 200 * MS);
    set_delays(to, WATCH_OCD1, ocd1_ms[from[SH_OCD1] & 15] * MS, release_us);
    set_delays(to, WATCH_OCD2, ocd2_occ_ms[from[SH_OCD2] & 15] * MS, release_us);
    set_delays(to, WATCH_OCC, ocd2_occ_ms[from[SH_OCC] & 15] * MS, 500 * MS);
    set_delays(to, WATCH_SC, (from[SH_SC] & 15U) * 64, release_us);
    set_delays(to, WATCH_PF, 8 * S << (times & 3), 0);
    for (unsigned watch = WATCH_UTC; watch <= WATCH_OTD; watch++) {
        set_delays(to, watch, 2 * S, 2 * S);
    }
    set_delays(to, WATCH_L0V, S, 0);
    set_delays(to, WATCH_PRECHARGE, S, 200 * MS);
    set_delays(to, WATCH_CHARGING, 200 * MS, 0);
    set_delays(to, WATCH_DISCHARGING, 200 * MS, 0);
    set_delays(to, WATCH_DIODE, 64U << (times >> 4 & 3), 10 * MS);
    set_delays(to, WATCH_CHARGER, 100 * MS, 0);
    set_delays(to, WATCH_PF_ARMED, 8 * 60 * S, 0);
    set_delays(to, WATCH_PROGRAMMING, 10 * MS, 0);
    set_delays(to, WATCH_RETRY, 8 * S << (times >> 2 & 3), 0);
}

void sh_settings_load(struct sh *sh)
{
    struct sh_settings *to = &sh->settings;
    const uint8_t *from = sh->eeprom.bytes;
    for (size_t i = 0; i < SH_EEPROM_END; i++) {
        to->bytes[i] = from[i];
    }
    const unsigned count = from[SH_SCONF1] & 0x0FU;
    to->n_cells = count >= SH_MIN_CELLS ? count : SH_CELLS;
    to->options = (uint16_t)(from[SH_SCONF1] << 8 | from[SH_SCONF2]);
    load_levels(to, from);
    load_temperatures(to, from);
    load_delays(to, from);
}
