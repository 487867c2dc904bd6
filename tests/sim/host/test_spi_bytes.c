/* SPI a byte at a time, with chip select in the firmware's hands. */
#include <string.h>

#include "tests/sim/host/plain_mcu.h"

static void exchange_frame(const uint8_t *tx, uint8_t *rx, size_t len)
{
    packsim_spi_select(true);
    for (size_t i = 0; i < len; i++) {
        rx[i] = packsim_spi_exchange(tx[i]);
    }
    packsim_spi_select(false);
    packsim_delay_us(500);
}

/* DEVICE_NUMBER is 0x7695. Each reply comes one frame late, and the first wakes the oscillator. */
START_TEST(a_bq76952_answers_as_it_does_to_whole_frames)
{
    static const uint8_t frames[][2][3] = {
        {{0xBE, 0x01, 0x9E}, {0xFF, 0xFF, 0xFF}}, {{0xBE, 0x01, 0x9E}, {0xFF, 0xFF, 0x00}},
        {{0xBF, 0x00, 0x8C}, {0xBE, 0x01, 0x9E}}, {{0x40, 0xFF, 0xA8}, {0xBF, 0x00, 0x8C}},
        {{0x41, 0xFF, 0xBD}, {0x40, 0x95, 0xB9}}, {{0x60, 0xFF, 0x06}, {0x41, 0x76, 0x0B}},
    };
    plain_mcu_start(1);
    packsim_delay_ms(1500);
    for (int i = 0; i < COUNT_OF(frames); i++) {
        uint8_t rx[3];
        exchange_frame(frames[i][0], rx, sizeof rx);
        ck_assert_mem_eq(rx, frames[i][1], sizeof rx);
    }
}

static struct bench *start_ltc6811(void)
{
    struct bench *bench = plain_mcu_start_with(1, "{\"afe\": \"ltc6811\"}");
    packsim_delay_ms(10);
    exchange_frame(NULL, NULL, 0);
    return bench;
}

/* At 7 kHz the conversion takes 2335 us, after 3.5 ms for the reference. */
START_TEST(an_ltc6811_wakes_to_an_empty_frame_and_can_be_polled_past_256_bytes)
{
    static const uint8_t adcv[] = {0x03, 0x60, 0xF4, 0x6C};
    static const uint8_t rdcva[12] = {0x00, 0x04, 0x07, 0xC2};
    const struct bench *bench = start_ltc6811();
    packsim_spi_select(true);
    for (int i = 0; i < COUNT_OF(adcv); i++) {
        ck_assert_uint_eq(packsim_spi_exchange(adcv[i]), 0xFF);
    }
    const int64_t start_ns = bench->now_ns;
    while (packsim_spi_exchange(0xFF) == 0) {
    }
    ck_assert_double_eq_tol((double)(bench->now_ns - start_ns), 5835e3, 15e3);
    packsim_spi_select(false);
    uint8_t rx[sizeof rdcva];
    exchange_frame(rdcva, rx, sizeof rx);
    ck_assert_double_eq_tol(rx[4] | rx[5] << 8, 32000, 100);
}

/* RDCFGA's reply ends with a PEC, whose lowest bit is 0. */
static bool reads_configuration(const uint8_t *command, uint8_t *rx)
{
    exchange_frame(command, rx, 12);
    return (rx[11] & 1) == 0;
}

static const uint8_t rdcfga[12] = {0x00, 0x02, 0x2B, 0x0A};

START_TEST(a_bad_pec_an_unselected_chip_and_a_dead_one_give_no_reply)
{
    static const uint8_t bad[12] = {0x00, 0x02, 0x2B, 0x0C};
    uint8_t rx[12];
    start_ltc6811();
    ck_assert(!reads_configuration(bad, rx));
    for (int i = 0; i < COUNT_OF(rdcfga); i++) {
        ck_assert_uint_eq(packsim_spi_exchange(rdcfga[i]), 0xFF);
    }
    ck_assert(reads_configuration(rdcfga, rx));
    plain_mcu_inject("afe_dead", 0, (const double[]){0});
    ck_assert(!reads_configuration(rdcfga, rx));
}

/* A flip shows if it is on MISO, or on MOSI within the command's 4 bytes: 1/2 + 1/2 * 4/12. */
START_TEST(noise_reaches_both_lines_and_is_not_held_against_the_driver)
{
    uint8_t clean[12];
    const struct bench *bench = start_ltc6811();
    ck_assert(reads_configuration(rdcfga, clean));
    plain_mcu_inject("bus_noise", 0, (const double[]){1});
    int n_changed = 0;
    for (int i = 0; i < 900; i++) {
        uint8_t rx[12];
        if (_i > 0) {
            /* Drivers wake the bus with an empty frame, or with one byte. */
            exchange_frame((const uint8_t[]){0xFF}, rx, (size_t)_i - 1);
        }
        exchange_frame(rdcfga, rx, sizeof rx);
        n_changed += memcmp(rx, clean, sizeof rx) != 0;
    }
    ck_assert_double_eq_tol(n_changed, 600, 50);
    ck_assert_uint_eq(bench->afe.warnings[AFE_WARN_BAD_CRC], 0);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_bq76952_answers_as_it_does_to_whole_frames);
    tcase_add_test(tests, an_ltc6811_wakes_to_an_empty_frame_and_can_be_polled_past_256_bytes);
    tcase_add_test(tests, a_bad_pec_an_unselected_chip_and_a_dead_one_give_no_reply);
    tcase_add_loop_test(tests, noise_reaches_both_lines_and_is_not_held_against_the_driver, 0, 3);
}
