/* The chips behind the dongle's logic: readings, faults, counts and the log, on both buses. */
#include <string.h>

#include "tests/hil/dongle/rig.h"

/* Commands with their PECs, from the LTC6811's data sheet. */
static const uint8_t adcv[] = {0x03, 0x60, 0xF4, 0x6C};
static const uint8_t rdcva[4 + 16] = {0x00, 0x04, 0x07, 0xC2};

static struct rig *started(const char *chip, uint32_t n_cells, uint32_t options)
{
    struct rig *rig = rig_new(chip, n_cells);
    rig->config.options = options;
    rig_start(rig);
    rig_wait(rig, 400 * MS);
    return rig;
}

static int64_t port_ns(const struct rig *rig)
{
    return RIG_ORIGIN_NS + rig->now_ns;
}

/* Of a BQ76952 on I2C; -1 after a NACK. */
static int i2c_read_word(struct rig *rig, uint8_t address)
{
    struct dongle *dongle = &rig->dongle;
    int word = -1;
    if (dongle_i2c_start(dongle, 0x10, port_ns(rig)) &&
        dongle_i2c_write(dongle, address, port_ns(rig)) &&
        dongle_i2c_start(dongle, 0x11, port_ns(rig))) {
        word = dongle_i2c_read(dongle, port_ns(rig));
        word |= dongle_i2c_read(dongle, port_ns(rig)) << 8;
    }
    dongle_i2c_stop(dongle, port_ns(rig));
    rig_wait(rig, 100 * US);
    return word;
}

static void wake_chain(struct rig *rig)
{
    uint8_t miso[1];
    rig_spi(rig, (const uint8_t[]){0xFF}, miso, 1);
    rig_wait(rig, MS);
}

START_TEST(new_cells_are_read_and_a_set_without_cells_keeps_them)
{
    struct rig *rig = started("bq76952", 16, 0);
    link_set_put_cell(&rig->set, 15, 3650000);
    rig_send_set(rig, LINK_AT_ONCE);
    link_set_put_cell(&rig->set, 15, 0);
    rig_send(rig, LINK_SET, &rig->set, link_set_size(0));
    rig_wait(rig, 300 * MS);
    ck_assert_double_eq_tol(bq_read_word(rig, 0x14), 3300, 1.5);
    ck_assert_double_eq_tol(bq_read_word(rig, 0x32), 3650, 1.5);
}
END_TEST

START_TEST(a_dead_chip_is_silent_and_its_pins_hold_or_drop)
{
    uint8_t miso[3];
    struct rig *rig = started("bq76952", 16, 0);
    bq_arm_short_circuit(rig);
    rig->set.health = LINK_DEAD_HOLDING;
    rig_send_set(rig, LINK_AT_ONCE);
    rig_spi(rig, rdcva, miso, 3);
    ck_assert_mem_eq(miso, "\xFF\xFF\xFF", 3);
    ck_assert(rig_level(rig, GP_DSG));
    rig->set.health = LINK_DEAD_OFF;
    rig_send_set(rig, LINK_AT_ONCE);
    rig_spi(rig, rdcva, miso, 3);
    ck_assert_mem_eq(miso, "\0\0\0", 3);
    ck_assert(!rig_level(rig, GP_DSG));
}
END_TEST

START_TEST(a_restart_or_the_reset_pin_turns_the_fets_off)
{
    struct rig *rig = started("bq76952", 16, 0);
    bq_arm_short_circuit(rig);
    rig->set.restarts++;
    rig_send_set(rig, LINK_AT_ONCE);
    rig_wait(rig, 2000 * MS);
    ck_assert(!rig_level(rig, GP_DSG));
    bq_arm_short_circuit(rig);
    rig_drive(rig, GP_AFE_RESET, true);
    rig_wait(rig, 1500 * MS); /* held for over a second, it shuts the chip down */
    ck_assert(!rig_level(rig, GP_DSG));
}
END_TEST

START_TEST(without_power_no_gate_is_on)
{
    struct rig *rig = started("ltc6811", 12, 0);
    rig_drive(rig, GP_DISCHARGE, true);
    ck_assert_uint_eq(rig_last(rig, LINK_EDGE)->edge.gates, 7);
    rig->set.health = LINK_UNPOWERED;
    rig_send_set(rig, LINK_AT_ONCE);
    ck_assert_uint_eq(rig_last(rig, LINK_EDGE)->edge.gates, 0);
}
END_TEST

START_TEST(bleed_switches_are_reported)
{
    struct rig *rig = started("bq76952", 16, 0);
    bq_subcommand(rig, 0x009A); /* SLEEP_DISABLE */
    bq_subcommand(rig, 0x0083); /* CB_ACTIVE_CELLS */
    bq_write(rig, 0x40, 0x04);
    bq_write(rig, 0x41, 0x00);
    bq_write(rig, 0x60, (uint8_t) ~(0x83 + 0x04));
    bq_write(rig, 0x61, 6);
    rig_wait(rig, 1500 * MS);
    ck_assert_ptr_nonnull(rig_last(rig, LINK_BLEED));
    ck_assert_uint_eq(rig_last(rig, LINK_BLEED)->bleed.cells[0], 0x04);
}
END_TEST

START_TEST(noise_strikes_its_share_of_frames_on_both_lines)
{
    const uint8_t read[] = {0x14, 0x00, 0x03};
    uint8_t clean[3];
    uint8_t miso[3];
    struct rig *rig = started("bq76952", 16, 0);
    bq_read(rig, 0x14);
    rig_spi(rig, read, clean, 3);
    rig_spi(rig, read, clean, 3);
    ck_assert_uint_eq(clean[0], 0x14);
    rig->set.bus_noise = LINK_NOISE_ALWAYS / 10;
    rig_send_set(rig, LINK_AT_ONCE);
    int flipped_replies = 0;
    for (int i = 0; i < 4000; i++) {
        rig_spi(rig, read, miso, 3);
        flipped_replies += __builtin_popcount((miso[0] ^ clean[0]) | (miso[1] ^ clean[1]) << 8 |
                                              (miso[2] ^ clean[2]) << 16) == 1;
    }
    /* 200 each, with a deviation of 14. */
    ck_assert_double_eq_tol(flipped_replies, 200, 50);
    ck_assert_double_eq_tol(rig_stats(rig)->warnings[AFE_WARN_BAD_CRC], 200, 50);
    ck_assert_int_eq(rig_count(rig, LINK_WARNING), 1);
    ck_assert_int_eq(rig_last(rig, LINK_WARNING)->warning.warning, AFE_WARN_BAD_CRC);
}
END_TEST

START_TEST(an_underrun_halts_or_is_counted)
{
    for (uint32_t options = 0; options <= LINK_COUNT_UNDERRUNS; options += LINK_COUNT_UNDERRUNS) {
        struct rig *rig = started("bq76952", 16, options);
        struct dongle_frame frame = {.len = 3, .underrun = true};
        for (int i = 0; i < 2; i++) { /* the second comes too soon to be owed a reply */
            frame.start_ns = port_ns(rig) + i * 20 * US;
            frame.end_ns = frame.start_ns + 12 * US;
            dongle_spi_end(&rig->dongle, &frame);
        }
        ck_assert_uint_eq(rig_stats(rig)->underruns, 1);
        ck_assert_int_eq(rig_count(rig, LINK_HALTED), options == 0);
    }
}
END_TEST

START_TEST(a_chain_reads_up_to_its_break)
{
    uint8_t miso[sizeof rdcva];
    struct rig *rig = started("ltc6811", 24, 0);
    wake_chain(rig);
    rig_spi(rig, adcv, miso, sizeof adcv);
    rig_wait(rig, 7 * MS);
    wake_chain(rig);
    rig_spi(rig, rdcva, miso, sizeof rdcva);
    ck_assert_mem_eq(miso + 4, "\xE8\x80", 2); /* 33000 x 100 uV */
    ck_assert_mem_eq(miso + 12, "\xE8\x80", 2);
    rig->set.chain_break = 2;
    rig_send_set(rig, LINK_AT_ONCE);
    rig_spi(rig, rdcva, miso, sizeof rdcva);
    ck_assert_mem_eq(miso + 4, "\xE8\x80", 2);
    ck_assert_mem_eq(miso + 12, "\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF", 8);
}
END_TEST

START_TEST(a_reply_that_an_earlier_frame_would_have_changed_is_an_underrun)
{
    struct rig *rig = started("ltc6811", 24, 0);
    struct dongle_frame wake = {.start_ns = port_ns(rig), .end_ns = port_ns(rig) + US};
    struct dongle_frame read = {.len = sizeof rdcva, .provisional = true};
    memcpy(read.mosi, rdcva, sizeof rdcva);
    read.start_ns = read.command_ns = read.end_ns = port_ns(rig) + MS;
    dongle_spi_command(&rig->dongle, &read);
    dongle_spi_end(&rig->dongle, &wake);
    dongle_spi_end(&rig->dongle, &read);
    rig_wait(rig, 2 * MS);
    rig_assert_halted(rig, LINK_BUS_UNDERRUN);
}
END_TEST

START_TEST(i2c_is_counted_and_logged_by_transaction)
{
    struct rig *rig = started("bq76952-i2c", 16, LINK_LOG_BUS);
    const int mv = i2c_read_word(rig, 0x14);
    ck_assert_double_eq_tol(mv, 3300, 1.5);
    const struct link_transaction *log = &rig_last(rig, LINK_TRANSACTION)->transaction;
    ck_assert(log->sent_len == 1 && log->received_len == 2 && log->i2c_address == 0x08);
    ck_assert_mem_eq(log->bytes, ((uint8_t[]){0x14, mv & 0xFF, mv >> 8}), 3);

    rig->set.health = LINK_DEAD_HOLDING;
    rig_send_set(rig, LINK_AT_ONCE);
    ck_assert_int_eq(i2c_read_word(rig, 0x14), -1);
    ck_assert_uint_eq(rig_last(rig, LINK_TRANSACTION)->transaction.flags, LINK_I2C | LINK_REFUSED);
    ck_assert(rig_stats(rig)->transactions == 2 && rig_stats(rig)->refused == 1);
}
END_TEST

START_TEST(noise_strikes_i2c_too)
{
    struct rig *rig = started("bq76952-i2c", 16, 0);
    const int clean = i2c_read_word(rig, 0x14);
    rig->set.bus_noise = LINK_NOISE_ALWAYS / 2;
    rig_send_set(rig, LINK_AT_ONCE);
    int wrong = 0;
    for (int i = 0; i < 400; i++) {
        wrong += i2c_read_word(rig, 0x14) != clean;
    }
    /* Half of the flips in the pointer lead to another cell, at the same voltage. */
    ck_assert_double_eq_tol(wrong, 175, 40);
}
END_TEST

START_TEST(a_clock_is_only_blamed_beyond_the_doubt_of_its_measurement)
{
    struct rig *rig = started("bq76952", 16, 0);
    dongle_saw_clock(&rig->dongle, 480, 24);
    bq_read(rig, 0x14);
    ck_assert_uint_eq(rig_stats(rig)->clock_hz, 2083333);
    ck_assert_uint_eq(rig_stats(rig)->warnings[AFE_WARN_CLOCK_TOO_FAST], 0);
    dongle_saw_clock(&rig->dongle, 464, 24);
    bq_read(rig, 0x14);
    ck_assert_uint_gt(rig_stats(rig)->warnings[AFE_WARN_CLOCK_TOO_FAST], 0);
}
END_TEST

START_TEST(an_unread_log_is_thinned_and_the_case_goes_on)
{
    struct rig *rig = started("bq76952", 16, LINK_LOG_BUS);
    rig->pc_reads = false;
    for (int i = 0; i < 500; i++) {
        bq_read(rig, 0x14);
    }
    rig->pc_reads = true;
    rig_wait(rig, 100 * MS);
    const uint32_t dropped = rig_last(rig, LINK_CLOCK)->clock.log_dropped;
    ck_assert_uint_gt(dropped, 0);
    ck_assert_uint_eq(dropped + rig_count(rig, LINK_TRANSACTION), rig_stats(rig)->transactions);
    ck_assert_ptr_null(rig_last(rig, LINK_HALTED));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, new_cells_are_read_and_a_set_without_cells_keeps_them);
    tcase_add_test(tests, a_dead_chip_is_silent_and_its_pins_hold_or_drop);
    tcase_add_test(tests, a_restart_or_the_reset_pin_turns_the_fets_off);
    tcase_add_test(tests, without_power_no_gate_is_on);
    tcase_add_test(tests, bleed_switches_are_reported);
    tcase_add_test(tests, noise_strikes_its_share_of_frames_on_both_lines);
    tcase_add_test(tests, an_underrun_halts_or_is_counted);
    tcase_add_test(tests, a_chain_reads_up_to_its_break);
    tcase_add_test(tests, a_reply_that_an_earlier_frame_would_have_changed_is_an_underrun);
    tcase_add_test(tests, i2c_is_counted_and_logged_by_transaction);
    tcase_add_test(tests, noise_strikes_i2c_too);
    tcase_add_test(tests, a_clock_is_only_blamed_beyond_the_doubt_of_its_measurement);
    tcase_add_test(tests, an_unread_log_is_thinned_and_the_case_goes_on);
}
