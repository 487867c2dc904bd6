/* SPI and I2C on bare pins, by drivers that make each edge. The frames are the data sheets'. */
#include <string.h>

#include "tests/sim/host/plain_mcu.h"

static struct bench *bench;
static unsigned mode;
static uint32_t half_us; /* the driver's delay; 0 is a loop that counts cycles */
static bool heeds_stretch = true;

static struct {
    uint8_t sent[PACKSIM_SPI_MAX_FRAME];
    uint8_t received[PACKSIM_SPI_MAX_FRAME];
    struct afe_transaction last;
} bus_log;

static void hear(void *context, int64_t now_ns, const struct afe_transaction *transaction)
{
    (void)context;
    (void)now_ns;
    bus_log.last = *transaction;
    memcpy(bus_log.sent, transaction->sent, transaction->sent_len);
    memcpy(bus_log.received, transaction->received, transaction->received_len);
}

static void start(const char *chip)
{
    bench = plain_mcu_start_with(
        1, test_format("{\"afe\": \"%s\", \"cells\": 6, \"wiring.ntc.1\": \"adc.1\"}", chip));
    bench->afe.listener.hear = hear;
    packsim_delay_ms(1500);
}

static uint32_t count_of(enum afe_warning warning)
{
    afe_link_note_warnings(&bench->afe, bench->now_ns);
    return bench->afe.warnings[warning];
}

static void half_cycle(void)
{
    if (half_us > 0) {
        packsim_delay_us(half_us);
    }
}

/* Data changes half a cycle before the edge at which it is sampled, as each mode has it. */
static bool spi_bit(bool out)
{
    const bool idle = mode >= 2;
    const bool is_late = mode % 2 != 0;
    if (is_late) {
        packsim_bus_pin_write(PACKSIM_BUS_SCK, !idle);
    }
    packsim_bus_pin_write(PACKSIM_BUS_MOSI, out);
    half_cycle();
    packsim_bus_pin_write(PACKSIM_BUS_SCK, is_late ? idle : !idle);
    const bool in = packsim_bus_pin_read(PACKSIM_BUS_MISO);
    half_cycle();
    packsim_bus_pin_write(PACKSIM_BUS_SCK, idle);
    return in;
}

static void spi_bytes(const uint8_t *tx, uint8_t *rx, size_t len)
{
    for (size_t i = 0; i < len; i++) {
        rx[i] = 0;
        for (int bit = 7; bit >= 0; bit--) {
            rx[i] |= spi_bit((tx[i] >> bit & 1) != 0) << bit;
        }
    }
}

static void spi_frame(const uint8_t *tx, uint8_t *rx, size_t len)
{
    packsim_bus_pin_write(PACKSIM_BUS_SCK, mode >= 2);
    packsim_bus_pin_write(PACKSIM_BUS_CS, false);
    spi_bytes(tx, rx, len);
    packsim_bus_pin_write(PACKSIM_BUS_CS, true);
    packsim_delay_us(500);
}

/* DEVICE_NUMBER is 0x7695. Each reply comes one frame late, and the first wakes the oscillator. */
static bool reads_device_number_by_spi(void)
{
    static const uint8_t frames[][3] = {{0xBE, 0x01, 0x9E}, {0xBE, 0x01, 0x9E}, {0xBF, 0x00, 0x8C},
                                        {0x40, 0xFF, 0xA8}, {0x41, 0xFF, 0xBD}, {0x60, 0xFF, 0x06}};
    uint8_t rx[COUNT_OF(frames)][3];
    for (int i = 0; i < COUNT_OF(frames); i++) {
        spi_frame(frames[i], rx[i], 3);
    }
    return memcmp(rx[4], "\x40\x95\xB9", 3) == 0 && memcmp(rx[5], "\x41\x76\x0B", 3) == 0;
}

static bool has_note(const char *part)
{
    const struct timeline *timeline = bench->bank->timeline;
    for (size_t i = 0; i < timeline->n_notes; i++) {
        if (strstr(timeline->notes[i].first.text, part) != NULL) {
            return true;
        }
    }
    return false;
}

START_TEST(a_bq76952_answers_in_mode_0_alone)
{
    mode = _i;
    start("bq76952");
    ck_assert_int_eq(reads_device_number_by_spi(), mode == 0);
    ck_assert_int_eq(has_note("one clock late"), mode == 1);
    ck_assert_int_eq(has_note("one bit ahead"), mode >= 2);
    if (mode == 0) {
        ck_assert_uint_eq(count_of(AFE_WARN_BAD_CRC) + count_of(AFE_WARN_BAD_LENGTH), 0);
        ck_assert_uint_eq(bus_log.last.sent_len, 3);
        ck_assert_mem_eq(bus_log.sent, "\x60\xFF\x06", 3);
        ck_assert_mem_eq(bus_log.received, "\x41\x76\x0B", 3);
    }
}

START_TEST(a_clock_too_many_or_too_few_is_a_bad_length)
{
    uint8_t rx[3];
    start("bq76952");
    ck_assert(reads_device_number_by_spi());
    packsim_spi_select(true);
    spi_bytes((const uint8_t *)"\x60\xFF\x06", rx, _i == 0 ? 3 : 2);
    for (int i = 0; i < (_i == 0 ? 1 : 7); i++) {
        spi_bit(false);
    }
    packsim_spi_select(false);
    ck_assert_uint_ge(count_of(AFE_WARN_BAD_LENGTH), 1);
}

static const uint8_t adcv[] = {0x03, 0x60, 0xF4, 0x6C};

static int cell_1_by_spi(void)
{
    static const uint8_t rdcva[12] = {0x00, 0x04, 0x07, 0xC2};
    uint8_t rx[sizeof rdcva];
    spi_frame(NULL, NULL, 0);
    spi_frame(adcv, rx, sizeof adcv);
    packsim_delay_ms(7);
    spi_frame(NULL, NULL, 0);
    spi_frame(rdcva, rx, sizeof rdcva);
    return rx[4] | rx[5] << 8;
}

/* It samples at the rising edge, which modes 0 and 3 share. A driver in mode 2 reads a microsecond
 * after the falling edge, and so cannot be told from one in mode 3. */
START_TEST(an_ltc6811_answers_in_modes_0_and_3_and_not_in_mode_1)
{
    static const unsigned modes[] = {0, 3, 1};
    mode = modes[_i];
    start("ltc6811");
    const int counts = cell_1_by_spi();
    ck_assert_int_eq(counts > 31900 && counts < 32100, mode != 1);
    ck_assert_int_eq(has_note("one clock late"), mode == 1);
}

/* At 7 kHz the conversion takes 2335 us, after 3.5 ms for the reference. */
START_TEST(miso_rises_at_the_end_of_a_conversion_without_a_clock)
{
    uint8_t rx[sizeof adcv];
    mode = 3;
    start("ltc6811");
    spi_frame(NULL, NULL, 0);
    packsim_bus_pin_write(PACKSIM_BUS_CS, false);
    spi_bytes(adcv, rx, sizeof adcv);
    const int64_t start_ns = bench->now_ns;
    while (!packsim_bus_pin_read(PACKSIM_BUS_MISO)) {
    }
    ck_assert_double_eq_tol((double)(bench->now_ns - start_ns), 5835e3, 90e3);
}

/* A bit takes four calls: 1 MHz at 250 ns each. */
START_TEST(the_spi_clock_is_measured)
{
    start("ltc6811");
    packsim_bus_pin_set_time(_i == 0 ? 250 : 240);
    cell_1_by_spi();
    ck_assert_uint_eq(count_of(AFE_WARN_CLOCK_TOO_FAST), _i == 0 ? 0 : 2);
}

START_TEST(every_corrupted_frame_has_one_bit_flipped_on_one_line_or_the_other)
{
    static const uint8_t frame[] = {0x60, 0xFF, 0x06};
    uint8_t good[3];
    uint8_t rx[3];
    int n_wrong = 0;
    start("bq76952");
    ck_assert(reads_device_number_by_spi());
    spi_frame(frame, good, 3);
    for (int i = 0; i < 60; i++) {
        bench->afe.corrupt_share = 1;
        spi_frame(frame, rx, 3);
        ck_assert_mem_eq(bus_log.received, rx, 3);
        const bool on_miso = memcmp(rx, good, 3) != 0;
        bench->afe.corrupt_share = 0;
        spi_frame(frame, rx, 3);
        n_wrong += on_miso != (memcmp(rx, good, 3) != 0);
    }
    ck_assert_int_eq(n_wrong, 60);
}

START_TEST(a_dead_chip_leaves_miso_at_one_level)
{
    start("ltc6811");
    plain_mcu_inject("afe_dead", 0, (const double[]){0});
    ck_assert_int_eq(cell_1_by_spi() % 0xFFFF, 0);
}

static void scl(bool high)
{
    packsim_bus_pin_write(PACKSIM_BUS_SCL, high);
    while (high && heeds_stretch && !packsim_bus_pin_read(PACKSIM_BUS_SCL)) {
    }
    half_cycle();
}

static bool i2c_bit(bool out)
{
    packsim_bus_pin_write(PACKSIM_BUS_SDA, out);
    scl(true);
    const bool in = packsim_bus_pin_read(PACKSIM_BUS_SDA);
    scl(false);
    return in;
}

static bool i2c_write(uint8_t byte)
{
    for (int bit = 7; bit >= 0; bit--) {
        i2c_bit((byte >> bit & 1) != 0);
    }
    return !i2c_bit(true);
}

static uint8_t i2c_read(bool acknowledges)
{
    uint8_t byte = 0;
    for (int bit = 0; bit < 8; bit++) {
        byte = byte << 1 | i2c_bit(true);
    }
    i2c_bit(!acknowledges);
    return byte;
}

static bool i2c_start(uint8_t address_byte)
{
    packsim_bus_pin_write(PACKSIM_BUS_SDA, true);
    scl(true);
    packsim_bus_pin_write(PACKSIM_BUS_SDA, false);
    scl(false);
    return i2c_write(address_byte);
}

static void i2c_stop(void)
{
    packsim_bus_pin_write(PACKSIM_BUS_SDA, false);
    scl(true);
    packsim_bus_pin_write(PACKSIM_BUS_SDA, true);
}

static int device_number_by_i2c(void)
{
    const bool asked = i2c_start(0x10) && i2c_write(0x3E) && i2c_write(0x01) && i2c_write(0x00);
    i2c_stop();
    packsim_delay_ms(2);
    const bool answers = asked && i2c_start(0x10) && i2c_write(0x40) && i2c_start(0x11);
    const int low = answers ? i2c_read(true) : 0;
    const int high = answers ? i2c_read(false) : 0;
    i2c_stop();
    return high << 8 | low;
}

START_TEST(a_bq76952_answers_on_i2c_and_the_bus_log_has_the_transaction)
{
    start("bq76952-i2c");
    ck_assert_int_eq(device_number_by_i2c(), 0x7695);
    ck_assert_uint_eq(bus_log.last.i2c_address, 0x08);
    ck_assert(bus_log.last.sent_len == 1 && bus_log.last.received_len == 2 &&
              !bus_log.last.refused);
    ck_assert_mem_eq(bus_log.received, "\x95\x76", 2);
    ck_assert(packsim_bus_pin_read(PACKSIM_BUS_SDA) && packsim_bus_pin_read(PACKSIM_BUS_SCL));
}

START_TEST(nobody_acknowledges_another_address_or_a_cut_bus)
{
    start("bq76952-i2c");
    ck_assert(!i2c_start(0x12));
    ck_assert(!i2c_write(0x10));
    i2c_stop();
    ck_assert(bus_log.last.refused);
    bench->afe.bus_cut = true;
    ck_assert_int_eq(device_number_by_i2c(), 0);
}

START_TEST(a_transaction_may_be_longer_than_its_record)
{
    start("bq76952-i2c");
    ck_assert(i2c_start(0x10) && i2c_write(0x00) && i2c_start(0x11));
    for (int i = 0; i < 300; i++) {
        i2c_read(i < 299);
    }
    i2c_stop();
    ck_assert_uint_eq(bus_log.last.received_len, PACKSIM_I2C_MAX_BYTES);
    ck_assert_int_eq(device_number_by_i2c(), 0x7695);
}

/* The chip takes 10 to 100 kHz. A bit is five calls and two delays. */
START_TEST(the_i2c_clock_is_measured_unless_its_delays_are_unknown)
{
    static const struct {
        uint32_t half_us;
        uint32_t call_ns;
        uint32_t n_fast;
        uint32_t n_slow;
    } rates[] = {{3, 0, 0, 0}, {2, 0, 1, 0}, {48, 0, 0, 1}, {0, 0, 0, 0}, {0, 1000, 1, 0}};
    half_us = rates[_i].half_us;
    start("sh367309");
    if (rates[_i].call_ns > 0) {
        packsim_bus_pin_set_time(rates[_i].call_ns);
    }
    ck_assert(i2c_start(0x34));
    i2c_stop();
    ck_assert_uint_eq(count_of(AFE_WARN_CLOCK_TOO_FAST), rates[_i].n_fast);
    ck_assert_uint_eq(count_of(AFE_WARN_CLOCK_TOO_SLOW), rates[_i].n_slow);
}

START_TEST(data_that_is_faster_than_its_address_is_too_fast)
{
    half_us = 3;
    start("sh367309");
    ck_assert(i2c_start(0x34));
    half_us = 2;
    i2c_write(0x40);
    i2c_stop();
    ck_assert_uint_eq(count_of(AFE_WARN_CLOCK_TOO_FAST), 1);
}

START_TEST(a_driver_that_ignores_a_stretched_clock_loses_its_byte)
{
    half_us = 5;
    heeds_stretch = _i == 0;
    start("sh367309");
    const int64_t until_ns = bench->afe.chip->stretch_until_ns = bench->now_ns + NS_PER_MS;
    ck_assert(i2c_start(0x34));
    ck_assert_int_eq(i2c_write(0x40), heeds_stretch);
    ck_assert_int_eq(bench->now_ns > until_ns, heeds_stretch);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_bq76952_answers_in_mode_0_alone, 0, 4);
    tcase_add_loop_test(tests, a_clock_too_many_or_too_few_is_a_bad_length, 0, 2);
    tcase_add_loop_test(tests, an_ltc6811_answers_in_modes_0_and_3_and_not_in_mode_1, 0, 3);
    tcase_add_test(tests, miso_rises_at_the_end_of_a_conversion_without_a_clock);
    tcase_add_loop_test(tests, the_spi_clock_is_measured, 0, 2);
    tcase_add_test(tests, every_corrupted_frame_has_one_bit_flipped_on_one_line_or_the_other);
    tcase_add_test(tests, a_dead_chip_leaves_miso_at_one_level);
    tcase_add_test(tests, a_bq76952_answers_on_i2c_and_the_bus_log_has_the_transaction);
    tcase_add_test(tests, nobody_acknowledges_another_address_or_a_cut_bus);
    tcase_add_test(tests, a_transaction_may_be_longer_than_its_record);
    tcase_add_loop_test(tests, the_i2c_clock_is_measured_unless_its_delays_are_unknown, 0, 5);
    tcase_add_test(tests, data_that_is_faster_than_its_address_is_too_fast);
    tcase_add_loop_test(tests, a_driver_that_ignores_a_stretched_clock_loses_its_byte, 0, 2);
}
