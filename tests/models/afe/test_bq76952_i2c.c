/* The BQ76952 over I2C, and swapping between its buses. */
#include "tests/models/afe/wire.h"

static void power(struct rig *rig, const struct afe_chip *chip)
{
    rig_power_chip(rig, chip, &(struct afe_config){.n_cells = 16});
    rig_wait(rig, 300 * MS);
}

static void command(struct rig *rig, const char *script)
{
    wire_i2c(rig, script);
    rig_wait(rig, 2 * MS);
}

START_TEST(reads_with_crc_match_byte_for_byte)
{
    struct rig rig;
    power(&rig, &bq76952_i2c_crc_chip);
    wire_i2c(&rig, "10 14 Sr 11 [E4 9E 0C 24]");
    rig.in.shunt_nv = -1012251; /* 1000 mA by the default gain */
    rig_sense(&rig);
    rig_wait(&rig, 10 * MS);
    wire_i2c(&rig, "10 3A Sr 11 [18 0B FC FA]");
}

START_TEST(a_stop_restarts_the_crc)
{
    struct rig rig;
    power(&rig, &bq76952_i2c_crc_chip);
    wire_i2c(&rig, "10 14");
    wire_i2c(&rig, test_format("11 [E4 %02X 0C 24]", rig_with_crc(0x11, 0xE4) & 0xFF));
}

START_TEST(tis_fet_enable_with_crc_closes_the_fets)
{
    struct rig rig;
    power(&rig, &bq76952_i2c_crc_chip);
    wire_i2c(&rig, "10 3E 22 63 00 00");
    rig_wait(&rig, 300 * MS);
    assert_pins(&rig, CHG | DSG);
}

START_TEST(a_gain_is_stored_with_crc)
{
    struct rig rig;
    power(&rig, &bq76952_i2c_crc_chip);
    command(&rig, "10 3E 90 74 00 00");
    wire_i2c(&rig, "10 3E 80 04 91 FE 7A 61 30 90");
    command(&rig, "10 60 44 8C 06 12");
    command(&rig, "10 3E 92 7A 00 00");
    rig_wait(&rig, 300 * MS);
    wire_i2c(&rig, "10 14 Sr 11 [33]"); /* 3300 * 12410 / 12120 = 0x0D33 */
    ck_assert_uint_eq(wire_warnings(&rig), 0);
}

START_TEST(a_gain_is_stored_without_crc)
{
    struct rig rig;
    power(&rig, &bq76952_i2c_chip);
    command(&rig, "10 3E 90 00");
    wire_i2c(&rig, "10 3E 80 91 7A 30");
    command(&rig, "10 60 44 06");
    command(&rig, "10 3E 80 91");
    wire_i2c(&rig, "10 3E Sr 11 [80 91 7A 30]");
    ck_assert_uint_eq(wire_warnings(&rig), 0);
}

START_TEST(a_bad_crc_gets_nack_and_ends_the_write)
{
    struct rig rig;
    power(&rig, &bq76952_i2c_crc_chip);
    wire_i2c(&rig, "10 3E 22 64! 00! 00!");
    rig_wait(&rig, 300 * MS);
    assert_pins(&rig, 0);
    assert_warned(&rig, BAD_CRC, 1);
    wire_i2c(&rig, "10 3E 22");
    assert_warned(&rig, BAD_LENGTH, 1);
}

START_TEST(other_addresses_and_a_chip_in_reset_get_nack)
{
    struct rig rig;
    power(&rig, &bq76952_i2c_chip);
    wire_i2c(&rig, "12! 14!");
    command(&rig, "10 3E 12 00");
    wire_i2c(&rig, "10!");
    rig_wait(&rig, 50 * MS);
    wire_i2c(&rig, "10 12 Sr 11 [8C 01]");
}

START_TEST(one_read_cannot_tear_a_word)
{
    struct rig rig;
    power(&rig, &bq76952_i2c_chip);
    rig_cell(&rig, 1, 0x0D00);
    rig_wait(&rig, 100 * MS);
    wire_i2c(&rig, "10 14");
    ck_assert(rig.chip->i2c_start(rig.afe, 0x11, rig.now_ns));
    ck_assert_uint_eq(rig.chip->i2c_read(rig.afe, rig.now_ns), 0x00);
    rig_cell(&rig, 1, 0x0CFF);
    rig_wait(&rig, 100 * MS);
    ck_assert_uint_eq(rig.chip->i2c_read(rig.afe, rig.now_ns), 0x0D);
    wire_i2c(&rig, "10 14 Sr 11 [FF 0C]");
}

START_TEST(reading_checksum_and_length_together_fetches_the_next_block)
{
    struct rig rig;
    power(&rig, &bq76952_i2c_chip);
    rig_assume(&rig, checksum_read_steps, _i == 0);
    command(&rig, "10 3E 16 92");
    /* The inverse of 0x16 + 0x92 and the defaults 9, 0xF4, 1, 30, 0x82 and 0x29. */
    command(&rig, "10 60 Sr 11 [90 24]");
    wire_i2c(&rig, _i == 0 ? "10 3E Sr 11 [36 92]" : "10 3E Sr 11 [16 92]");
}

START_TEST(i2c_leaves_the_hdq_pin_free_for_a_thermistor)
{
    struct rig rig;
    power(&rig, &bq76952_i2c_chip);
    rig_ntc(&rig, 8, NTC_25_C);
    command(&rig, "10 3E 90 00");
    wire_i2c(&rig, "10 3E 00 93 07");
    command(&rig, "10 60 65 05");
    command(&rig, "10 3E 92 00");
    rig_wait(&rig, SECOND);
    wire_i2c(&rig, "10 76 Sr 11 [A5 0B]"); /* 298.1 K */
}

START_TEST(the_buses_swap_and_a_reset_swaps_them_back)
{
    struct rig rig;
    power(&rig, &bq76952_i2c_chip);
    ck_assert(!rig_answers(&rig));
    command(&rig, "10 3E 35 7C");
    wire_i2c(&rig, "10!");
    ck_assert_int_eq(rig_read_word(&rig, CELL_1), 3300);
    rig_command(&rig, 0x29E7);
    wire_i2c(&rig, "10 14 Sr 11 [E4 0C]");
    command(&rig, "10 3E 35 7C");
    rig_command(&rig, RESET);
    rig_wait(&rig, 60 * MS);
    wire_i2c(&rig, "10");
}

START_TEST(a_stored_type_and_address_wait_for_swap_comm_mode)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({0x9239, 1, 0x08}, {0x923A, 1, 0x20}));
    wire_i2c(&rig, "20!");
    rig_command(&rig, 0x29BC);
    wire_i2c(&rig, "10!");
    wire_i2c(&rig, "20 14 Sr 21 [E4 0C]");
}

static const struct {
    const char *scripts[2];
    enum afe_warning warning;
} mistakes[] = {
    {{"10 3E 87 92 15", "10 60 D1 05"}, AFE_WARN_WRITE_OUTSIDE_CONFIG},
    {{"10 3E 87 92 15", "10 60 D2 05"}, AFE_WARN_BAD_CHECKSUM},
    {{"10 3E 01 00", "10 40 Sr 11 [00]"}, AFE_WARN_READ_TOO_EARLY},
    {{"10 3E 9A 00", "10 3E 01 00"}, AFE_WARN_COMMAND_OVERRUN},
    {{"10 3E 14 04", "10 3E 15 04"}, AFE_WARN_UNKNOWN_COMMAND},
    {{"10 62 00", "10 14 00"}, AFE_WARN_READ_ONLY},
};

START_TEST(each_mistake_gives_its_one_warning)
{
    struct rig rig;
    power(&rig, &bq76952_i2c_chip);
    wire_i2c(&rig, mistakes[_i].scripts[0]);
    command(&rig, mistakes[_i].scripts[1]);
    ck_assert_uint_eq(rig.afe->warnings[mistakes[_i].warning], 1);
    ck_assert_uint_eq(wire_warnings(&rig), 1);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, reads_with_crc_match_byte_for_byte);
    tcase_add_test(tests, a_stop_restarts_the_crc);
    tcase_add_test(tests, tis_fet_enable_with_crc_closes_the_fets);
    tcase_add_test(tests, a_gain_is_stored_with_crc);
    tcase_add_test(tests, a_gain_is_stored_without_crc);
    tcase_add_test(tests, a_bad_crc_gets_nack_and_ends_the_write);
    tcase_add_test(tests, other_addresses_and_a_chip_in_reset_get_nack);
    tcase_add_test(tests, one_read_cannot_tear_a_word);
    tcase_add_loop_test(tests, reading_checksum_and_length_together_fetches_the_next_block, 0, 2);
    tcase_add_test(tests, i2c_leaves_the_hdq_pin_free_for_a_thermistor);
    tcase_add_test(tests, the_buses_swap_and_a_reset_swaps_them_back);
    tcase_add_test(tests, a_stored_type_and_address_wait_for_swap_comm_mode);
    tcase_add_loop_test(tests, each_mistake_gives_its_one_warning, 0, COUNT_OF(mistakes));
}
