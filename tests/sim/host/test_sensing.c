/* What firmware reads through the AFE and the ADC, with sensor errors and under faults. */
#include "sim/bench/faults.h"
#include "tests/sim/host/plain_mcu.h"

#define CELL_1       0x14
#define CURRENT      0x3A
#define ALARM_ENABLE 0x66
#define WRITE        0x80
#define LOAD_A       10
/* The chip's default gain is 7.4768, where 7.5684 would give milliamperes on this 1 mOhm shunt. */
#define LOAD_COUNTS (-1000 * LOAD_A * 7.4768 / 7.5684)

static struct bench *start(uint64_t seed)
{
    struct bench *bench = plain_mcu_start(seed);
    packsim_spi_set_clock(1000000);
    packsim_pin_write(PACKSIM_PIN_CHARGE, true);
    packsim_pin_write(PACKSIM_PIN_DISCHARGE, true);
    bench->pack.in.load_kind = LOAD_CURRENT;
    bench->pack.in.load_value = LOAD_A;
    plain_mcu_apply(bench);
    packsim_delay_ms(1000);
    return bench;
}

static uint8_t crc_of(uint8_t first, uint8_t second)
{
    unsigned crc = (unsigned)first << 8 | second;
    for (int bit = 0; bit < 16; bit++) {
        crc = crc << 1 ^ ((crc & 0x8000) != 0 ? 0x0700 : 0);
    }
    return (uint8_t)(crc >> 8);
}

/* Returns the reply to the frame before, as 0xAADDCC. */
static uint32_t exchange(uint8_t address, uint8_t data)
{
    uint8_t frame[] = {address, data, crc_of(address, data)};
    packsim_spi_transfer(frame, frame, sizeof frame);
    packsim_delay_us(100);
    return (uint32_t)frame[0] << 16 | (uint32_t)frame[1] << 8 | frame[2];
}

static uint8_t transact(uint8_t address, uint8_t data)
{
    uint32_t reply = exchange(address, data);
    for (int tries = 0; tries == 0 || reply >> 16 != address; tries++) {
        ck_assert_int_lt(tries, 100);
        reply = exchange(address, data);
    }
    return (uint8_t)(reply >> 8);
}

static int read_word(uint8_t address)
{
    int word = 0;
    /* The two bytes may come from different conversions. */
    for (int high = -1; high != word >> 8;) {
        high = transact(address + 1, 0);
        word = transact(address, 0);
        word |= transact(address + 1, 0) << 8;
    }
    return (int16_t)word;
}

static double adc_celsius(uint32_t channel)
{
    const double counts = packsim_adc_read(channel);
    return 1 / (log(counts / (4095 - counts)) / 3435 + 1 / 298.15) - 273.15;
}

START_TEST(sensor_errors_fill_part_of_the_stated_accuracy)
{
    double worst[3] = {0};
    for (uint64_t seed = 1; seed <= 40; seed++) {
        struct bench *bench = start(seed);
        bench->pack.ambient_c = 60;
        worst[0] = fmax(worst[0], fabs(read_word(CELL_1) - 3190.0) / 10);
        worst[1] = fmax(worst[1], fabs(read_word(CURRENT) / LOAD_COUNTS - 1) / 0.02);
        worst[2] = fmax(worst[2], fabs(adc_celsius(0) - 60) / 2);
    }
    for (int i = 0; i < COUNT_OF(worst); i++) {
        ck_assert_msg(worst[i] > 0.15 && worst[i] < 0.6, "sensor %d: %g", i, worst[i]);
    }
}

START_TEST(the_current_sensor_can_be_offset_or_off_in_gain)
{
    start(1);
    const double healthy = read_word(CURRENT);
    plain_mcu_inject("current_offset", 0, (double[]){4});
    packsim_delay_ms(20);
    ck_assert_double_eq_tol(read_word(CURRENT), 0.6 * healthy, 5);
    plain_mcu_inject("current_offset", 0, NULL);
    plain_mcu_inject("current_gain", 0, (double[]){0.5});
    packsim_delay_ms(20);
    ck_assert_double_eq_tol(read_word(CURRENT), 1.5 * healthy, 5);
}

START_TEST(a_failed_thermistor_reads_at_a_rail)
{
    const struct bench *bench = start(1);
    ck_assert_uint_eq(packsim_adc_read(7), 4095);
    plain_mcu_inject("ntc_open", INDEX_ALL, (double[]){0});
    plain_mcu_inject("ntc_short", BOARD_MAX_CELL_NTCS /* ambient */, (double[]){0});
    ck_assert_uint_ge(packsim_adc_read(2), 4094);
    ck_assert_uint_le(packsim_adc_read(0), 1);
    ck_assert_uint_eq(bench->afe.in.thermistor_deciohm[bench->board->sensors.items[0].channel],
                      AFE_OPEN_CIRCUIT);
    plain_mcu_inject("ntc_open", INDEX_ALL, NULL);
    ck_assert_double_eq_tol(adc_celsius(2), 25, 1);
    ck_assert_uint_le(packsim_adc_read(0), 1);
}

START_TEST(an_open_wire_reaches_the_chip_and_leaves_the_cell_alone)
{
    const struct bench *bench = start(1);
    plain_mcu_inject("open_wire", 2, (double[]){0});
    ck_assert_uint_eq(bench->afe.in.open_wires[0], 4);
    ck_assert_double_eq_tol(bench->pack.cell_v[2], 3.19, 1e-6);
    plain_mcu_inject("open_wire", INDEX_ALL, NULL);
    ck_assert_uint_eq(bench->afe.in.open_wires[0], 0);
}

/* Of 2000 frames 10 % are hit, and a few hits show in the same reply: about 195 +- 13. */
START_TEST(bus_noise_spoils_its_share_of_the_frames)
{
    start(1);
    transact(ALARM_ENABLE, 0);
    const uint32_t clean = exchange(ALARM_ENABLE, 0);
    int n_spoilt = 0;
    plain_mcu_inject("bus_noise", 0, (double[]){0.1});
    for (int i = 0; i < 2000; i++) {
        n_spoilt += exchange(ALARM_ENABLE, 0) != clean;
    }
    ck_assert_double_eq_tol(n_spoilt, 195, 50);
}

START_TEST(a_dead_afe_reads_all_ones_or_all_zeros_until_it_is_mended)
{
    start(1);
    plain_mcu_inject("afe_dead", _i, (double[]){0});
    exchange(CELL_1, 0);
    ck_assert_uint_eq(exchange(CELL_1, 0), _i == 0 ? 0xFFFFFF : 0);
    plain_mcu_inject("afe_dead", INDEX_ALL, NULL);
    packsim_delay_ms(1000);
    ck_assert_double_eq_tol(read_word(CELL_1), 3190, 10);
}

START_TEST(an_afe_reset_restores_its_defaults_and_spares_the_mcu)
{
    start(1);
    transact(WRITE | ALARM_ENABLE, 0x02);
    ck_assert_uint_eq(transact(ALARM_ENABLE, 0), 0x02);
    plain_mcu_inject("afe_reset", 0, (double[]){0});
    packsim_delay_ms(1000);
    ck_assert_uint_eq(transact(ALARM_ENABLE, 0), 0);
    ck_assert(packsim_pin_read(PACKSIM_PIN_CHARGE));
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, sensor_errors_fill_part_of_the_stated_accuracy);
    tcase_add_test(tests, the_current_sensor_can_be_offset_or_off_in_gain);
    tcase_add_test(tests, a_failed_thermistor_reads_at_a_rail);
    tcase_add_test(tests, an_open_wire_reaches_the_chip_and_leaves_the_cell_alone);
    tcase_add_test(tests, bus_noise_spoils_its_share_of_the_frames);
    tcase_add_loop_test(tests, a_dead_afe_reads_all_ones_or_all_zeros_until_it_is_mended, 0, 2);
    tcase_add_test(tests, an_afe_reset_restores_its_defaults_and_spares_the_mcu);
}
