/* What else is on the line does no harm, in any protocol. */
#include <string.h>

#include "tests/firmware/services/client.h"

static const char *const boards[] = {v2_board, v3_board, pace_board};

static struct bytes poll_of(int board, int address)
{
    return board == 0 ? ascii_frame(address, 0x42, "01")
                      : modbus_frame(test_format(
                            board == 1 ? "%02X 04 1100 001A" : "%02X 03 0000 0028", address));
}

static struct {
    struct bytes request, reply;
} poll;

static void start(int board)
{
    rig_power_on(boards[board]);
    poll.request = poll_of(board, rig.bms.settings.host.address);
    poll.reply = exchange(poll.request);
    ck_assert_uint_eq(poll.reply.len, ((const size_t[]){168, 57, 85})[board]);
    rig.n_from_board = 0;
}

static void assert_one_reply(void)
{
    rig_run_ms(1500);
    ck_assert_str_eq(hex(rig.from_board, rig.n_from_board), hex(poll.reply.at, poll.reply.len));
    rig.n_from_board = 0;
}

START_TEST(a_request_split_anywhere_is_answered)
{
    start(_i);
    for (size_t split = 1; split < poll.request.len; split++) {
        rig_send(poll.request.at, split);
        rig_run_ms(split % 2 == 0 ? 30 : 300);
        rig_send(poll.request.at + split, poll.request.len - split);
        assert_one_reply();
    }
}
END_TEST

START_TEST(noise_before_and_after_a_request_is_ignored)
{
    start(_i);
    for (int round = 0; round < 200; round++) {
        uint8_t noise[700];
        for (size_t i = 0; i < sizeof noise; i++) {
            noise[i] = (uint8_t)rig_random();
        }
        rig_send(noise, round % 4 == 0 ? rig_random() % sizeof noise : rig_random() % 8);
        rig_send(poll.request.at, rig_random() % 6);
        rig_send(poll.request.at, poll.request.len);
        rig_send(noise, rig_random() % 3);
        assert_one_reply();
    }
}
END_TEST

START_TEST(other_packs_and_other_protocols_get_no_reply)
{
    start(_i);
    const struct bytes foreign[] = {
        poll_of(0, 5),
        poll_of(1, 5),
        poll_of(2, 5),
        poll_of(_i == 0 ? 1 : 0, rig.bms.settings.host.address),
        ascii_frame(5, 0, "0001"),
        poll.reply,
        /* Another pack's reply whose data happens to be a request to us. */
        modbus_frame(test_format("05 03 08 %s", hex(poll_of(_i == 0 ? 1 : _i, _i / 2).at, 8))),
    };
    for (int i = 0; i < COUNT_OF(foreign); i++) {
        ck_assert_uint_eq(exchange(foreign[i]).len, 0);
        rig_send(foreign[i].at, foreign[i].len);
        rig_send(poll.request.at, poll.request.len);
        assert_one_reply();
    }
}
END_TEST

START_TEST(the_echo_of_any_reply_is_not_answered)
{
    start(_i);
    const struct bytes requests[][4] = {
        {ascii_frame(0, 0x5A, ""), ascii_frame(0, 0x92, ""), ascii_frame(0, 0xEC, "02"),
         ascii_frame(0, 0x47, "")},
        {modbus_frame("00 01 1200 0018"), modbus_frame("00 10 1510 0001 02 0000"),
         modbus_frame("00 6A 01 02"), modbus_frame("00 04 1300 006A")},
        {modbus_frame("01 06 0041 0E10"), modbus_frame("01 10 0041 0001 02 0E10"),
         modbus_frame("01 6A 01 02"), modbus_frame("01 03 0000 007D")},
    };
    rig.echo = true;
    for (int i = 0; i < 4; i++) {
        const size_t len = exchange(requests[_i][i]).len;
        ck_assert_uint_gt(len, 0);
        rig_run_ms(1000);
        ck_assert_uint_eq(rig.n_from_board, len);
        ck_assert_uint_eq(exchange(requests[_i][i]).len, len);
        rig.n_from_board = 0;
        rig_send(poll.request.at, poll.request.len);
        assert_one_reply();
    }
}
END_TEST

START_TEST(faulty_ascii_frames_get_their_rtn)
{
    static const char *const cases[][2] = {
        {"~20004642E00200FD38\r", "~200046020000FDB2\r"},
        {"~2000464f0000FD7A\r", "~200046020000FDB2\r"},
        {"~20004642F00200FD36\r", "~200046030000FDB1\r"},
        {"~20004642E0020000FCD7\r", "~200046030000FDB1\r"},
        {"~20004642E00200FD37", "~200046050000FDAF\r"},
        {"~200046920000FDA9\r", "~200046040000FDB0\r"},
        {"~2000464F0000FD9A\r", "~200046000000FDB4\r"},
        {"~20014642E00200FD38\r", ""},
    };
    rig_power_on(v2_board);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        ck_assert_str_eq((const char *)exchange(unhex(hex_text(cases[i][0]))).at, cases[i][1]);
    }
}
END_TEST

START_TEST(faulty_modbus_requests_get_their_exception)
{
    rig_power_on(pace_board);
    ck_assert_uint_eq(exchange(unhex("01 03 0000 0001 840B")).len, 0);
    ck_assert_uint_eq(exchange(unhex("01 03 0000 0001 840A")).len, 7);
    assert_hex(ask_modbus("04 0000 0001"), "84 01");
    assert_hex(ask_modbus("2B 0E 01 00"), "AB 01");
    assert_hex(ask_modbus("03 00B3 0002"), "83 02");
    assert_hex(ask_modbus("03 0000 0000"), "83 03");
    assert_hex(ask_modbus("03 0000 007E"), "83 03");
    assert_hex(ask_modbus("10 0000 0001 02 0000"), "90 02");
    assert_hex(ask_modbus("10 0041 0002 02 0E10"), "90 03");
}
END_TEST

START_TEST(sound_frames_of_random_content_break_nothing)
{
    static const uint8_t codes[][8] = {
        {0x45, 0x49, 0x4B, 0x4E, 0xA1, 0xA3, 0xA6, 0xEC},
        {0x01, 0x04, 0x0F, 0x10, 0x10, 0x10, 0x6A, 0x6A},
        {0x03, 0x03, 0x10, 0x10, 0x10, 0x10, 0x6A, 0x6A},
    };
    start(_i);
    for (int round = 0; round < 1000; round++) {
        const int code = codes[_i][rig_random() % 8];
        const uint32_t len = 2 * (rig_random() % (round % 2 == 0 ? 4 : 115));
        uint8_t data[240];
        for (size_t i = 0; i < sizeof data; i++) {
            data[i] = (uint8_t)(rig_random() % (i == 0 ? 0x23 : 256));
        }
        const uint32_t place = (_i == 1 ? 0x1000 + rig_random() % 9 * 256 : 0) + rig_random() % 120;
        const char *body = code == 0x6A ? test_format("%02X%s", len, hex(data, len))
                           : code < 0x0F
                               ? test_format("%04X%04X", place, len)
                               : test_format("%04X%04X%02X%s", place,
                                             code == 0x0F ? 8 * len : len / 2, len, hex(data, len));
        (void)(_i == 0 ? ask_ascii(code, hex(data, len))
                       : ask_modbus(test_format("%02X%s", code, body)));
        rig_run_ms(200);
    }
    rig_restart();
    ck_assert_uint_eq(rig.bms.state.flags[GROUP_FAULT], 0);
    ck_assert_uint_gt(exchange(poll.request).len, 50);
}
END_TEST

START_TEST(an_idle_port_costs_one_call_a_tick)
{
    start(_i);
    rig_run_ms(1000);
    rig.n_calls = 0;
    rig_run_ms(10000);
    ck_assert_int_le(rig.n_calls, 1000);
}
END_TEST

START_TEST(requests_that_came_during_a_sleep_are_dropped)
{
    start(1);
    const struct bytes power_off = modbus_frame("00 10 1517 0001 02 55AA");
    services_before_sleep(&rig.bms);
    rig_send(power_off.at, power_off.len);
    hal_delay_ms(60000);
    rig_run_ms(100);
    rig_send(poll.request.at, poll.request.len);
    assert_one_reply();
    ck_assert(!rig.bms.state.shutdown_requested);
}
END_TEST

START_TEST(nothing_is_reported_before_it_is_measured)
{
    start(2);
    memset(&rig.bms, 0, sizeof rig.bms);
    bms_start(&rig.bms);
    ck_assert_uint_eq(exchange(poll.request).len, 0);
    state_set(&rig.bms.state, GROUP_FAULT, FAULT_AFE, true);
    rig_run_ms(110);
    assert_hex(ask_modbus("03 000B 0001"), "03 02 0020");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_request_split_anywhere_is_answered, 0, 3);
    tcase_add_loop_test(tests, noise_before_and_after_a_request_is_ignored, 0, 3);
    tcase_add_loop_test(tests, other_packs_and_other_protocols_get_no_reply, 0, 3);
    tcase_add_loop_test(tests, the_echo_of_any_reply_is_not_answered, 0, 3);
    tcase_add_loop_test(tests, sound_frames_of_random_content_break_nothing, 0, 3);
    tcase_add_loop_test(tests, an_idle_port_costs_one_call_a_tick, 0, 3);
    tcase_add_test(tests, faulty_ascii_frames_get_their_rtn);
    tcase_add_test(tests, faulty_modbus_requests_get_their_exception);
    tcase_add_test(tests, requests_that_came_during_a_sleep_are_dropped);
    tcase_add_test(tests, nothing_is_reported_before_it_is_measured);
}
