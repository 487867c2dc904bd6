/* The inverter's side of packsim serve, with python-can and mbpoll as peers that share nothing with
 * it. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "tests/e2e/served.h"

#define PLAIN  "tests/fixtures/plain-board.json"
#define TALKER FIRMWARE("talker")
#define LINKS  " --slcan-pty $TMP/slcan --inverter-pty $TMP/rs485 "
#define PEER   "/usr/bin/python3 tests/e2e/slcan_peer.py $TMP/slcan "
#define SERVE  "$BUILD/packsim serve --board " PLAIN TALKER
#define STATE  "{'force':'cell.*.voltage','to':'3.3 V'},{'load':{'current':'40 A'}},"

static void assert_no_links(void)
{
    assert_status(test_shell("test -L $TMP/slcan || test -L $TMP/rs485"), 1);
}

START_TEST(python_can_hears_the_board_and_reaches_it)
{
    served_start_on(PLAIN, "", TALKER LINKS "--speed 20");
    const struct test_output run =
        test_shell(PEER "500000 306 200#R 0A0# 00000123#0102030405060708 305#FF && " PEER
                        "500000 18FF0001 && " PEER "500000 351");
    assert_status(run, 0);
    assert_contains(run.out, "0A1#\n");
    assert_contains(run.out, "00000124#0102030405060708\n");
    assert_contains(run.out, "306#FF\n");
    assert_contains(run.out, "351#4002B80BDA16D001\n");
    ck_assert_msg(strstr(run.out, "305#") == NULL && strstr(run.out, "201#") == NULL, "%s",
                  run.out);
    ck_assert_int_eq(served_stop(SIGINT), 0);
    assert_no_links();
}

/* The little-endian word at this byte of the first frame with that id. */
static int word_of(const char *frames, const char *id, size_t byte)
{
    char digits[5] = "";
    assert_contains(frames, id);
    memcpy(digits, strstr(frames, id) + strlen(id) + 2 * byte, 4);
    const long swapped = strtol(digits, NULL, 16);
    return (int16_t)(swapped >> 8 | swapped << 8);
}

START_TEST(python_can_reads_the_reference_firmware_as_a_pylon)
{
    served_start_on("seplos-v3", STATE, LINKS "--speed 20");
    const struct test_output run = test_shell(PEER "500000 351 && " PEER "500000 356");
    assert_status(run, 0);
    ck_assert_int_eq(word_of(run.out, "351#", 0), 576);
    ck_assert_double_eq_tol(word_of(run.out, "356#", 0), 5280, 16);
    ck_assert_double_eq_tol(word_of(run.out, "356#", 2), -400, 8);
    ck_assert_int_eq(served_stop(SIGTERM), 0);
    assert_no_links();
}

static long read_register(int number)
{
    const struct test_output run =
        test_shell("mbpoll -m rtu -b 9600 -P none -a 1 -0 -1 -o 10 -r %d $TMP/rs485", number);
    return mbpoll_value(run, number);
}

START_TEST(mbpoll_reads_the_inverter_port_as_a_pace)
{
    served_start_on("kosun-48300", STATE "{'parameter':'inverter.rs485.protocol','to':2},",
                    LINKS "--speed 20");
    ck_assert_double_eq_tol(read_register(0), -4000, 40);
    ck_assert_double_eq_tol(read_register(1), 5280, 16);
    ck_assert_int_eq(served_stop(SIGINT), 0);
}

START_TEST(absent_clients_do_not_stall_the_battery)
{
    const struct test_output run = test_shell(SERVE LINKS "--speed 10000 --duration 20min");
    assert_status(run, 0);
    assert_contains(run.out, "Stopped at 20 min");
    assert_no_links();
}

static const char *const floods[][2] = {{"slcan", "O\\rt1230\\r"}, {"rs485", "abc"}};

/* A terminal holds under 70 kB each way, so the writer ends only if the server goes on reading
 * after the answers have filled it. */
START_TEST(a_client_that_never_reads_does_not_stall_the_battery)
{
    served_start_on(PLAIN, "", TALKER LINKS "--speed 200");
    assert_status(test_shell("yes \"$(printf '%s')\" | head -c 200000 1<>$TMP/%s", floods[_i][1],
                             floods[_i][0]),
                  0);
    ck_assert_int_eq(served_stop(SIGINT), 0);
    assert_no_links();
}

START_TEST(a_client_at_another_bit_rate_hears_nothing_and_serve_says_why)
{
    served_start_on(PLAIN, "", TALKER LINKS "--speed 20 2>$TMP/said");
    const struct test_output run =
        test_shell("exec 3<>$TMP/slcan; printf 'S5\\rO\\r' >&3; "
                   "until grep -q 'no frame passes' $TMP/said; do sleep 0.05; done; "
                   "printf 'V\\r' >&3; head -c 8 <&3");
    ck_assert_str_eq(run.out, "\r\rV0101\r");
    assert_contains(test_read(test_path("said")), "set to 250000 bit/s and the board to 500000");
    ck_assert_int_eq(served_stop(SIGINT), 0);
}

START_TEST(a_board_without_the_port_is_told_of)
{
    const struct test_output run =
        test_shell("$BUILD/packsim serve --board enjie-1003d" LINKS "--speed 1000 --duration 6s");
    assert_status(run, 0);
    assert_contains(run.err, "has not opened a CAN port");
    assert_contains(run.err, "has not opened an inverter RS485 port");
}

static const struct {
    const char *options;
    int status;
    const char *message;
} mistakes[] = {
    {"--can-bit-rate 250000", 2, "--can-bit-rate needs --can"},
    {"--can $TMP/adapter --can-bit-rate 500", 2, "--can-bit-rate takes"},
    {"--can $TMP/adapter", 3, "there is no such port"},
    {"--can 'can 0'", 3, "neither an interface's name"},
};

START_TEST(a_mistake_is_named_and_leaves_no_link)
{
    const struct test_output run = test_shell(SERVE LINKS "%s", mistakes[_i].options);
    assert_status(run, mistakes[_i].status);
    assert_contains(run.err, mistakes[_i].message);
    assert_no_links();
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, python_can_hears_the_board_and_reaches_it);
    tcase_add_test(tests, python_can_reads_the_reference_firmware_as_a_pylon);
    tcase_add_test(tests, mbpoll_reads_the_inverter_port_as_a_pace);
    tcase_add_test(tests, absent_clients_do_not_stall_the_battery);
    tcase_add_loop_test(tests, a_client_that_never_reads_does_not_stall_the_battery, 0,
                        COUNT_OF(floods));
    tcase_add_test(tests, a_client_at_another_bit_rate_hears_nothing_and_serve_says_why);
    tcase_add_test(tests, a_board_without_the_port_is_told_of);
    tcase_add_loop_test(tests, a_mistake_is_named_and_leaves_no_link, 0, COUNT_OF(mistakes));
}
