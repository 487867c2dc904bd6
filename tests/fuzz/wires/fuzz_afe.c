/* Every AFE emulator, and the words that a bus log has for its frames. */
#include <stdlib.h>
#include <string.h>

#include "models/afe/describe/describe.h"
#include "tests/fuzz/wires/afe_host.h"

#define US       INT64_C(1000)
#define GAP_NS   (60 * US)
#define MAX_WAIT 31 /* bits of nanoseconds */

static struct {
    const struct afe_chip *chip;
    struct afe *afe;
    struct afe_config config;
    struct afe_inputs pins;
    struct afe_log_context log;
    int64_t now_ns;
} rig;

static bool transfer_i2c(const uint8_t *bytes, size_t len, uint8_t *received, size_t n_read)
{
    const struct afe_chip *chip = rig.chip;
    bool ack = chip->i2c_start(rig.afe, bytes[0], rig.now_ns);
    for (size_t i = 1; ack && i < len; i++) {
        ack = chip->i2c_write(rig.afe, bytes[i], rig.now_ns += 90 * US);
    }
    ack = ack && (n_read == 0 || chip->i2c_start(rig.afe, bytes[0] | 1, rig.now_ns));
    for (size_t i = 0; ack && i < n_read; i++) {
        received[i] = chip->i2c_read(rig.afe, rig.now_ns += 90 * US);
    }
    chip->i2c_stop(rig.afe, rig.now_ns);
    return ack;
}

static void transfer(const uint8_t *bytes, size_t len, size_t n_read)
{
    uint8_t received[AFE_HOST_MAX_BYTES] = {0};
    char line[200];
    struct afe_transaction heard = {bytes, len, received, len, 0, false};
    const int64_t start_ns = rig.now_ns;
    if (rig.chip->bus == AFE_BUS_SPI) {
        rig.now_ns += 8 * US * (int64_t)len;
        rig.chip->spi_frame(rig.afe, bytes, received, len, start_ns, rig.now_ns);
    } else if (len > 0) {
        const bool ack = transfer_i2c(bytes, len, received, n_read);
        heard = (struct afe_transaction){bytes + 1, len - 1, received, n_read, bytes[0] >> 1, !ack};
    }
    afe_describe(rig.chip, &rig.log, &heard, line, sizeof line);
    rig.now_ns += GAP_NS;
}

static void move_pin(uint8_t choice)
{
    const bool asserted = (choice & 1) != 0;
    for (unsigned pin = 0; afe_pin_at(rig.chip, AFE_PIN_INPUT, pin) != NULL; pin++) {
        if (pin == choice / 2U) {
            rig.chip->input_pin(rig.afe, pin, asserted, rig.now_ns);
            return;
        }
    }
    if (rig.chip->reset_pin != NULL) {
        rig.chip->reset_pin(rig.afe, asserted, rig.now_ns);
    }
}

static void act(struct input *in)
{
    int32_t levels_nv[AFE_MAX_LEVELS];
    switch (take_byte(in) % 8) {
    case 0:
    case 1:
        rig.now_ns += take_duration(in, MAX_WAIT);
        rig.chip->advance(rig.afe, rig.now_ns);
        require(rig.afe->due_ns > rig.now_ns);
        break;
    case 2:
        take_patch(in, &rig.pins, offsetof(struct afe_inputs, cell_uv[18]));
        rig.pins.chain_break = take_byte(in) / 15U;
        rig.chip->sense(rig.afe, &rig.pins, rig.now_ns);
        require(rig.chip->shunt_levels == NULL ||
                rig.chip->shunt_levels(rig.afe, levels_nv) <= AFE_MAX_LEVELS);
        break;
    case 3:
        move_pin(take_byte(in));
        break;
    default:
        afe_host_talk(in, rig.chip, transfer);
    }
}

/* Any that the chip takes one by one, whether or not they agree. */
static const struct afe_options *take_options(struct input *in)
{
    static struct afe_options options;
    size_t n_rows = 0;
    while (rig.chip->options[n_rows].name != NULL) {
        n_rows++;
    }
    options = (struct afe_options){0};
    for (unsigned count = n_rows > 0 ? take_byte(in) % 64 : 0; count > 0; count--) {
        const struct afe_option *option = &rig.chip->options[take_byte(in) % n_rows];
        const bool is_image = option->kind == AFE_OPTION_IMAGE;
        uint16_t index = 0;
        uint32_t value = 0;
        take_bytes(in, &index, sizeof index);
        take_bytes(in, &value, sizeof value);
        afe_options_set(&options, rig.chip, option, index + (is_image ? option->min : 0), value);
    }
    return &options;
}

void fuzz(struct input *in)
{
    memset(&rig, 0, sizeof rig);
    rig.chip = take_chip(in);
    rig.afe = calloc(1, rig.chip->state_size);
    rig.config.n_cells = take_cell_count(in, rig.chip);
    rig.pins.stack_mv = rig.pins.terminal_mv = 3300 * rig.config.n_cells;
    for (int i = 0; i < AFE_MAX_CELLS; i++) {
        rig.pins.cell_uv[i] = 3300000;
        rig.pins.thermistor_deciohm[i % AFE_MAX_THERMISTORS] = 100000;
    }
    rig.config.options = take_options(in);
    rig.chip->power_on(rig.afe, &rig.config, &rig.pins, 0);
    rig.now_ns = take_byte(in) == 1 ? 0 : 300000 * US;
    while (in->len > 0) {
        act(in);
    }
    free(rig.afe);
}
