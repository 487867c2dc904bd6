/* The chain's entry points, how cells are shared among its chips, and its pins. */
#include "models/afe/ltc681x/state.h"

static uint32_t low_thermistors(const struct afe_inputs *in)
{
    uint32_t low = 0;
    for (unsigned i = 0; i < AFE_MAX_THERMISTORS; i++) {
        low |= (uint32_t)(in->thermistor_deciohm[i] < 10 * LTC681X_PULL_UP_OHM) << i;
    }
    return low;
}

static void copy_inputs(struct ltc *restrict ltc, const struct afe_inputs *restrict in)
{
    const unsigned n_cells = ltc->config.n_cells;
    for (unsigned cell = 0; cell < n_cells; cell++) {
        ltc->in.cell_uv[cell] = in->cell_uv[cell];
    }
    for (unsigned i = 0; i < AFE_MAX_THERMISTORS; i++) {
        ltc->in.thermistor_deciohm[i] = in->thermistor_deciohm[i];
    }
    for (unsigned i = 0; i < AFE_CELL_WORDS; i++) {
        ltc->in.open_wires[i] = in->open_wires[i];
    }
    ltc->in.die_millicelsius = in->die_millicelsius;
    ltc->in.failures = in->failures;
    ltc->in.filter_nf = in->filter_nf;
    const bool broken = in->chain_break != 0 && in->chain_break <= ltc->n_chips;
    ltc->n_linked = broken ? (uint8_t)(in->chain_break - 1) : ltc->n_chips;
}

static void take_inputs(struct ltc *ltc, const struct afe_inputs *in, int64_t now_ns)
{
    const bool was_overheated = ltc_is_overheated(ltc);
    const uint32_t were_low = ltc->low_thermistors;
    copy_inputs(ltc, in);
    ltc->low_thermistors = low_thermistors(in);
    const bool overheats = ltc_is_overheated(ltc) && !was_overheated;
    if (!overheats && ltc->low_thermistors == were_low) {
        return;
    }
    for (struct ltc_chip *chip = ltc->chips; chip < ltc->chips + ltc->n_chips; chip++) {
        if (overheats) {
            ltc_thsd_set(chip, now_ns);
            ltc_config_reset(ltc, chip, false);
        } else if (ltc_thermistor_on(ltc, chip, 0) < AFE_MAX_THERMISTORS) {
            ltc_config_refresh(ltc, chip);
        }
    }
    ltc_plan(ltc);
}

static void fit_chips(struct ltc *ltc, const struct afe_chip *part)
{
    struct afe_layout layout;
    unsigned first_cell = 0;
    afe_lay_out(&layout, part, ltc->config.n_cells, ltc->config.options);
    ltc->n_chips = (uint8_t)layout.n_chips;
    if (ltc->assume.first_port == LTC681X_USUAL_PORT) {
        ltc->assume.first_port = layout.n_chips == 1 ? LTC681X_SPI : LTC681X_ISOSPI;
    }
    for (unsigned i = 0; i < layout.n_chips; i++) {
        struct ltc_chip *chip = &ltc->chips[i];
        chip->first_cell = (uint8_t)first_cell;
        chip->cell_inputs = layout.inputs[i];
        chip->n_cells = (uint8_t)afe_list_inputs(layout.inputs[i], chip->input_of_cell);
        first_cell += chip->n_cells;
        chip->asleep = true;
        ltc_groups_reset(chip);
        ltc_config_reset(ltc, chip, false);
    }
}

static void power_on(struct afe *afe, const struct afe_chip *part, const struct afe_config *config,
                     const struct afe_inputs *in, int64_t now_ns)
{
    struct ltc *ltc = (struct ltc *)afe;
    afe_lose_power(afe, sizeof(*ltc), 0);
    afe_options_apply(config->options, part, afe);
    ltc->config = *config;
    ltc->config.n_cells = (uint16_t)afe_clamp(config->n_cells, part->min_cells, part->max_cells);
    ltc->config.seed = (uint32_t)afe_error(config->seed, 1, INT32_MAX);
    ltc->is_6813 = part == &ltc6813_chip;
    ltc->n_inputs = part->cells_per_chip;
    ltc->n_gpios = ltc->is_6813 ? LTC_MAX_GPIOS : 5;
    ltc->out_changed = true;
    fit_chips(ltc, part);
    take_inputs(ltc, in, now_ns);
    ltc_plan(ltc);
    ltc_leave(ltc, now_ns);
}

static void power_on_6811(struct afe *afe, const struct afe_config *config,
                          const struct afe_inputs *in, int64_t now_ns)
{
    power_on(afe, &ltc6811_chip, config, in, now_ns);
}

static void power_on_6813(struct afe *afe, const struct afe_config *config,
                          const struct afe_inputs *in, int64_t now_ns)
{
    power_on(afe, &ltc6813_chip, config, in, now_ns);
}

static void sense(struct afe *afe, const struct afe_inputs *in, int64_t now_ns)
{
    struct ltc *ltc = ltc_enter(afe, now_ns);
    take_inputs(ltc, in, now_ns);
    ltc_leave(ltc, now_ns);
}

static void advance(struct afe *afe, int64_t now_ns)
{
    struct ltc *ltc = ltc_enter(afe, now_ns);
    ltc->out_changed = false;
    ltc_leave(ltc, now_ns);
}

/* The chips have no such pin, but an owner may drive one without asking. */
static void reset_pin(struct afe *afe, bool asserted, int64_t now_ns)
{
    (void)asserted;
    ltc_leave(ltc_enter(afe, now_ns), now_ns);
}

/* DTEN is the only input, and is common to the chain. */
static void dten_pin(struct afe *afe, unsigned pin, bool asserted, int64_t now_ns)
{
    struct ltc *ltc = ltc_enter(afe, now_ns);
    (void)pin;
    ltc->dten = asserted;
    for (struct ltc_chip *chip = ltc->chips; chip < ltc->chips + ltc->n_chips; chip++) {
        if (!asserted) {
            chip->discharge_end_ns = AFE_NEVER;
        }
        if (!asserted && chip->asleep) {
            ltc_config_reset(ltc, chip, false);
        }
        ltc_config_refresh(ltc, chip);
    }
    ltc_plan(ltc);
    ltc_leave(ltc, now_ns);
}

static const char *const thermistors_6811[] = {
    "gpio1",       "gpio2",       "gpio3",       "gpio4",       "gpio5",
    "chip2_gpio1", "chip2_gpio2", "chip2_gpio3", "chip2_gpio4", NULL};
static const char *const thermistors_6813[] = {"gpio1", "gpio2", "gpio3", "gpio4", "gpio5",
                                               "gpio6", "gpio7", "gpio8", "gpio9", NULL};

static const struct afe_pin pins[] = {
    {"dten", AFE_PIN_INPUT, 0, .default_gpio = 13, .driver = AFE_BY_CONTROL},
    {0},
};

/* clang-format off */
#define EVERY_PART                                                                                 \
    .state_size = sizeof(struct ltc),                                                              \
    .max_cells = AFE_MAX_CELLS,                                                                    \
    .pins = pins,                                                                                  \
    .options = ltc681x_options,                                                                    \
    .bus = AFE_BUS_SPI,                                                                            \
    .spi_mode = 3,                                                                                 \
    .max_clock_hz = 1000000,                                                                       \
    .failures = ((1U << AFE_FAILURES) - 1) & ~AFE_FAILURE(ALERT),                                  \
    .usual_circuit = {.ntc_inputs = {"gpio1", "gpio2", "gpio3", "gpio4", "gpio5"}},                \
    .sense = sense,                                                                                \
    .advance = advance,                                                                            \
    .reset_pin = reset_pin,                                                                        \
    .input_pin = dten_pin,                                                                         \
    .spi_frame = ltc_spi_frame,                                                                    \
    .spi_command = ltc_spi_command,                                                                \
    .spi_end = ltc_spi_end
/* clang-format on */

const struct afe_chip ltc6811_chip = {
    .name = "ltc6811",
    .min_cells = 4,
    .cells_per_chip = 12,
    .thermistor_names = thermistors_6811,
    .describe_spi = AFE_PC_ONLY(ltc6811_describe),
    .explainer = AFE_PC_ONLY(&ltc6811_explainer),
    .power_on = power_on_6811,
    EVERY_PART,
};

const struct afe_chip ltc6813_chip = {
    .name = "ltc6813",
    .min_cells = 6,
    .cells_per_chip = LTC_MAX_INPUTS,
    .thermistor_names = thermistors_6813,
    .describe_spi = AFE_PC_ONLY(ltc6813_describe),
    .explainer = AFE_PC_ONLY(&ltc6813_explainer),
    .power_on = power_on_6813,
    EVERY_PART,
};
