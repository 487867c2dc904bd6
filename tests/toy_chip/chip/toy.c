/* An AFE that nobody makes, to show that a chip is one folder and one line of chip_list.h. Over
 * I2C, a write sets the register pointer, and each read gives the byte there and moves on. Cell n
 * is in registers 2n - 2 and 2n - 1, as millivolts, high byte first. SAFE follows the input ARM. */
#include "models/afe/common.h"
#include "models/afe/describe/line.h"

#define CELLS       4
#define I2C_ADDRESS 0x42

struct toy {
    struct afe afe;
    uint16_t cell_mv[CELLS];
    uint8_t pointer;
    uint32_t offset_uv;
};

extern const struct afe_chip toy_chip;

static void sense(struct afe *afe, const struct afe_inputs *in, int64_t now_ns)
{
    (void)now_ns;
    for (int cell = 0; cell < CELLS; cell++) {
        ((struct toy *)afe)->cell_mv[cell] =
            (uint16_t)afe_divide((int64_t)in->cell_uv[cell] + ((struct toy *)afe)->offset_uv, 1000);
    }
}

static void power_on(struct afe *afe, const struct afe_config *config, const struct afe_inputs *in,
                     int64_t now_ns)
{
    afe_lose_power(afe, sizeof(struct toy), 0);
    afe_options_apply(config->options, &toy_chip, afe);
    sense(afe, in, now_ns);
}

static void advance(struct afe *afe, int64_t now_ns)
{
    (void)now_ns;
    afe->due_ns = AFE_NEVER;
}

static void input_pin(struct afe *afe, unsigned pin, bool asserted, int64_t now_ns)
{
    (void)pin;
    afe->out.pins = asserted;
    afe->due_ns = now_ns;
}

static bool i2c_start(struct afe *afe, uint8_t address_byte, int64_t now_ns)
{
    (void)afe;
    (void)now_ns;
    return address_byte >> 1 == I2C_ADDRESS;
}

static bool i2c_write(struct afe *afe, uint8_t byte, int64_t now_ns)
{
    (void)now_ns;
    ((struct toy *)afe)->pointer = byte;
    return true;
}

static uint8_t i2c_read(struct afe *afe, int64_t now_ns)
{
    struct toy *toy = (struct toy *)afe;
    const unsigned at = toy->pointer++ % (2U * CELLS);
    (void)now_ns;
    return (uint8_t)(toy->cell_mv[at / 2] >> (at % 2 == 0 ? 8 : 0));
}

static void i2c_stop(struct afe *afe, int64_t now_ns)
{
    (void)afe;
    (void)now_ns;
}

static void describe(struct afe_line *line, struct afe_log_context *context,
                     const struct afe_transaction *transaction)
{
    static const struct afe_register names[] = {{0x00, 2, CELLS, "VOLT"}, {0}};
    (void)context;
    if (transaction->sent_len == 1) {
        afe_line_text(line, "read");
        afe_line_registers(line, names, transaction->sent[0], transaction->received,
                           transaction->received_len, 1);
    }
}

static const char *const thermistor_names[] = {"therm", NULL};

static const struct afe_pin pins[] = {
    {"safe", AFE_PIN_OUTPUT, 0, .default_gpio = 11},
    {"arm", AFE_PIN_INPUT, 0, .default_gpio = 14, .driver = AFE_BY_PROGRAM},
    {0},
};

static const struct afe_option options[] = {
    {"toy_offset", AFE_OPTION_VOLTAGE_UV, 0, 0, 100000, AFE_MEMBER(struct toy, offset_uv),
     .meaning = "every cell reads this much too high"},
    {0},
};

const struct afe_chip toy_chip = {
    .name = "toy",
    .state_size = sizeof(struct toy),
    .min_cells = 1,
    .max_cells = CELLS,
    .thermistor_names = thermistor_names,
    .pins = pins,
    .options = options,
    .bus = AFE_BUS_I2C,
    .i2c_address = I2C_ADDRESS,
    .max_clock_hz = 400000,
    .drives_fets = true,
    .usual_circuit = {.charge_gate = "safe", .ntc_inputs = {"therm"}},
    .describe_i2c = AFE_PC_ONLY(describe),
    .power_on = power_on,
    .sense = sense,
    .advance = advance,
    .input_pin = input_pin,
    .i2c_start = i2c_start,
    .i2c_write = i2c_write,
    .i2c_read = i2c_read,
    .i2c_stop = i2c_stop,
};
