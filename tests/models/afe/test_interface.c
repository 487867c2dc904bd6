/* What every chip promises its owner, and the calls that a live SPI target makes. */
#include "tests/models/afe/ltc_host.h"
#include "tests/models/afe/sh_host.h"

#include <string.h>

static const struct {
    const char *name;
    enum afe_bus bus;
    uint32_t max_clock_hz;
    bool protects;
} chips[] = {
    {"bq76952", AFE_BUS_SPI, 2000000, true},        {"bq76952-i2c", AFE_BUS_I2C, 400000, true},
    {"bq76952-i2c-crc", AFE_BUS_I2C, 400000, true}, {"sh367309", AFE_BUS_I2C, 100000, true},
    {"ltc6811", AFE_BUS_SPI, 1000000, false},       {"ltc6813", AFE_BUS_SPI, 1000000, false},
};

static uint32_t draw(uint32_t *seed, uint32_t limit)
{
    *seed = *seed * 1664525U + 1013904223U;
    return (uint32_t)((uint64_t)*seed * limit >> 32);
}

START_TEST(a_chip_states_its_bus_and_counts_a_clock_beyond_it)
{
    struct rig rig;
    const struct afe_chip *chip = afe_find(chips[_i].name);
    const struct afe_config config = {.n_cells = 16};
    ck_assert_str_eq(chip->name, chips[_i].name);
    ck_assert_int_eq(chip->bus, chips[_i].bus);
    ck_assert(chip->measures_current == chips[_i].protects &&
              chip->drives_fets == chips[_i].protects);
    rig_power_chip(&rig, chip, &config);
    afe_check_clock(chip, rig.afe, chips[_i].max_clock_hz);
    afe_check_clock(chip, rig.afe, chips[_i].max_clock_hz + 1);
    afe_check_clock(chip, rig.afe, 9999);
    chip->power_on(rig.afe, &config, &rig.in, 0);
    assert_warned(&rig, CLOCK_TOO_FAST, 1);
    assert_warned(&rig, CLOCK_TOO_SLOW, strcmp(chip->name, "sh367309") == 0);
}

START_TEST(every_warning_has_words)
{
    ck_assert_ptr_nonnull(afe_warning_texts[_i].name);
    ck_assert_ptr_nonnull(afe_warning_texts[_i].text);
}

START_TEST(spi_mistakes_with_a_bq76952_are_counted)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({0x9301, 1, 0xAA}));
    rig_command(&rig, 0x95);
    rig_command(&rig, 0x93);
    ck_assert_uint_eq(wire_warnings(&rig), 0);
    rig_command(&rig, 0x94);
    assert_warned(&rig, FET_COMMAND_WITH_PINS, 1);
    ck_assert(rig_answers(&rig));
    rig_frame(&rig, 0x14FFF0, 3, 49 * US);
    rig_frame(&rig, 0x14FFF0, 3, 50 * US);
    rig_frame(&rig, 0x14FFF1, 3, 50 * US);
    rig_frame(&rig, 0x14FF, 2, 50 * US);
    assert_warned(&rig, FRAMES_TOO_CLOSE, 1);
    assert_warned(&rig, BAD_CRC, 1);
    assert_warned(&rig, BAD_LENGTH, 1);
}

/* As a live target would: the reply is loaded again only when it has run out. */
static void wait_preloaded(struct rig *rig, struct afe_spi_reply *reply, int64_t end_ns)
{
    for (int64_t at_ns = rig->now_ns; at_ns <= end_ns; at_ns = reply->until_ns) {
        rig->chip->advance(rig->afe, at_ns);
        rig->chip->spi_preload(rig->afe, at_ns, reply);
        ck_assert_int_gt(reply->until_ns, at_ns);
    }
    rig->now_ns = end_ns;
}

START_TEST(a_preloaded_reply_is_that_of_the_whole_frame)
{
    struct rig rig;
    static const int64_t gaps_ns[] = {10 * US, 50 * US, 50 * US, 140 * US, 5 * MS, 700 * MS};
    struct rig live;
    struct afe_spi_reply reply;
    uint32_t seed = _i;
    rig_power(&rig);
    rig_power(&live);
    wait_preloaded(&live, &reply, live.now_ns);
    for (int i = 0; i < 1000; i++) {
        const uint32_t frame = rig_with_crc(draw(&seed, 128), 0xFF) ^ (draw(&seed, 9) == 0);
        const uint8_t mosi[] = {frame >> 16, frame >> 8, frame};
        const uint32_t miso = rig_frame(&rig, frame, 3, gaps_ns[draw(&seed, COUNT_OF(gaps_ns))]);
        ck_assert_uint_eq(reply.bytes[0] << 16 | reply.bytes[1] << 8 | reply.bytes[2], miso);
        live.now_ns += 24 * US;
        live.chip->spi_end(live.afe, mosi, 3, live.now_ns - 24 * US, live.now_ns);
        wait_preloaded(&live, &reply, rig.now_ns);
    }
}

START_TEST(a_chains_reply_is_chosen_from_two_bytes_without_a_further_call)
{
    struct rig rig;
    struct afe_spi_reply reply;
    ltc_power(&rig, &ltc6811_chip, 192);
    ltc_command(&rig, ADCV, 0);
    rig.chip->advance(rig.afe, rig.now_ns);
    ltc_frame(&rig, "FF");
    rig_wait(&rig, 3 * MS);
    ltc_frame(&rig, "FF");
    const int64_t done_ns = rig.now_ns - 3016 * US + 5835 * US;
    rig.chip->spi_command(rig.afe, (const uint8_t[]){0x07, 0x14}, rig.now_ns, rig.now_ns + 16 * US,
                          &reply);
    ck_assert_int_eq(reply.low_until_ns, done_ns);
    rig.chip->spi_command(rig.afe, (const uint8_t[]){0x00, 0x04}, done_ns, done_ns + 16 * US,
                          &reply);
    ck_assert_str_eq(wire_format(reply.check, 2), "07 C2");
    ck_assert_uint_eq(reply.len, 128);
    ck_assert_str_eq(wire_format(reply.bytes + 120, 6), "E8 80 E8 80 E8 80");
}

START_TEST(a_target_that_is_behind_sends_nothing_rather_than_old_results)
{
    struct rig rig;
    struct afe_spi_reply reply;
    const uint8_t read_cells[] = {0x00, 0x04};
    ltc_power(&rig, &ltc6811_chip, 12);
    ltc_command(&rig, 0x2E1, 0);
    ck_assert_int_eq(rig.afe->due_ns, rig.now_ns);
    const int64_t done_ns = rig.now_ns + 3701 * US;
    rig.chip->spi_command(rig.afe, read_cells, done_ns, done_ns + 16 * US, &reply);
    ck_assert_uint_eq(reply.len, 0);
    rig.chip->advance(rig.afe, done_ns);
    rig.chip->spi_command(rig.afe, read_cells, done_ns, done_ns + 16 * US, &reply);
    ck_assert_uint_eq(reply.len, 8);
}

static void stir_inputs(struct rig *rig, uint32_t *seed)
{
    static const int32_t values[] = {0,       -1,        3300000,   3300000,
                                     4000000, 400000000, INT32_MAX, -INT32_MAX};
    const int32_t value = values[draw(seed, COUNT_OF(values))];
    int32_t *const targets[] = {&rig->in.cell_uv[draw(seed, rig->n_cells)], &rig->in.shunt_nv,
                                &rig->in.terminal_mv, &rig->in.die_millicelsius};
    *targets[draw(seed, COUNT_OF(targets))] = value;
    rig->in.open_wires[0] = draw(seed, 4) == 0 ? draw(seed, UINT32_MAX) : 0;
    rig->in.chain_break = draw(seed, 40);
    rig_ntc(rig, (int)draw(seed, 3), (uint32_t)value);
}

static void stir_i2c(struct rig *rig, uint32_t *seed)
{
    const uint8_t address_byte = rig->chip->i2c_address << 1;
    const uint8_t address = draw(seed, 2) ? 0x40 + draw(seed, 3) : draw(seed, 256);
    const uint8_t value = (uint8_t)draw(seed, 256);
    rig->chip->i2c_start(rig->afe, address_byte, rig->now_ns);
    rig->chip->i2c_write(rig->afe, address, rig->now_ns);
    rig->chip->i2c_write(rig->afe, value, rig->now_ns);
    if (draw(seed, 2)) {
        rig->chip->i2c_write(rig->afe, rig_with_crc(0, rig_with_crc(address_byte, address) ^ value),
                             rig->now_ns);
    } else {
        rig->chip->i2c_start(rig->afe, address_byte | 1, rig->now_ns);
    }
    for (uint32_t n = draw(seed, 300); n > 0; n--) {
        rig->chip->i2c_read(rig->afe, rig->now_ns);
    }
    rig->chip->i2c_stop(rig->afe, rig->now_ns);
}

static void stir_chain(struct rig *rig, uint32_t *seed)
{
    uint8_t data[6];
    for (int i = 0; i < 6; i++) {
        data[i] = draw(seed, 256);
    }
    rig->chip->input_pin(rig->afe, 0, draw(seed, 8) != 0, rig->now_ns);
    ltc_wake(rig);
    ltc_write(rig, draw(seed, 2) ? WRCFGA : WRCFGB, wire_format(data, 6));
    ltc_command(rig, (int)draw(seed, 0x800), draw(seed, 200));
}

/* The bench fails a chip whose outputs move before due_ns, and the sanitizers see the rest. */
START_TEST(wild_inputs_and_traffic_keep_the_promises_about_time)
{
    struct rig rig;
    const struct afe_chip *chip = afe_find(chips[1 + _i / 3].name);
    uint32_t seed = _i;
    rig_power_chip(&rig, chip,
                   &(struct afe_config){.n_cells = chip->max_cells - _i % 3, .cell_noise_uv = 900});
    for (int i = 0; i < 400; i++) {
        stir_inputs(&rig, &seed);
        (chip->bus == AFE_BUS_I2C ? stir_i2c : stir_chain)(&rig, &seed);
        rig_wait(&rig, (int64_t)draw(&seed, 3000) * (draw(&seed, 4) == 0 ? MS : US));
    }
    ck_assert_uint_gt(wire_warnings(&rig), 0);
}

static int read_noisy_cell(const struct afe_chip *chip, uint32_t seed, int senses)
{
    struct rig rig;
    const struct afe_config config = {
        .n_cells = 12, .seed = seed, .cell_offset_uv = 4000, .cell_noise_uv = 1000};
    rig_power_chip(&rig, chip, &config);
    for (int i = 0; i < senses; i++) {
        rig_wait(&rig, SECOND / senses);
        rig_sense(&rig);
    }
    if (chip->bus == AFE_BUS_I2C) {
        return sh_read_word(&rig, CELL1) * 625 / 4;
    }
    ltc_wake(&rig);
    ltc_run(&rig, ADCV);
    return ltc_cell(&rig, 1, 1) * 100;
}

START_TEST(errors_are_bounded_seeded_and_independent_of_the_step)
{
    const struct afe_chip *chip = afe_find(chips[3 + _i].name);
    int moved = 0;
    for (uint32_t seed = 0; seed < 20; seed++) {
        const int uv = read_noisy_cell(chip, seed, 1);
        assert_near(uv, 3300000, 5080);
        ck_assert_int_eq(read_noisy_cell(chip, seed, 125), uv);
        moved += uv < 3299000 || uv > 3301000;
    }
    ck_assert_int_gt(moved, 5);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_chip_states_its_bus_and_counts_a_clock_beyond_it, 0,
                        COUNT_OF(chips));
    tcase_add_loop_test(tests, every_warning_has_words, 0, AFE_WARNINGS);
    tcase_add_test(tests, spi_mistakes_with_a_bq76952_are_counted);
    tcase_add_loop_test(tests, a_preloaded_reply_is_that_of_the_whole_frame, 0, 4);
    tcase_add_test(tests, a_target_that_is_behind_sends_nothing_rather_than_old_results);
    tcase_add_test(tests, a_chains_reply_is_chosen_from_two_bytes_without_a_further_call);
    tcase_add_loop_test(tests, wild_inputs_and_traffic_keep_the_promises_about_time, 0,
                        3 * (COUNT_OF(chips) - 1));
    tcase_add_loop_test(tests, errors_are_bounded_seeded_and_independent_of_the_step, 0, 3);
}
