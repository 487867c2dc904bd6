/* The BQ76952's entry points, and its variants. */
#include "models/afe/bq76952/bus/bus.h"
#include "models/afe/bq76952/clock.h"
#include "models/afe/bq76952/control/control.h"
#include "models/afe/bq76952/describe.h"
#include "models/afe/bq76952/measure/measure.h"
#include "models/afe/bq76952/options.h"
#include "models/afe/bq76952/protect/protect.h"

#define MIN_CELLS 3

static void power_on(struct afe *afe, const struct afe_chip *part, const struct afe_config *config,
                     const struct afe_inputs *in, int64_t now_ns)
{
    struct bq *bq = (struct bq *)afe;
    afe_lose_power(afe, sizeof(*bq), 0);
    bq->options = config->options;
    bq->factory_comm_type = bq_factory_comm_type(part, config->options);
    afe_options_apply(config->options, part, afe);
    bq_inputs_wire(bq, part, config);
    bq->clock.now_ns = now_ns;
    bq->clock.out_changed = true;
    bq_errors_draw(bq, config);
    bq_inputs_take(bq, in);
    bq_power_reset(bq, BQ_COLD_START_NS);
    bq_leave(bq);
}

static void power_on_spi(struct afe *afe, const struct afe_config *config,
                         const struct afe_inputs *in, int64_t now_ns)
{
    power_on(afe, &bq76952_chip, config, in, now_ns);
}

static void power_on_i2c(struct afe *afe, const struct afe_config *config,
                         const struct afe_inputs *in, int64_t now_ns)
{
    power_on(afe, &bq76952_i2c_chip, config, in, now_ns);
}

static void power_on_i2c_crc(struct afe *afe, const struct afe_config *config,
                             const struct afe_inputs *in, int64_t now_ns)
{
    power_on(afe, &bq76952_i2c_crc_chip, config, in, now_ns);
}

static void sense(struct afe *afe, const struct afe_inputs *in, int64_t now_ns)
{
    struct bq *bq = (struct bq *)afe;
    bq_enter(bq, now_ns);
    if (bq_is_running(bq)) {
        /* A current that reverses can have a mean that neither of its values hints at. */
        const bool look_ahead = bq_is_sensed_rarely(bq) && (bq->in.shunt_nv ^ in->shunt_nv) >= 0;
        bq_measure_catch_up(bq);
        bq_inputs_take(bq, in);
        bq_comparators_update(bq);
        if (bq->fets.diode != 0) {
            bq_fets_check_diode(bq);
        }
        if (bq_is_asleep(bq)) {
            bq_sleep_check_current(bq);
        }
        if (bq->clock.calm && !(look_ahead && bq_clock_inputs_are_calm(bq))) {
            bq_disturb(bq);
        }
    } else {
        const unsigned wake_pins = bq_power_wake_pins(bq);
        bq_inputs_take(bq, in);
        bq_power_check_wake_pins(bq, wake_pins);
    }
    bq_leave(bq);
}

static void advance(struct afe *afe, int64_t now_ns)
{
    struct bq *bq = (struct bq *)afe;
    bq_enter(bq, now_ns);
    bq->clock.replan |= bq->clock.out_changed;
    bq->clock.out_changed = false;
    bq_leave(bq);
}

static int64_t work_due_ns(const struct afe *afe)
{
    return ((const struct bq *)afe)->clock.event_ns;
}

static void reset_pin(struct afe *afe, bool asserted, int64_t now_ns)
{
    struct bq *bq = (struct bq *)afe;
    bq_enter(bq, now_ns);
    if (asserted != bq->in.reset_pin) {
        bq->in.reset_pin = asserted;
        bq_power_reset_pin_moved(bq);
    }
    bq_leave(bq);
}

/* inputs.c depends on the order of these. */
static const char *const thermistor_names[] = {"ts1",  "ts2",  "ts3",     "dfetoff", "alert",
                                               "dchg", "ddsg", "cfetoff", "hdq",     NULL};

/* clang-format off */
static const struct afe_pin pins[] = {
    {"alert", AFE_PIN_ALERT,  0, .default_gpio = 10},
    {"reset", AFE_PIN_RESET,  0, .default_gpio = 13},
    {"ddsg",  AFE_PIN_OUTPUT, 5, .default_gpio = 11},
    {"dchg",  AFE_PIN_OUTPUT, 4, .default_gpio = 12},
    {"dsg",   AFE_PIN_OUTPUT, 1, .default_gpio = AFE_NO_GPIO},
    {"chg",   AFE_PIN_OUTPUT, 0, .default_gpio = AFE_NO_GPIO},
    {"pchg",  AFE_PIN_OUTPUT, 2, .default_gpio = AFE_NO_GPIO},
    {"pdsg",  AFE_PIN_OUTPUT, 3, .default_gpio = AFE_NO_GPIO},
    {0},
};

/* Every variant has the calls of both buses, because a subcommand can swap them. */
#define EVERY_VARIANT                                                                              \
    .state_size = sizeof(struct bq),                                                               \
    .min_cells = MIN_CELLS,                                                                        \
    .max_cells = BQ_CELLS,                                                                         \
    .thermistor_names = thermistor_names,                                                          \
    .pins = pins,                                                                                  \
    .options = bq76952_options,                                                                    \
    .i2c_address = BQ76952_I2C_ADDRESS,                                                            \
    .top_cell_on_top_input = true,                                                                 \
    .measures_current = true,                                                                      \
    .measures_terminal = true,                                                                     \
    .drives_fets = true,                                                                           \
    .failures = AFE_FAILURE(SETTINGS) | AFE_FAILURE(ALERT),                                        \
    .usual_circuit = {"dchg", "ddsg", .ntc_inputs = {"ts1", "ts3", "dfetoff", "ts2"}},             \
    .describe_spi = AFE_PC_ONLY(bq76952_describe_spi),                                             \
    .explainer = AFE_PC_ONLY(&bq76952_explainer),                                                  \
    .variant = bq_variant,                                                                         \
    .sense = sense,                                                                                \
    .advance = advance,                                                                            \
    .reset_pin = reset_pin,                                                                        \
    .shunt_levels = bq_comparators_levels,                                                         \
    .spi_frame = bq_spi_frame,                                                                     \
    .spi_preload = bq_spi_preload,                                                                 \
    .spi_end = bq_spi_end,                                                                         \
    .spi_stand_in = bq_spi_stand_in,                                                               \
    .work_due_ns = work_due_ns,                                                                    \
    .i2c_start = bq_i2c_start,                                                                     \
    .i2c_write = bq_i2c_write,                                                                     \
    .i2c_read = bq_i2c_read,                                                                       \
    .i2c_stop = bq_i2c_stop
/* clang-format on */

const struct afe_chip bq76952_chip = {
    .name = "bq76952",
    .bus = AFE_BUS_SPI,
    .max_clock_hz = 2000000,
    .describe_i2c = AFE_PC_ONLY(bq76952_describe_i2c),
    .power_on = power_on_spi,
    EVERY_VARIANT,
};

const struct afe_chip bq76952_i2c_chip = {
    .name = "bq76952-i2c",
    .bus = AFE_BUS_I2C,
    .max_clock_hz = 400000,
    .describe_i2c = AFE_PC_ONLY(bq76952_describe_i2c),
    .power_on = power_on_i2c,
    EVERY_VARIANT,
};

const struct afe_chip bq76952_i2c_crc_chip = {
    .name = "bq76952-i2c-crc",
    .bus = AFE_BUS_I2C,
    .max_clock_hz = 400000,
    .describe_i2c = AFE_PC_ONLY(bq76952_describe_i2c_crc),
    .power_on = power_on_i2c_crc,
    EVERY_VARIANT,
};
