/* Both ends of SLCAN, against lines that are spelt out. */
#include <poll.h>
#include <string.h>

#include "hil/can/port.h"
#include "hil/can/slcan_pty.h"
#include "tests/support/test.h"

#define LIMITS_LINE "t35184002B80BDA16D001\r"
#define PATIENCE_MS 60000

static const struct data_frame limits = {
    0x351, false, 8, {0x40, 0x02, 0xB8, 0x0B, 0xDA, 0x16, 0xD0, 0x01}};

static struct slcan_pty adapter;
static struct serial_port client;
static struct data_frame last_taken;
static int n_taken;

static void await(int fd)
{
    ck_assert_int_eq(poll(&(struct pollfd){fd, POLLIN, 0}, 1, PATIENCE_MS), 1);
}

static void connect_client(void)
{
    ck_assert(adapter.pty.link != NULL || pty_open(&adapter.pty, test_path("slcan")));
    ck_assert(serial_port_open(&client, adapter.pty.link, 115200));
}

/* Sends the lines and returns all that the adapter has said, which an N after them ends. */
static const char *converse(const char *lines)
{
    static char heard[1 << 18];
    const char *sent = test_format("%sN\r", lines);
    size_t len = 0;
    heard[0] = '\0';
    ck_assert(serial_port_write(&client, (const uint8_t *)sent, strlen(sent)));
    while (strstr(heard, "NPSIM\r") == NULL) {
        size_t n = 0;
        for (struct data_frame frame; slcan_pty_read(&adapter, &frame); n_taken++) {
            last_taken = frame;
        }
        slcan_pty_flush(&adapter);
        ck_assert(serial_port_read(&client, (uint8_t *)heard + len, sizeof heard - 1 - len, 1, &n));
        heard[len += n] = '\0';
    }
    *strstr(heard, "NPSIM\r") = '\0';
    return heard;
}

static const char *const exchanges[][2] = {
    {"C\rS6\rO\rO\r\r", "\r\r\r\r\r"},
    {"V\r\nF\r\n", "V0101\rF00\r"},
    {"M00000000\rmFFFFFFFF\rs031C\rZ0\r", "\r\r\r\r"},
    {"S9\rS66\rX\rM00\rZ2\rs03\r", "\a\a\a\a\a\a"},
    {"t1230\rL\rt1230\r", "\a\r\a"},
    {"O\rr1238\rR000001230\r", "\r\r\r"},
    {"O\rt8000\rT200000000\rt1239000000000000000000\rt1231\rt12310\rt1231GG\rt123000AA\rt\r",
     "\r\a\a\a\a\a\a\a\a"},
    {"O\rT000001238000000000000000000000000000000000000000000\rV\r", "\r\aV0101\r"},
};

START_TEST(commands_are_answered_and_no_bad_line_becomes_a_frame)
{
    connect_client();
    ck_assert_str_eq(converse(exchanges[_i][0]), exchanges[_i][1]);
    ck_assert_int_eq(n_taken, 0);
}

START_TEST(frames_pass_both_ways_while_the_channel_is_open)
{
    connect_client();
    slcan_pty_write(&adapter, &limits, 0);
    ck_assert_str_eq(converse("S5\rO\rT1abcdef02c0De\r"), "\r\r\r");
    ck_assert_uint_eq(adapter.bit_rate, 250000);
    ck_assert(n_taken == 1 && last_taken.extended && last_taken.len == 2);
    ck_assert_uint_eq(last_taken.id, 0x1ABCDEF0);
    ck_assert_mem_eq(last_taken.data, "\xC0\xDE", 2);
    slcan_pty_write(&adapter, &limits, 0);
    ck_assert_str_eq(converse("Z1\r"), LIMITS_LINE "\r");
    slcan_pty_write(&adapter, &(struct data_frame){.id = 0xA0, .extended = true}, 60255);
    ck_assert_str_eq(converse("C\r"), "T000000A0000FF\r\r");
    slcan_pty_write(&adapter, &limits, 0);
    ck_assert_str_eq(converse(""), "");
}

START_TEST(a_client_that_does_not_read_loses_whole_frames_and_is_told)
{
    const int n_sent = 10000;
    size_t n_bytes = 0;
    connect_client();
    converse("O\r");
    for (int i = 0; i < n_sent; i++) {
        slcan_pty_write(&adapter, &limits, 0);
    }
    while (adapter.backlog_len > 0 || n_bytes % strlen(LIMITS_LINE) != 0) {
        uint8_t byte = 0;
        size_t n = 0;
        slcan_pty_flush(&adapter);
        ck_assert(serial_port_read(&client, &byte, 1, PATIENCE_MS, &n) && n == 1);
        if (byte != (uint8_t)LIMITS_LINE[n_bytes++ % strlen(LIMITS_LINE)]) {
            ck_abort_msg("a line is torn at byte %zu", n_bytes);
        }
    }
    const char *rest = converse("F\rF\r");
    for (; rest[0] == 't'; rest += strlen(LIMITS_LINE)) {
        ck_assert_mem_eq(rest, LIMITS_LINE, strlen(LIMITS_LINE));
    }
    ck_assert_str_eq(rest, "F08\rF00\r");
}

START_TEST(the_next_client_gets_nothing_that_was_sent_to_nobody)
{
    connect_client();
    converse("O\r");
    serial_port_close(&client);
    slcan_pty_write(&adapter, &limits, 0);
    slcan_pty_flush(&adapter);
    connect_client();
    ck_assert_str_eq(converse(""), "");
}

static struct can_port port;
static struct pty device;

static void expect_from_port(const char *lines)
{
    char heard[64] = "";
    for (size_t len = 0; len < strlen(lines);) {
        await(device.fd);
        len += pty_read(&device, (uint8_t *)heard + len, sizeof heard - 1 - len);
    }
    ck_assert_str_eq(heard, lines);
}

/* What the port makes of an adapter's lines. */
static enum can_status tell_port(const char *lines, struct data_frame *frame)
{
    enum can_status status = CAN_PORT_EMPTY;
    pty_write(&device, (const uint8_t *)lines, strlen(lines));
    while (status == CAN_PORT_EMPTY) {
        await(port.fd);
        status = can_port_read(&port, frame);
    }
    return status;
}

START_TEST(a_port_drives_an_adapter_and_reports_what_it_loses)
{
    struct data_frame frame;
    ck_assert(pty_open(&device, test_path("adapter")));
    ck_assert(!can_port_open(&port, (struct can_settings){device.link, 83333, true}));
    assert_contains(port.failure, "no bit rate of 83333");
    ck_assert(can_port_open(&port, (struct can_settings){device.link, 250000, true}));
    ck_assert_int_eq(can_port_write(&port, &limits), CAN_PORT_OK);
    expect_from_port("C\rS5\rO\r" LIMITS_LINE);
    ck_assert_int_eq(tell_port("\a\r\rz\rr1230\rt0A0142EA5F\r", &frame), CAN_PORT_OK);
    ck_assert(frame.id == 0xA0 && !frame.extended && frame.len == 1 && frame.data[0] == 0x42);
    ck_assert_int_eq(tell_port("\a", &frame), CAN_PORT_LOST);
    assert_contains(port.failure, "refused");
    ck_assert_int_eq(tell_port("t0A0242\r", &frame), CAN_PORT_LOST);
    assert_contains(port.failure, "no frame");
    pty_close(&device);
    ck_assert_int_eq(can_port_read(&port, &frame), CAN_PORT_GONE);
    can_port_close(&port);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, commands_are_answered_and_no_bad_line_becomes_a_frame, 0,
                        COUNT_OF(exchanges));
    tcase_add_test(tests, frames_pass_both_ways_while_the_channel_is_open);
    tcase_add_test(tests, a_client_that_does_not_read_loses_whole_frames_and_is_told);
    tcase_add_test(tests, the_next_client_gets_nothing_that_was_sent_to_nobody);
    tcase_add_test(tests, a_port_drives_an_adapter_and_reports_what_it_loses);
}
