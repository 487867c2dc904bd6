/* What every driver must do, on packs that fill their chips evenly and unevenly. */
#include <stdio.h>
#include <stdlib.h>

#include "firmware/core/bits.h"
#include "firmware/frontend/bq76952/bus.h"
#include "models/afe/ltc681x/ltc681x.h"
#include "tests/firmware/frontend/socket.h"

static const struct {
    const char *chip;
    int n_cells;
    int n_ntcs; /* on the chip's first inputs */
} packs[] = {
    {"bq76952", 16, 4}, {"bq76952-i2c", 16, 4}, {"bq76952-i2c-crc", 7, 4}, {"sh367309", 16, 3},
    {"sh367309", 5, 3}, {"ltc6811", 4, 5},      {"ltc6811", 25, 9},        {"ltc6811", 192, 9},
    {"ltc6813", 18, 9}, {"ltc6813", 192, 9},
};

static void start(int index)
{
    socket_fit(packs[index].chip, packs[index].n_cells);
    if (socket.chip->cells_per_chip > 0) {
        /* The slow or short end of every range in the data sheet. */
        socket_set_option("first_port", LTC681X_ISOSPI);
        socket_set_option("idle_time", 4300000);
        socket_set_option("ready_time", 10000);
        socket_set_option("watchdog_time", 1800000000);
        socket_set_option("wake_time", 400000);
        socket_set_option("reference_time", 4400000);
    }
    socket.settings.ntc.count = lesser(packs[index].n_ntcs, MAX_CELL_NTCS);
    for (int ntc = 0; ntc < packs[index].n_ntcs; ntc++) {
        (void)snprintf(socket.settings.ntc.wiring[ntc], WORD_SIZE, "afe.%s",
                       socket.chip->thermistor_names[ntc]);
        socket.in.thermistor_deciohm[ntc] = 40000 * (ntc + 1);
    }
    ck_assert_msg(socket_start(), "%s", socket.log);
}

static void assert_cells_read_true(void)
{
    for (int cell = 0; cell < socket.settings.n_cells; cell++) {
        ck_assert_int_eq(socket.cell_mv[cell], socket.in.cell_uv[cell] / 1000);
    }
}

START_TEST(each_reading_is_that_of_its_own_input)
{
    start(_i);
    socket.in.shunt_nv = -12000000;
    ck_assert_int_eq(socket_run_ms(6000), READ_OK);
    assert_cells_read_true();
    for (int ntc = 0; ntc < packs[_i].n_ntcs; ntc++) {
        ck_assert_int_le(abs((int)socket.ntc_ohm[ntc] - 4000 * (ntc + 1)), 20);
    }
    ck_assert_int_le(abs(socket.current_ma + 12000), 20);
    /* However long a chain is, the current is still read every 10 ms. */
    ck_assert(socket.chip->cells_per_chip == 0 || socket.longest_tick_ns < 5000000);
    assert_no_warnings();
}

static uint32_t bled[AFE_CELL_WORDS];

/* Notes which switches are closed at more than a quarter of the samples. */
static void watch_bleed(void)
{
    int n_closed[AFE_MAX_CELLS] = {0};
    for (int sample = 0; sample < 20; sample++) {
        ck_assert_int_eq(socket_run_ms(100), READ_OK);
        for (size_t cell = 0; cell < AFE_MAX_CELLS; cell++) {
            n_closed[cell] += bit_in(socket.afe->out.bleed, cell);
            set_bit_in(bled, cell, n_closed[cell] > 5);
        }
    }
}

START_TEST(the_cells_asked_for_are_bled_until_sleep)
{
    start(_i);
    uint32_t cells[CELL_WORDS] = {1};
    for (int cell = socket.settings.n_cells - 1; cell > 0; cell -= 5) {
        set_bit_in(cells, cell, true);
    }
    ck_assert(socket.driver->balance(&socket.memory, cells));
    ck_assert_int_eq(socket_run_ms(1000), READ_OK);
    watch_bleed();
    ck_assert_mem_eq(bled, cells, sizeof cells);

    socket.driver->sleep(&socket.memory);
    socket_idle_ms(3000);
    ck_assert_mem_eq(socket.afe->out.bleed, (uint32_t[AFE_CELL_WORDS]){0}, sizeof bled);
    ck_assert_int_gt(socket.afe->due_ns - socket.now_ns, 1000000000);
    socket.in.cell_uv[0] = 3400000;
    ck_assert(socket_start() && socket_run_ms(1000) == READ_OK);
    assert_cells_read_true();
    assert_no_warnings();
}

static bool a_cell_reads_unreal(void)
{
    bool unreal = false;
    for (int cell = 0; cell < socket.settings.n_cells; cell++) {
        unreal = unreal || socket.cell_mv[cell] < 1000 || socket.cell_mv[cell] > 4500;
    }
    return unreal;
}

START_TEST(any_open_wire_shows_a_second_before_its_time_is_up)
{
    const int n_cells = packs[_i].n_cells;
    for (int wire = n_cells - 1; wire >= 0; wire -= n_cells > 25 ? 35 : 1) {
        start(_i);
        ck_assert_int_eq(socket_run_ms(1000 + 300 * (wire % 16)), READ_OK);
        ck_assert(!a_cell_reads_unreal());
        set_bit_in(socket.in.open_wires, wire, true);
        ck_assert_int_eq(socket_run_ms(7000), READ_OK);
        ck_assert_msg(a_cell_reads_unreal(), "wire %d", wire + 1);
        set_bit_in(socket.in.open_wires, wire, false);
        ck_assert_int_eq(socket_run_ms(2000), READ_OK);
        assert_cells_read_true();
    }
}

START_TEST(only_a_change_that_the_chip_must_know_asks_for_a_new_setup)
{
    start(_i);
    socket.settings.protection[RULE_CELL_OVERVOLTAGE].trip = 3600;
    ck_assert(socket.driver->plan(&socket.memory, &socket.settings));
    ck_assert(socket.driver->is_configured(&socket.memory, &socket.settings));
    ck_assert_int_eq(socket_run_ms(500), READ_OK);
    socket.settings.protection[RULE_SHORT_CIRCUIT].delay_us = 100;
    ck_assert(socket.driver->plan(&socket.memory, &socket.settings));
    ck_assert(!socket.driver->is_configured(&socket.memory, &socket.settings));
}

/* Power Config, bit 10. Without it the pins that REG1 drives, MISO among them, would go dead. */
START_TEST(a_bq76952_keeps_its_regulators_on_in_deepsleep)
{
    const uint8_t high_byte = 0x41;
    uint8_t value = 0;
    start(0);
    ck_assert(bqd_fetch(&socket.memory.bq76952.bus, 0x9234, &high_byte, &value, 1));
    ck_assert_uint_eq(value & 0x04, 0x04);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_bq76952_keeps_its_regulators_on_in_deepsleep);
    tcase_add_loop_test(tests, each_reading_is_that_of_its_own_input, 0, COUNT_OF(packs));
    tcase_add_loop_test(tests, the_cells_asked_for_are_bled_until_sleep, 0, COUNT_OF(packs));
    tcase_add_loop_test(tests, any_open_wire_shows_a_second_before_its_time_is_up, 0,
                        COUNT_OF(packs));
    tcase_add_loop_test(tests, only_a_change_that_the_chip_must_know_asks_for_a_new_setup, 0,
                        COUNT_OF(packs));
}
