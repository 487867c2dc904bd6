/* The SH367309's entry points and its default assumptions. */
#include "models/afe/sh367309/state.h"

const struct sh367309_assumptions sh367309_default_assumptions = {
    .wake_stretch_ns = AFE_MS,
    .dead_bits = 0,
    .busy_eeprom_refuses = true,
    .early_write_is_dropped = false,
    .eeprom_reads_back_at_once = true,
};

void sh367309_assume(struct afe *afe, const struct sh367309_assumptions *assumptions)
{
    ((struct sh *)afe)->assume = *assumptions;
}

static void power_on(struct afe *afe, const struct afe_config *config, const struct afe_inputs *in,
                     int64_t now_ns)
{
    struct sh *sh = (struct sh *)afe;
    afe_lose_power(afe, sizeof(*sh));
    sh->assume = sh367309_default_assumptions;
    sh->config = *config;
    sh->config.n_cells = (uint16_t)afe_clamp(config->n_cells, SH_MIN_CELLS, SH_CELLS);
    sh->config.seed = (uint32_t)afe_error(config->seed, 1, INT32_MAX);
    sh->now_ns = now_ns;
    sh->out_changed = true;
    if (!afe->eeprom.filled) {
        sh_eeprom_fill(sh);
    }
    sh_reset(sh, SH_MODE_WARM_UP);
    sh_inputs_take(sh, in);
    sh_leave(sh);
}

static void sense(struct afe *afe, const struct afe_inputs *in, int64_t now_ns)
{
    struct sh *sh = sh_enter(afe, now_ns);
    sh_inputs_take(sh, in);
    sh_watches_update(sh);
    sh_leave(sh);
}

static void advance(struct afe *afe, int64_t now_ns)
{
    struct sh *sh = sh_enter(afe, now_ns);
    sh->out_changed = false;
    sh_leave(sh);
}

/* The chip has no reset pin, but SHIP low turns it off and its release resets it. */
static void ship_pin(struct afe *afe, bool asserted, int64_t now_ns)
{
    struct sh *sh = sh_enter(afe, now_ns);
    if (asserted != (sh->mode == SH_MODE_SHIP)) {
        sh_reset(sh, asserted ? SH_MODE_SHIP : SH_MODE_WARM_UP);
    }
    sh_leave(sh);
}

static void input_pin(struct afe *afe, unsigned pin, bool asserted, int64_t now_ns)
{
    struct sh *sh = sh_enter(afe, now_ns);
    *(pin == SH367309_VPRO ? &sh->in.vpro : &sh->in.ctl) = asserted;
    sh_refresh(sh);
    sh_leave(sh);
}

static size_t shunt_levels(const struct afe *afe, int32_t levels_nv[AFE_MAX_LEVELS])
{
    const struct sh *sh = (const struct sh *)afe;
    levels_nv[0] = sh->settings.occ_nv;
    levels_nv[1] = sh->settings.direction_nv;
    levels_nv[2] = -sh->settings.direction_nv;
    levels_nv[3] = -sh->settings.ocd1_nv;
    levels_nv[4] = -sh->settings.ocd2_nv;
    levels_nv[5] = -sh->settings.sc_nv;
    return 6;
}

static const char *const thermistor_names[] = {"t1", "t2", "t3", NULL};
static const char *const output_names[] = {"chg", "dsg", "pchg", "pf", NULL};
static const char *const input_names[] = {"vpro", "ctl", NULL};

const struct afe_chip sh367309_chip = {
    .name = "sh367309",
    .state_size = sizeof(struct sh),
    .min_cells = SH_MIN_CELLS,
    .max_cells = SH_CELLS,
    .thermistor_names = thermistor_names,
    .output_names = output_names,
    .input_names = input_names,
    .bus = AFE_BUS_I2C,
    .i2c_address = SH367309_I2C_ADDRESS,
    .min_clock_hz = 10000,
    .max_clock_hz = 100000,
    .measures_current = true,
    .drives_fets = true,
    .failures = AFE_FAILURE(SETTINGS) | AFE_FAILURE(CONVERTER) | AFE_FAILURE(ALERT),
    .power_on = power_on,
    .sense = sense,
    .advance = advance,
    .reset_pin = ship_pin,
    .input_pin = input_pin,
    .shunt_levels = shunt_levels,
    .i2c_start = sh_i2c_start,
    .i2c_write = sh_i2c_write,
    .i2c_read = sh_i2c_read,
    .i2c_stop = sh_i2c_stop,
};
