/* The SH367309's host. */
#include "tests/models/afe/sh_host.h"

void sh_power_with(struct rig *rig, const struct afe_config *config)
{
    rig_power_chip(rig, &sh367309_chip, config);
    rig_ntc(rig, TS2, NTC_25_C);
    rig_ntc(rig, TS3, NTC_25_C);
    rig_terminal(rig, rig->in.stack_mv);
    rig_wait(rig, 250 * MS);
}

void sh_power(struct rig *rig)
{
    sh_power_with(rig, &(struct afe_config){.n_cells = 16});
}

void sh_power_programmed(struct rig *rig, const char *changes)
{
    uint8_t pairs[16];
    const size_t len = wire_parse(changes, pairs);
    static struct afe_options options;
    options = (struct afe_options){0};
    for (size_t i = 0; i + 1 < len; i += 2) {
        options_state(&options, &sh367309_chip, "eeprom", pairs[i], pairs[i + 1]);
    }
    sh_power_with(rig, &(struct afe_config){.n_cells = 16, .options = &options});
}

void sh_send(struct rig *rig, int address, int value)
{
    const uint8_t crc = (uint8_t)rig_with_crc(0, (uint8_t)rig_with_crc(0x34, address) ^ value);
    wire_i2c(rig, test_format("34 %02X %02X %02X", address, value, crc));
}

void sh_write(struct rig *rig, int address, int value)
{
    sh_send(rig, address, value);
    rig_wait(rig, MS);
}

static int read_bytes(struct rig *rig, int address, int count)
{
    const struct afe_chip *chip = rig->chip;
    int value = 0;
    ck_assert(chip->i2c_start(rig->afe, 0x34, rig->now_ns) &&
              chip->i2c_write(rig->afe, address, rig->now_ns) &&
              chip->i2c_write(rig->afe, count, rig->now_ns) &&
              chip->i2c_start(rig->afe, 0x35, rig->now_ns));
    for (int i = 0; i < count; i++) {
        value = value << 8 | chip->i2c_read(rig->afe, rig->now_ns);
    }
    chip->i2c_stop(rig->afe, rig->now_ns);
    return value;
}

int sh_read(struct rig *rig, int address)
{
    return read_bytes(rig, address, 1);
}

int sh_read_word(struct rig *rig, int address)
{
    return (int16_t)read_bytes(rig, address, 2);
}

void sh_pin(struct rig *rig, enum sh367309_input pin, bool asserted)
{
    rig->chip->input_pin(rig->afe, pin, asserted, rig->now_ns);
}
