/* The SH367309's entry points, and its pins. */
#include "models/afe/sh367309/describe.h"
#include "models/afe/sh367309/state.h"

const struct sh367309_eeprom *sh367309_eeprom(const struct afe *afe)
{
    return &((const struct sh *)afe)->eeprom;
}

static void power_on(struct afe *afe, const struct afe_config *config, const struct afe_inputs *in,
                     int64_t now_ns)
{
    struct sh *sh = (struct sh *)afe;
    afe_lose_power(afe, sizeof(*sh), sizeof(sh->eeprom));
    afe_options_apply(config->options, &sh367309_chip, afe);
    sh->config = *config;
    sh->config.n_cells = (uint16_t)afe_clamp(config->n_cells, SH_MIN_CELLS, SH_CELLS);
    sh->config.seed = (uint32_t)afe_error(config->seed, 1, INT32_MAX);
    sh->now_ns = now_ns;
    sh->out_changed = true;
    if (!sh->eeprom.filled) {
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

/* clang-format off */
static const struct afe_pin pins[] = {
    {"alert", AFE_PIN_ALERT,  0, .default_gpio = 10, .active_low = true, .open_drain = true},
    {"reset", AFE_PIN_RESET,  0, .default_gpio = 13, .active_low = true},
    {"dsg",   AFE_PIN_OUTPUT, 1, .default_gpio = 11},
    {"chg",   AFE_PIN_OUTPUT, 0, .default_gpio = 12},
    {"pchg",  AFE_PIN_OUTPUT, 2, .default_gpio = AFE_NO_GPIO},
    {"pf",    AFE_PIN_OUTPUT, 3, .default_gpio = AFE_NO_GPIO},
    {"ctl",   AFE_PIN_INPUT,  SH367309_CTL,  .default_gpio = 14, .driver = AFE_BY_CONTROL,
     .active_low = true},
    {"vpro",  AFE_PIN_INPUT,  SH367309_VPRO, .default_gpio = 20, .driver = AFE_BY_PROGRAM},
    {0},
};
/* clang-format on */

const struct afe_chip sh367309_chip = {
    .name = "sh367309",
    .state_size = sizeof(struct sh),
    .kept_size = sizeof(struct sh367309_eeprom),
    .min_cells = SH_MIN_CELLS,
    .max_cells = SH_CELLS,
    .thermistor_names = thermistor_names,
    .pins = pins,
    .options = sh367309_options,
    .bus = AFE_BUS_I2C,
    .i2c_address = SH367309_I2C_ADDRESS,
    .min_clock_hz = 10000,
    .max_clock_hz = 100000,
    .measures_current = true,
    .drives_fets = true,
    .bleeds_in_turns = true,
    .failures = AFE_FAILURE(SETTINGS) | AFE_FAILURE(CONVERTER) | AFE_FAILURE(ALERT),
    /* It converts temperatures once a second, and takes an open input for frost. */
    .usual_circuit = {"chg", "dsg", .ntc_inputs = {"t1", "t2", "t3"}, .prefers_adc = true,
                      .spare_input_ohm = 10000},
    .describe_i2c = AFE_PC_ONLY(sh367309_describe),
    .explainer = AFE_PC_ONLY(&sh367309_explainer),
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
