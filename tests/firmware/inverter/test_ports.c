/* Both ports on a line: when they speak, to whom, and when they do not. */
#include "tests/firmware/inverter/battery.h"

/* 56 V, 46.4 V, 140 A and 145 A. */
#define LIMITS_63 "DAC0 B540 0578 FA56 C0"
#define ASK_PACE  "01 03 0025 0003"
#define PACE_SAYS "01 03 06 0230 0578 05AA"

static struct state *const state = &rig.bms.state;

static void assert_answer(struct bytes request, struct bytes wanted)
{
    const struct bytes reply = exchange(request);
    ck_assert_str_eq(hex(reply.at, reply.len), hex(wanted.at, wanted.len));
    rig_run_ms(150);
}

static void assert_silence(struct bytes request)
{
    assert_answer(request, (struct bytes){0});
}

START_TEST(a_burst_goes_out_each_second_unasked)
{
    plug_inverter_in("inverter.can.protocol=3\n");
    rig_run_ms(2500);
    ck_assert_uint_eq(rig.can.bit_rate, 500000);
    ck_assert_int_eq(rig.can.n_sent, 48);
    for (int i = 16; i < rig.can.n_sent; i++) {
        ck_assert_int_eq(rig.can.sent[i].id, rig.can.sent[i - 16].id);
        ck_assert_int_eq(rig.can.sent_us[i] - rig.can.sent_us[i - 16], 1000000);
    }
}
END_TEST

START_TEST(nothing_is_said_until_everything_is_measured)
{
    plug_inverter_in("");
    inverter_start(&rig.bms);
    rig.can.n_sent = 0;
    state_forget(state, BIT(_i));
    rig_run_ms(2000);
    assert_silence(modbus_frame(ASK_PACE));
    assert_silence(ascii_frame(2, 0x63, ""));
    ck_assert_int_eq(rig.can.n_sent, 0);
    state->known |= BIT(_i);
    rig_run_ms(200);
    ck_assert_int_eq(rig.can.n_sent, 8);
    assert_answer(modbus_frame(ASK_PACE), modbus_frame(PACE_SAYS));
}
END_TEST

START_TEST(a_front_end_that_fails_later_is_reported_with_limits_of_0)
{
    plug_inverter_in("");
    rig_run_ms(500);
    state->known = 0;
    state_set(state, GROUP_FAULT, FAULT_AFE, true);
    rig_run_ms(1000);
    assert_hex(hex(rig.can.sent[8].data, 8), "3002 0000 0000 D001");
    assert_hex(hex(rig.can.sent[11].data, 2), "00 08");
}
END_TEST

START_TEST(a_bus_that_was_blocked_gets_fresh_frames)
{
    plug_inverter_in("");
    rig.can.busy = true;
    rig_run_ms(3200);
    state->value[PACK_MV] = 51200;
    rig_run_ms(1000);
    rig.can.busy = false;
    rig.can.n_sent = 0;
    rig_run_ms(200);
    ck_assert_int_eq(rig.can.n_sent, 8);
    assert_hex(hex(rig.can.sent[2].data, 2), "0014");
}
END_TEST

START_TEST(a_board_without_the_ports_is_silent)
{
    plug_inverter_in("inverter.can.bit_rate=0\ninverter.rs485.baud=0\n");
    rig.baud = 9600;
    assert_silence(modbus_frame(ASK_PACE));
    ck_assert_int_eq(rig.can.n_sent, 0);
}
END_TEST

START_TEST(only_luxpower_is_switched_off_by_frame_300)
{
    plug_inverter_in(_i == 0 ? "inverter.can.protocol=7\n" : "inverter.can.protocol=9\n");
    rig.can.waiting = (struct hal_can_frame){0x300, 8, {1}};
    rig_run_ms(1100);
    ck_assert_int_eq(state->shutdown_requested, _i);
    ck_assert_uint_lt(state->now_ms - state->traffic_ms, 1000);
}
END_TEST

START_TEST(what_came_during_a_sleep_is_forgotten)
{
    plug_inverter_in("inverter.can.protocol=9\n");
    const struct bytes off = ascii_frame(2, 0x95, "02");
    rig_send(off.at, off.len);
    rig.can.waiting = (struct hal_can_frame){0x300, 8, {1}};
    rig.now_us += 1000000;
    inverter_start(&rig.bms);
    rig_run_ms(1500);
    ck_assert(!state->shutdown_requested);
    assert_answer(off, ascii_frame(2, 0, ""));
    ck_assert(state->shutdown_requested);
}
END_TEST

START_TEST(one_line_serves_both_framings_in_turn)
{
    plug_inverter_in("");
    rig.echo = _i == 1;
    for (int round = 0; round < 2; round++) {
        assert_answer(ascii_frame(0x02, 0x63, ""), ascii_frame(0x02, 0, LIMITS_63));
        assert_answer(modbus_frame(ASK_PACE), modbus_frame(PACE_SAYS));
        assert_answer(ascii_frame(0x12, 0x63, "12"), ascii_frame(0x12, 0, LIMITS_63));
        assert_answer(modbus_frame("01 03 0033 0001"), modbus_frame("01 03 0001 0032"));
        ck_assert_uint_eq(rig.n_from_board, 8);
        assert_answer(modbus_frame("01 06 0002 0001"), modbus_frame("01 06 0002 0001"));
        ck_assert_uint_eq(rig.n_from_board, 8);
    }
}
END_TEST

START_TEST(others_frames_and_damaged_ones_get_no_data)
{
    plug_inverter_in("");
    assert_silence(ascii_frame(0x03, 0x63, ""));
    assert_silence(ascii_frame(0x22, 0x63, ""));
    assert_silence(ascii_frame(0xFF, 0x95, ""));
    assert_silence(modbus_frame("02 03 0025 0003"));
    struct bytes damaged = modbus_frame(ASK_PACE);
    damaged.at[7] ^= 1;
    assert_silence(damaged);
    damaged = ascii_frame(2, 0x95, "02");
    damaged.at[14] = '3';
    assert_answer(damaged, ascii_frame(2, RTN_CHECKSUM, ""));
    assert_answer(ascii_frame(2, 0xEC, "0505"), ascii_frame(2, RTN_COMMAND, ""));
    ck_assert(!state->shutdown_requested);
}
END_TEST

START_TEST(a_chosen_protocol_ignores_the_other_framing)
{
    plug_inverter_in("inverter.rs485.protocol=1\n");
    assert_silence(modbus_frame(ASK_PACE));
    plug_inverter_in("inverter.rs485.protocol=2\n");
    assert_silence(ascii_frame(2, 0x63, ""));
    assert_answer(modbus_frame(ASK_PACE), modbus_frame(PACE_SAYS));
    plug_inverter_in("inverter.rs485.protocol=5\ninverter.rs485.baud=115200\n");
    assert_answer(modbus_frame("04 04 3106 0001"), modbus_frame("04 04 02 0032"));
}
END_TEST

/* GivEnergy, the least patient, expects a reply within about 100 ms. */
START_TEST(the_first_request_after_a_long_silence_is_answered_in_time)
{
    plug_inverter_in("");
    rig_run_ms(11000 + 10 * _i);
    const int64_t end_us = rig.now_us + 8 * 10000000 / 9600;
    ck_assert_uint_eq(exchange(modbus_frame("01 03 0000 001C")).len, 61);
    ck_assert_int_le(rig.now_us - end_us, 80000);
}
END_TEST

START_TEST(noise_and_random_requests_leave_the_port_working)
{
    plug_inverter_in(test_format("inverter.can.bit_rate=0\ninverter.rs485.protocol=%d\n", _i));
    static const uint8_t functions[] = {0x03, 0x04, 0x06, 0x2B};
    static const uint8_t pages[] = {0x00, 0x31, 0x90, 0xFF};
    for (int round = 0; round < 150; round++) {
        struct bytes noise = {rig_random() % 700, {0}};
        for (size_t i = 0; i < noise.len; i++) {
            noise.at[i] = rig_random() % 2 ? (uint8_t)rig_random() : "~2046\r"[rig_random() % 6];
        }
        exchange(round % 3 == 0 ? noise
                 : round % 3 == 1
                     ? ascii_frame(2, (int)(0x40 + rig_random() % 0x60), "")
                     : modbus_frame(test_format(
                           "01 %02X %02X%02X 00%02X", functions[rig_random() % 4],
                           pages[rig_random() % 4], rig_random() % 64, rig_random() % 130)));
        rig_run_ms(500);
    }
    const bool is_pylon = _i == RS485_PYLON;
    ck_assert_uint_gt(exchange(is_pylon ? ascii_frame(2, 0x63, "") : modbus_frame(ASK_PACE)).len,
                      0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_burst_goes_out_each_second_unasked);
    tcase_add_loop_test(tests, nothing_is_said_until_everything_is_measured, 0, N_QUANTITIES);
    tcase_add_test(tests, a_front_end_that_fails_later_is_reported_with_limits_of_0);
    tcase_add_test(tests, a_bus_that_was_blocked_gets_fresh_frames);
    tcase_add_test(tests, a_board_without_the_ports_is_silent);
    tcase_add_loop_test(tests, only_luxpower_is_switched_off_by_frame_300, 0, 2);
    tcase_add_test(tests, what_came_during_a_sleep_is_forgotten);
    tcase_add_loop_test(tests, one_line_serves_both_framings_in_turn, 0, 2);
    tcase_add_test(tests, others_frames_and_damaged_ones_get_no_data);
    tcase_add_test(tests, a_chosen_protocol_ignores_the_other_framing);
    tcase_add_loop_test(tests, the_first_request_after_a_long_silence_is_answered_in_time, 0, 5);
    tcase_add_loop_test(tests, noise_and_random_requests_leave_the_port_working, 0,
                        N_RS485_CHOICES);
}
