/* The LTC681x driver against a chain that is broken, deaf to a command, or fails a self-test. */
#include <string.h>

#include "firmware/core/bits.h"
#include "models/afe/ltc681x/ltc681x.h"
#include "tests/firmware/frontend/socket.h"

#define ADCV   "\x03\x60\xF4\x6C"
#define CVST_1 "\x03\x27\xB4\x1C"
#define CVST_2 "\x03\x47\xE5\xCA"
#define ADAX   "\x05\x60\xD3\xA0"
#define ADSTAT "\x05\x68\x3B\xAE"

/* The emulator's self-tests always pass, so it is given another command in their place. */
static const struct {
    const char *sent;
    const char *heard;
    const char *logged;
} swaps[] = {
    {CVST_1, CVST_2, "check: cell filter"},
    {CVST_2, ADCV, "check: cell filter"},
    {"\x05\x27", ADAX, "check: GPIO filter"},
    {"\x05\x2F", ADSTAT, "check: status filter"},
    {"\x07\x15", ADSTAT, "check: multiplexer"},
    {"\x05\x66", "\x05\x27\x93\xD0", "check: reference"},
    {"\x03\x68", ADAX, "check: pull-up"},
};
static const char *sent;
static const char *heard;

static void swap(uint8_t *mosi, size_t len)
{
    if (len >= 4 && memcmp(mosi, sent, 2) == 0) {
        memcpy(mosi, heard, 4);
    }
}

static void swap_commands(const char *from, const char *to)
{
    sent = from;
    heard = to;
    socket.tamper = swap;
}

START_TEST(a_failed_check_stops_the_chain_and_keeps_it_from_starting)
{
    socket_fit("ltc6811", 30);
    ck_assert(socket_start());
    swap_commands(swaps[_i].sent, swaps[_i].heard);
    ck_assert_int_eq(socket_run_ms(1800), READ_UNCONFIGURED);
    assert_contains(socket.log, swaps[_i].logged);
    ck_assert(!socket_start());
    socket.tamper = NULL;
    ck_assert(socket_start());
}

START_TEST(old_results_do_not_pass_for_a_conversion_that_was_missed)
{
    socket_fit("ltc6813", 36);
    ck_assert(socket_start() && socket_run_ms(500) == READ_OK);
    swap_commands(ADCV, _i == 0 ? ADAX : "\x03\x60\x00\x00");
    ck_assert_int_eq(socket_run_ms(200), READ_FAILED);
    ck_assert_int_eq(socket.cell_mv[35], 3035);
}

START_TEST(a_break_is_found_at_once_and_placed)
{
    socket_fit("ltc6811", 192);
    ck_assert(socket_start());
    socket.in.chain_break = _i;
    ck_assert_int_ne(socket_run_ms(200), READ_OK);
    assert_contains(socket.log, test_format("no answer from AFE chip %d\n", _i));
    socket_idle_ms(3000);
    ck_assert(!socket_start());
    socket.in.chain_break = 0;
    ck_assert(socket_start() && socket_run_ms(200) == READ_OK);
}

/* With large filters a loose tap moves only a little, and its cells still read like real ones. */
START_TEST(the_open_wire_commands_find_what_the_range_check_cannot)
{
    socket_fit("ltc6811", 24);
    socket_set_option("filter", 100);
    ck_assert(socket_start());
    set_bit_in(socket.in.open_wires, 16, true);
    ck_assert_int_eq(socket_run_ms(3000), READ_OK);
    ck_assert_int_eq(socket.cell_mv[16], 0);
    ck_assert(socket.cell_mv[17] > 1000 && socket.cell_mv[17] < 4500);
}

START_TEST(a_step_of_the_cells_between_the_two_pulls_is_no_open_wire)
{
    socket_fit("ltc6811", 12);
    ck_assert(socket_start());
    for (int phase = 0; phase < 16; phase++) {
        socket.in.cell_uv[5] = phase % 2 == 0 ? 2500000 : 3500000;
        for (int pass = 0; pass < 21; pass++) {
            ck_assert_int_eq(socket_run_ms(100), READ_OK);
            ck_assert_int_eq(socket.cell_mv[4], 3004);
        }
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_failed_check_stops_the_chain_and_keeps_it_from_starting, 0,
                        COUNT_OF(swaps));
    tcase_add_loop_test(tests, old_results_do_not_pass_for_a_conversion_that_was_missed, 0, 2);
    tcase_add_loop_test(tests, a_break_is_found_at_once_and_placed, 1, 17);
    tcase_add_test(tests, the_open_wire_commands_find_what_the_range_check_cannot);
    tcase_add_test(tests, a_step_of_the_cells_between_the_two_pulls_is_no_open_wire);
}
