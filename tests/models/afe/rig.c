/* The test bench and its SPI host. */
#include "tests/models/afe/rig.h"

#include <string.h>

#define BYTE_NS (8 * US)
#define GAP_NS  (50 * US)
/* Enough frames to outlast the oscillator's cold start. */
#define MAX_TRIES 80

void rig_power_chip(struct rig *rig, const struct afe_chip *chip, const struct afe_config *config)
{
    memset(rig, 0, sizeof(*rig));
    rig->chip = chip;
    const size_t kept = sizeof(struct afe) + chip->kept_size;
    memset(rig->state + kept, 0xA5, sizeof(rig->state) - kept);
    ck_assert_uint_le(rig->chip->state_size, sizeof(rig->state));
    rig->afe = (struct afe *)rig->state;
    rig->n_cells = config->n_cells;
    for (int i = 0; i < rig->n_cells; i++) {
        rig->in.cell_uv[i] = 3300000;
    }
    for (int i = 0; i < AFE_MAX_THERMISTORS; i++) {
        rig->in.thermistor_deciohm[i] = i == TS1 ? NTC_25_C : AFE_OPEN_CIRCUIT;
    }
    rig->in.stack_mv = 3300 * rig->n_cells;
    rig->in.die_millicelsius = 25000;
    rig->chip->power_on(rig->afe, config, &rig->in, 0);
}

void options_state(struct afe_options *options, const struct afe_chip *chip, const char *name,
                   uint32_t index, uint32_t value)
{
    const struct afe_option *option = afe_option_named(chip, name);
    ck_assert_msg(option != NULL, "a %s has no option %s", chip->name, name);
    ck_assert(afe_options_set(options, chip, option, index, value));
}

void rig_set_option(struct rig *rig, const char *name, uint32_t value)
{
    options_state(&(struct afe_options){0}, rig->chip, name, 0, value);
    afe_option_store(afe_option_named(rig->chip, name), value, rig->afe);
}

void rig_power_with(struct rig *rig, const struct afe_config *config)
{
    rig_power_chip(rig, &bq76952_chip, config);
}

void rig_power(struct rig *rig)
{
    rig_power_with(rig, &(struct afe_config){.n_cells = 16});
    rig_wait(rig, 300 * MS);
}

static void store_all(struct rig *rig, const struct setting *settings)
{
    for (; settings->address != 0; settings++) {
        rig_store(rig, settings->address, settings->size, settings->value);
    }
}

void rig_configure(struct rig *rig, const struct setting *settings)
{
    rig_command(rig, SET_CFGUPDATE);
    store_all(rig, SETTINGS({0x9343, 2, 0x50}, {0x9234, 2, 0x2882}, {0x9303, 1, 0x06},
                            {0x91A8, 4, 0x40F23055}, {0x91AC, 4, 0x4A09C74D}));
    store_all(rig, settings);
    rig_write_word(rig, 0x3E, EXIT_CFGUPDATE);
    /* The write landed two gaps and its echo ago, and the subcommand takes 1 ms. */
    rig->started_ns = rig->now_ns - 2 * GAP_NS - 3 * BYTE_NS + MS;
    rig_wait(rig, MS);
    rig_wait_seconds(rig, 1);
}

void rig_start(struct rig *rig, const struct setting *settings)
{
    rig_power(rig);
    rig_configure(rig, settings);
}

static bool are_same(const struct afe_outputs *a, const struct afe_outputs *b)
{
    return a->pins == b->pins && a->alert == b->alert &&
           memcmp(a->bleed, b->bleed, sizeof(a->bleed)) == 0;
}

static void step_towards(struct rig *rig, int64_t end_ns)
{
    const struct afe_outputs before = rig->afe->out;
    const int64_t due_ns = rig->afe->due_ns;
    const int64_t next_ns = due_ns < end_ns ? due_ns : end_ns;
    if (next_ns > rig->now_ns) {
        rig->chip->advance(rig->afe, next_ns - 1);
        ck_assert_msg(are_same(&before, &rig->afe->out), "an output changed before due_ns");
        rig->now_ns = next_ns;
    }
    rig->chip->advance(rig->afe, rig->now_ns);
    if (rig->afe->due_ns <= rig->now_ns) {
        ck_abort_msg("due_ns did not move on");
    }
}

void rig_wait(struct rig *rig, int64_t duration_ns)
{
    const int64_t end_ns = rig->now_ns + duration_ns;
    while (rig->now_ns < end_ns) {
        step_towards(rig, end_ns);
    }
}

void rig_wait_seconds(struct rig *rig, int n)
{
    rig_wait(rig, n * SECOND - (rig->now_ns - rig->started_ns) % SECOND);
}

int64_t rig_time_to_change(struct rig *rig, int64_t limit_ns)
{
    const uint32_t pins = rig->afe->out.pins;
    const int64_t start_ns = rig->now_ns;
    while (rig->afe->out.pins == pins && rig->now_ns < start_ns + limit_ns) {
        step_towards(rig, start_ns + limit_ns);
    }
    return rig->afe->out.pins != pins ? rig->now_ns - start_ns : -1;
}

static void check_announced(const struct rig *rig, const struct afe_outputs *before)
{
    if (!are_same(before, &rig->afe->out) && rig->afe->due_ns > rig->now_ns) {
        ck_abort_msg("a call changed an output without setting due_ns");
    }
}

void rig_sense(struct rig *rig)
{
    const struct afe_outputs before = rig->afe->out;
    rig->chip->sense(rig->afe, &rig->in, rig->now_ns);
    check_announced(rig, &before);
}

void rig_cell(struct rig *rig, int cell, int32_t mv)
{
    rig->in.stack_mv += mv - rig->in.cell_uv[cell - 1] / 1000;
    rig->in.cell_uv[cell - 1] = mv * 1000;
    rig_sense(rig);
}

void rig_current(struct rig *rig, int32_t ma)
{
    rig->in.shunt_nv = ma * 1000;
    rig_sense(rig);
}

void rig_terminal(struct rig *rig, int32_t mv)
{
    rig->in.terminal_mv = mv;
    rig_sense(rig);
}

void rig_ntc(struct rig *rig, int pin, uint32_t deciohm)
{
    rig->in.thermistor_deciohm[pin] = deciohm;
    rig_sense(rig);
}

void rig_pulse_reset(struct rig *rig, int64_t duration_ns)
{
    rig->chip->reset_pin(rig->afe, true, rig->now_ns);
    rig_wait(rig, duration_ns);
    rig->chip->reset_pin(rig->afe, false, rig->now_ns);
    rig->started_ns = rig->now_ns;
}

uint32_t rig_frame(struct rig *rig, uint32_t mosi, int len, int64_t gap_ns)
{
    uint8_t out[4] = {0};
    uint8_t in[4] = {0};
    for (int i = 0; i < len; i++) {
        out[i] = (uint8_t)(mosi >> (8 * (len - 1 - i)));
    }
    const int64_t start_ns = rig->now_ns;
    const struct afe_outputs before = rig->afe->out;
    rig->now_ns += len * BYTE_NS;
    rig->chip->spi_frame(rig->afe, out, in, (size_t)len, start_ns, rig->now_ns);
    check_announced(rig, &before);
    rig->now_ns += gap_ns;
    rig->chip->advance(rig->afe, rig->now_ns);
    uint32_t miso = 0;
    for (int i = 0; i < len; i++) {
        miso = miso << 8 | in[i];
    }
    return miso;
}

/* By long division, so that it shares nothing with the emulator's table. */
uint32_t rig_with_crc(uint8_t first, uint8_t second)
{
    const uint32_t message = (uint32_t)first << 16 | (uint32_t)second << 8;
    uint32_t remainder = message;
    for (int bit = 23; bit >= 8; bit--) {
        remainder ^= (remainder >> bit & 1) * (0x107U << (bit - 8));
    }
    return message | remainder;
}

/* The data byte of the reply to this frame, or -1 if none comes. */
static int exchange(struct rig *rig, int first, int second)
{
    const uint32_t frame = rig_with_crc(first, second);
    bool accepted = false;
    for (int i = 0; i < MAX_TRIES; i++) {
        const uint32_t reply = rig_frame(rig, frame, 3, GAP_NS);
        if (accepted && reply == rig_with_crc(first, (uint8_t)(reply >> 8))) {
            return (uint8_t)(reply >> 8);
        }
        accepted = reply != 0xFFFFFF;
    }
    return -1;
}

bool rig_answers(struct rig *rig)
{
    return exchange(rig, BATTERY_STATUS, 0xFF) >= 0;
}

int rig_read(struct rig *rig, int address)
{
    const int value = exchange(rig, address, 0xFF);
    if (value < 0) {
        ck_abort_msg("no reply to a read of 0x%02X", address);
    }
    return value;
}

int rig_read_word(struct rig *rig, int address)
{
    const int low = rig_read(rig, address);
    return rig_read(rig, address + 1) * 256 + low;
}

int rig_read_signed(struct rig *rig, int address)
{
    return (int16_t)rig_read_word(rig, address);
}

void rig_write(struct rig *rig, int address, int value)
{
    if (exchange(rig, 0x80 | address, value & 0xFF) != (value & 0xFF)) {
        ck_abort_msg("no echo of a write to 0x%02X", address);
    }
}

void rig_write_word(struct rig *rig, int address, int value)
{
    rig_write(rig, address, value);
    rig_write(rig, address + 1, value >> 8);
}

void rig_command(struct rig *rig, int code)
{
    rig_write_word(rig, 0x3E, code);
    rig_wait(rig, 2 * MS);
}

void rig_store(struct rig *rig, int code, int size, int64_t value)
{
    int sum = code + (code >> 8);
    rig_write_word(rig, 0x3E, code);
    for (int i = 0; i < size; i++) {
        const uint8_t byte = (uint8_t)(value >> (8 * i));
        rig_write(rig, 0x40 + i, byte);
        sum += byte;
    }
    rig_write(rig, 0x60, ~sum);
    rig_write(rig, 0x61, size + 4);
    rig_wait(rig, 700 * US);
}

int64_t rig_buffer(struct rig *rig, int offset, int size)
{
    uint32_t value = 0;
    for (int i = 0; i < size; i++) {
        value |= (uint32_t)rig_read(rig, 0x40 + offset + i) << (8 * i);
    }
    return size == 2 ? (int16_t)value : (int32_t)value;
}

int64_t rig_fetch(struct rig *rig, int code, int offset, int size)
{
    rig_command(rig, code);
    return rig_buffer(rig, offset, size);
}
