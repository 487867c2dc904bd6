/* SPI frames, the oscillator and the two check codes. */
#include "models/afe/bq76952/bus/checks.h"
#include "models/afe/crc8.h"
#include "tests/models/afe/rig.h"

#define READ_CELL_LOW  0x14FFF0U
#define READ_CELL_HIGH 0x15FFE5U

static const struct {
    uint32_t mosi;
    uint32_t miso;
    int gap_us;
} conversation[] = {
    {0x14FFF0, 0xFFFFFF, 135}, {0x14FFF0, 0xFFFF00, 50},  {0x15FFE5, 0x14E4B1, 50},
    {0xBE019E, 0x150C32, 50},  {0xBF008C, 0xBE019E, 400}, {0x40FFA8, 0xBF008C, 50},
    {0x41FFBD, 0x4095B9, 50},  {0x60FF06, 0x41760B, 50},  {0x61FF13, 0x60F322, 50},
    {0xE68200, 0x6106F2, 50},  {0xE682BA, 0xFFFFAA, 50},  {0xE7F0F6, 0xE682BA, 10},
    {0x12FF8E, 0xFFFF00, 50},
};

static void power_until_the_oscillator_stops(struct rig *rig)
{
    rig_power(rig);
    rig_wait(rig, SECOND);
}

START_TEST(a_conversation_with_crc_matches_byte_for_byte)
{
    struct rig rig;
    power_until_the_oscillator_stops(&rig);
    for (int i = 0; i < COUNT_OF(conversation); i++) {
        ck_assert_uint_eq(rig_frame(&rig, conversation[i].mosi, 3, conversation[i].gap_us * US),
                          conversation[i].miso);
    }
    ck_assert_int_eq(rig_read_word(&rig, ALARM_ENABLE), 0xF082);
}

START_TEST(the_same_conversation_works_without_crc)
{
    struct rig rig;
    rig_power(&rig);
    rig_assume(&rig, reply_outlives_oscillator, false);
    rig_configure(&rig, SETTINGS({0x9239, 1, 0x0F}));
    ck_assert(rig_answers(&rig));
    rig_command(&rig, 0x29BC);
    rig_wait(&rig, 1500 * MS);
    for (int i = 0; i < COUNT_OF(conversation); i++) {
        if (i != 9) { /* the frame with a bad CRC */
            const uint32_t miso = conversation[i == 10 ? 9 : i].miso;
            ck_assert_uint_eq(
                rig_frame(&rig, conversation[i].mosi >> 8, 2, conversation[i].gap_us * US),
                miso >> 8);
        }
    }
}

static const struct {
    const char *bytes;
    size_t len;
    uint8_t crc;
} crcs[] = {
    {"123456789", 9, 0xF4},
    {"\xFF\xFF", 2, 0x24},
    /* I2C: the first data byte's CRC covers the addresses, and each later one only its byte. */
    {"\x10\x3E\x22", 3, 0x63},
    {"\x00", 1, 0x00},
    {"\x10\x3E\x80", 3, 0x04},
    {"\x91", 1, 0xFE},
    {"\x7A", 1, 0x61},
    {"\x30", 1, 0x90},
    {"\x10\x60\x44", 3, 0x8C},
    {"\x06", 1, 0x12},
    {"\x10\x14\x11\xE4", 4, 0x9E},
    {"\x0C", 1, 0x24},
    {"\x10\x3A\x11\x18", 4, 0x0B},
    {"\xFC", 1, 0xFA},
    {"\x10\x3E\x90", 3, 0x74},
    {"\x10\x3E\x92", 3, 0x7A},
};

START_TEST(crc_matches_known_values)
{
    ck_assert_uint_eq(afe_crc8(0, (const uint8_t *)crcs[_i].bytes, crcs[_i].len), crcs[_i].crc);
}

START_TEST(crc_matches_long_division_for_every_byte)
{
    for (int byte = 0; byte < 256; byte++) {
        ck_assert_uint_eq(afe_crc8(0, &(uint8_t){byte}, 1), rig_with_crc(0, byte) & 0xFF);
    }
}

START_TEST(checksum_matches_the_manuals_example)
{
    ck_assert_uint_eq(bq_checksum(0x9180, (const uint8_t[]){0x7A, 0x30}, 2), 0x44);
}

START_TEST(an_early_frame_is_dropped_and_the_reply_waits)
{
    struct rig rig;
    rig_power(&rig);
    rig_frame(&rig, READ_CELL_LOW, 3, 50 * US - 1);
    ck_assert_uint_eq(rig_frame(&rig, 0xE682BA, 3, 50 * US), 0xFFFF00);
    ck_assert_uint_eq(rig_frame(&rig, READ_CELL_HIGH, 3, 50 * US), 0x14E4B1);
    ck_assert_int_eq(rig_read_word(&rig, ALARM_ENABLE), 0xF800);
}

START_TEST(a_frame_of_the_wrong_length_does_nothing)
{
    static const uint32_t frames[] = {0, 0xE6, 0xE682, 0xE682BB, 0xE682BA00};
    struct rig rig;
    rig_power(&rig);
    rig_frame(&rig, frames[_i], _i, 50 * US);
    ck_assert_uint_eq(rig_frame(&rig, READ_CELL_LOW, 3, 50 * US), 0xFFFFAA);
    ck_assert_int_eq(rig_read_word(&rig, ALARM_ENABLE), 0xF800);
}

START_TEST(the_oscillator_needs_135_us)
{
    struct rig rig;
    power_until_the_oscillator_stops(&rig);
    rig_frame(&rig, READ_CELL_LOW, 3, (135 - 24) * US - 1 + _i);
    ck_assert_uint_eq(rig_frame(&rig, READ_CELL_LOW, 3, 0), _i ? 0xFFFF00 : 0xFFFFFF);
}

START_TEST(the_bus_needs_4500_us_after_power_up)
{
    struct rig rig;
    rig_power_with(&rig, &(struct afe_config){.n_cells = 16});
    rig_wait(&rig, 4500 * US - 1 + _i);
    ck_assert_uint_eq(rig_frame(&rig, READ_CELL_LOW, 3, 0), _i ? 0xFFFF00 : 0xFFFFFF);
}

START_TEST(frames_500_us_apart_keep_the_oscillator_running)
{
    struct rig rig;
    rig_power(&rig);
    while (rig.now_ns < 3 * SECOND) {
        ck_assert_uint_ne(rig_frame(&rig, READ_CELL_LOW, 3, 500 * US), 0xFFFFFF);
    }
}

START_TEST(comm_idle_time_keeps_the_oscillator_running)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({0x923D, 1, 5}));
    rig_read(&rig, CELL_1);
    rig_wait(&rig, 4 * SECOND);
    ck_assert_uint_eq(rig_frame(&rig, READ_CELL_LOW, 3, 6 * SECOND + MS), 0x14E4B1);
    ck_assert_uint_eq(rig_frame(&rig, READ_CELL_LOW, 3, 0), 0xFFFFFF);
}

START_TEST(the_host_can_stop_the_oscillator)
{
    struct rig rig;
    rig_power(&rig);
    rig_frame(&rig, rig_with_crc(0xFF, 0xAA), 3, 50 * US);
    ck_assert_uint_eq(rig_frame(&rig, READ_CELL_LOW, 3, 0), 0xFFFFFF);
}

START_TEST(swapping_to_i2c_silences_spi)
{
    struct rig rig;
    rig_power(&rig);
    rig_command(&rig, 0x29E7);
    ck_assert(!rig_answers(&rig));
}

START_TEST(the_chip_is_listed_by_name)
{
    ck_assert_str_eq(afe_next(NULL)->name, "bq76952");
    ck_assert_str_eq(afe_next(NULL)->thermistor_names[DFETOFF], "dfetoff");
    ck_assert_str_eq(afe_pin_at(afe_next(NULL), AFE_PIN_OUTPUT, 5)->name, "ddsg");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_conversation_with_crc_matches_byte_for_byte);
    tcase_add_test(tests, the_same_conversation_works_without_crc);
    tcase_add_loop_test(tests, crc_matches_known_values, 0, COUNT_OF(crcs));
    tcase_add_test(tests, crc_matches_long_division_for_every_byte);
    tcase_add_test(tests, checksum_matches_the_manuals_example);
    tcase_add_test(tests, an_early_frame_is_dropped_and_the_reply_waits);
    tcase_add_loop_test(tests, a_frame_of_the_wrong_length_does_nothing, 0, 5);
    tcase_add_loop_test(tests, the_oscillator_needs_135_us, 0, 2);
    tcase_add_loop_test(tests, the_bus_needs_4500_us_after_power_up, 0, 2);
    tcase_add_test(tests, frames_500_us_apart_keep_the_oscillator_running);
    tcase_add_test(tests, comm_idle_time_keeps_the_oscillator_running);
    tcase_add_test(tests, the_host_can_stop_the_oscillator);
    tcase_add_test(tests, swapping_to_i2c_silences_spi);
    tcase_add_test(tests, the_chip_is_listed_by_name);
}
