/* Each kind of AFE on the bench: its wiring, its bus, and the parts that stand in for what it
 * lacks. */
#include <stdlib.h>

#include "models/afe/sh367309/sh367309.h"
#include "tests/sim/host/plain_mcu.h"

#define SH_BOARD   "{\"afe\": \"sh367309\", \"cells\": 5}"
#define SH_ADDRESS 0x1A
#define WARM_UP_MS 300

static const double no_amounts[2];
static const uint8_t read_conf[] = {0x40, 0x01};

static struct bench *start_sh367309(void)
{
    struct bench *bench = plain_mcu_start_with(1, SH_BOARD);
    packsim_delay_ms(WARM_UP_MS);
    return bench;
}

static bool sh_write(uint8_t address, uint8_t value, uint8_t crc)
{
    const bool acknowledged =
        packsim_i2c_transfer(SH_ADDRESS, (uint8_t[]){address, value, crc}, 3, NULL, 0);
    packsim_delay_ms(40);
    return acknowledged;
}

static const char *last_event(const struct bench *bench)
{
    return timeline_event(bench->timeline, timeline_count(bench->timeline) - 1)->text;
}

static struct {
    int count;
    struct afe_transaction last;
    uint8_t first_received;
} heard;

static void hear(void *context, int64_t now_ns, const struct afe_transaction *transaction)
{
    ck_assert_int_eq(now_ns, ((struct bench *)context)->now_ns);
    heard.count++;
    heard.last = *transaction;
    heard.first_received = transaction->received_len > 0 ? transaction->received[0] : 0;
}

START_TEST(an_i2c_read_takes_nine_clocks_a_byte_and_reaches_the_listener)
{
    struct bench *bench = start_sh367309();
    bench->afe.listener = (struct afe_listener){.hear = hear, .context = bench};
    uint8_t rx[2];
    const int64_t start_ns = bench->now_ns;
    ck_assert(packsim_i2c_transfer(SH_ADDRESS, read_conf, 2, rx, 2));
    ck_assert_mem_eq(rx, "\x70\xC6", 2);
    ck_assert_int_eq(bench->now_ns - start_ns, (1 + 6 * 90) * NS_PER_US);
    ck_assert(heard.last.sent_len == 2 && heard.last.received_len == 2 && !heard.last.refused);
    ck_assert_uint_eq(heard.first_received, 0x70);

    ck_assert(!packsim_i2c_transfer(SH_ADDRESS + 1, read_conf, 2, rx, 2));
    ck_assert(heard.last.refused && heard.last.sent_len == 0);
    packsim_spi_transfer(read_conf, rx, 2);
    ck_assert(heard.count == 3 && heard.last.i2c_address == 0 && heard.first_received == 0xFF);
}

START_TEST(a_sleeping_chip_stretches_the_clock)
{
    struct bench *bench = start_sh367309();
    uint8_t rx[2];
    ck_assert(sh_write(0x40, 0x72, 0x48));
    const int64_t start_ns = bench->now_ns;
    ck_assert(packsim_i2c_transfer(SH_ADDRESS, read_conf, 2, rx, 2));
    ck_assert_int_eq(bench->now_ns - start_ns, (1 + 6 * 90 + 1000) * NS_PER_US);
}

START_TEST(broken_rules_are_counted_and_the_first_is_in_the_timeline)
{
    struct bench *bench = start_sh367309();
    packsim_i2c_set_clock(400000);
    ck_assert(sh_write(0x40, 0x78, 0x7E) && sh_write(0x40, 0x78, 0x7E));
    ck_assert_uint_eq(bench->afe.warnings[AFE_WARN_CLOCK_TOO_FAST], 2);
    assert_contains(last_event(bench), "AFE warning clock_too_fast");

    bench = plain_mcu_start(1);
    packsim_spi_set_clock(4000000);
    packsim_spi_transfer((uint8_t[3]){0}, NULL, 3);
    packsim_delay_ms(10);
    ck_assert_uint_eq(bench->afe.warnings[AFE_WARN_CLOCK_TOO_FAST], 1);
}

START_TEST(noise_is_not_laid_at_the_drivers_door)
{
    struct bench *bench = start_sh367309();
    plain_mcu_inject("bus_noise", 0, (double[]){1});
    ck_assert(!sh_write(0x40, 0x78, 0x7E));
    ck_assert_uint_eq(bench->afe.chip->warnings[AFE_WARN_BAD_CRC], 1);
    ck_assert_uint_eq(bench->afe.warnings[AFE_WARN_BAD_CRC], 0);
    plain_mcu_inject("bus_noise", 0, NULL);
    ck_assert(!sh_write(0x40, 0x78, 0x7F));
    ck_assert_uint_eq(bench->afe.warnings[AFE_WARN_BAD_CRC], 1);
}

START_TEST(the_program_pin_unlocks_the_eeprom)
{
    struct bench *bench = start_sh367309();
    ck_assert(sh_write(0x0E, 0x85, 0x0E));
    ck_assert_uint_eq(sh367309_eeprom(bench->afe.chip)->writes[0x0E], 0);
    packsim_pin_write(PACKSIM_PIN_AFE_PROGRAM, true);
    packsim_delay_ms(10);
    ck_assert(sh_write(0x0E, 0x85, 0x0E));
    ck_assert_uint_eq(sh367309_eeprom(bench->afe.chip)->writes[0x0E], 1);
}

/* The cell, from 0, and its chip: 25 cells on LTC6811 are 9 + 8 + 8. */
static const int breaks[][2] = {{0, 1}, {8, 1}, {9, 2}, {16, 2}, {17, 3}, {24, 3}};

START_TEST(a_chain_breaks_before_the_chip_of_the_cell)
{
    struct bench *bench = plain_mcu_start_with(1, "{\"afe\": \"ltc6811\", \"cells\": 25}");
    plain_mcu_inject("chain_break", breaks[_i][0], no_amounts);
    ck_assert_uint_eq(bench->afe.in.chain_break, breaks[_i][1]);
    plain_mcu_inject("chain_break", breaks[_i][0], NULL);
    ck_assert_uint_eq(bench->afe.in.chain_break, 0);
}

START_TEST(a_lone_chip_is_cut_off_by_a_break)
{
    start_sh367309();
    plain_mcu_inject("chain_break", 4, no_amounts);
    ck_assert(!sh_write(0x40, 0x78, 0x7E));
}

static struct bench *start_armed(void)
{
    struct bench *bench = plain_mcu_start_with(1, "{\"afe\": \"ltc6811\"}");
    packsim_pin_write(PACKSIM_PIN_CHARGE, true);
    packsim_pin_write(PACKSIM_PIN_DISCHARGE, true);
    packsim_comparator_set(320000, 300);
    packsim_delay_ms(1);
    return bench;
}

/* Returns the microseconds from now to the cut, without adding steps to the circuit's own. */
static double await_cut_us(struct bench *bench)
{
    const int64_t start_ns = bench->now_ns;
    while (bench->pack.in.discharge_gate && bench->now_ns < start_ns + NS_PER_S) {
        cpu_await_event(&running_mcu->cpu);
    }
    return (double)(bench->now_ns - start_ns) / NS_PER_US;
}

START_TEST(the_comparator_cuts_its_delay_after_a_step_and_holds)
{
    struct bench *bench = start_armed();
    plain_mcu_inject("current_offset", 0, (double[]){-321});
    ck_assert_double_eq(await_cut_us(bench), 300);
    plain_mcu_inject("current_offset", 0, NULL);
    packsim_delay_ms(100);
    ck_assert(packsim_pin_read(PACKSIM_PIN_SHORT) && !bench->pack.in.discharge_gate);
    packsim_comparator_set(320000, 300);
    ck_assert(!packsim_pin_read(PACKSIM_PIN_SHORT) && bench->pack.in.discharge_gate);

    for (int glitch = 0; glitch < 3; glitch++) {
        plain_mcu_inject("current_offset", 0, (double[]){-321});
        packsim_delay_us(299);
        plain_mcu_inject("current_offset", 0, (double[]){-319});
    }
    ck_assert_double_ge(await_cut_us(bench), 1e6);
}

static struct {
    int64_t below_ns, above_ns;
    double below_a, above_a;
} crossing;

static bool watch_crossing(void *context, const struct bank *bank)
{
    const struct bench *bench = bank->benches[0];
    (void)context;
    if (crossing.above_ns == 0) {
        const bool above = bench->pack.current_a < -320;
        *(above ? &crossing.above_ns : &crossing.below_ns) = bench->now_ns;
        *(above ? &crossing.above_a : &crossing.below_a) = -bench->pack.current_a;
    }
    return false;
}

/* 12.8 V into 20 mOhm and 10 uH pass half of their 640 A after 500 us * ln 2. */
START_TEST(the_comparators_delay_counts_from_the_crossing_of_a_real_short)
{
    struct bench *bench = start_armed();
    bench->bank->observer.observe = watch_crossing;
    plain_mcu_inject("short", 0, (double[]){0.01});
    const double cut_us = await_cut_us(bench);
    const double before_us = (double)(crossing.above_ns - crossing.below_ns) / NS_PER_US *
                             (crossing.above_a - 320) / (crossing.above_a - crossing.below_a);
    ck_assert_double_eq_tol((double)(bench->now_ns - crossing.above_ns) / NS_PER_US + before_us,
                            300, 0.01);
    ck_assert_double_eq_tol(cut_us, 346.6 + 300, 0.02 * 346.6);
}

START_TEST(the_shunt_and_the_terminal_read_within_the_boards_accuracy)
{
    struct bench *bench = start_armed();
    bench->pack.in.load_kind = LOAD_CURRENT;
    bench->pack.in.load_value = 100;
    plain_mcu_apply(bench);
    packsim_delay_ms(20);
    ck_assert_int_le(abs(packsim_shunt_read_uv() + 100000), 2000);
    ck_assert_int_eq(packsim_terminal_read_mv(), 11800);
    plain_mcu_inject("current_offset", 0, (double[]){1000});
    ck_assert_int_eq(packsim_shunt_read_uv(), PACKSIM_SHUNT_RANGE_UV);
}

/* A change to the plain board, and lines of its factory page. */
static const char *const exchanges[][3] = {
    {"{\"afe\": \"bq76952-i2c\"}", "ntc.1=afe.ts1\n", "ntc.2=adc.2\n"},
    {"{\"afe\": \"ltc6811\"}", "ntc.1=afe.gpio1\n", "ntc.2=afe.gpio2\n"},
    {"{\"afe\": \"ltc6811\", \"wiring.ntc.2\": \"afe.gpio1\"}", "ntc.1=afe.gpio2\n",
     "ambient=adc.0\n"},
    {SH_BOARD, "ntc.1=adc.1\n", "fet.charge=mcu\n"},
};

START_TEST(another_chip_brings_its_own_wiring)
{
    plain_mcu_start_with(1, exchanges[_i][0]);
    assert_contains(packsim_factory_page(), exchanges[_i][1]);
    assert_contains(packsim_factory_page(), exchanges[_i][2]);
}

START_TEST(turns_count_as_balancing_and_pulses_do_not)
{
    /* Milliseconds, the switch from then on, and whether the cell then counts as balanced. */
    static const int steps[][3] = {
        {1000, 1, 0}, {1020, 0, 0}, {2000, 1, 0}, {2050, 1, 1}, {2400, 0, 1}, {3000, 1, 1},
        {3400, 0, 1}, {4001, 0, 0}, {5000, 1, 0}, {5100, 1, 1}, {5200, 0, 0},
    };
    struct bleed_turns turns = {0};
    for (int i = 0; i < COUNT_OF(steps); i++) {
        bleed_turns_follow(&turns, steps[i][1], steps[i][0] * NS_PER_MS);
        ck_assert_msg(turns.balanced == (uint32_t)steps[i][2], "at %d ms", steps[i][0]);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_i2c_read_takes_nine_clocks_a_byte_and_reaches_the_listener);
    tcase_add_test(tests, a_sleeping_chip_stretches_the_clock);
    tcase_add_test(tests, broken_rules_are_counted_and_the_first_is_in_the_timeline);
    tcase_add_test(tests, noise_is_not_laid_at_the_drivers_door);
    tcase_add_test(tests, the_program_pin_unlocks_the_eeprom);
    tcase_add_loop_test(tests, a_chain_breaks_before_the_chip_of_the_cell, 0, COUNT_OF(breaks));
    tcase_add_test(tests, a_lone_chip_is_cut_off_by_a_break);
    tcase_add_test(tests, the_comparator_cuts_its_delay_after_a_step_and_holds);
    tcase_add_test(tests, the_comparators_delay_counts_from_the_crossing_of_a_real_short);
    tcase_add_test(tests, the_shunt_and_the_terminal_read_within_the_boards_accuracy);
    tcase_add_loop_test(tests, another_chip_brings_its_own_wiring, 0, COUNT_OF(exchanges));
    tcase_add_test(tests, turns_count_as_balancing_and_pulses_do_not);
}
