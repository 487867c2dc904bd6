/* Serial and CAN lines move at their bit rates. */
#include "sim/bench/lines/can_line.h"
#include "sim/bench/lines/serial_line.h"
#include "tests/support/test.h"

static struct serial_line line;
static struct can_line can;
static uint8_t got[2 * PACKSIM_UART_QUEUE];

/* At 10,000 baud a byte takes 1 ms. */
static void open_serial(uint32_t receiver_baud)
{
    serial_open_sender(&line, 10000, 0);
    serial_open_receiver(&line, receiver_baud, 0);
}

START_TEST(bytes_arrive_ten_bits_apart_and_queue_behind_each_other)
{
    open_serial(10000);
    ck_assert_int_eq(serial_ready_ns(&line, 0), NEVER);
    serial_send(&line, (const uint8_t *)"ab", 2, 5 * NS_PER_MS);
    serial_send(&line, (const uint8_t *)"c", 1, 5 * NS_PER_MS + 1);
    ck_assert_int_eq(serial_ready_ns(&line, 5 * NS_PER_MS + 1), 6 * NS_PER_MS);
    ck_assert_uint_eq(serial_receive(&line, got, 9, 6 * NS_PER_MS - 1), 0);
    ck_assert_uint_eq(serial_receive(&line, got, 9, 8 * NS_PER_MS - 1), 2);
    ck_assert_uint_eq(serial_receive(&line, got + 2, 9, 8 * NS_PER_MS), 1);
    ck_assert_mem_eq(got, "abc", 3);
}

START_TEST(full_queues_refuse_and_lose_bytes)
{
    open_serial(10000);
    ck_assert_uint_eq(serial_send(&line, got, sizeof got, 0), 512);
    ck_assert_uint_eq(serial_send(&line, got, sizeof got, 10 * NS_PER_MS), 10);
    ck_assert_uint_eq(serial_receive(&line, got, sizeof got, NS_PER_S), 512);
    ck_assert_int_eq(serial_ready_ns(&line, NS_PER_S), NEVER);
}

static const struct {
    uint32_t baud;
    size_t count;
    uint8_t byte;
} receivers[] = {{10200, 1, 'a'}, {19200, 1, 0}, {0, 0, 0}};

START_TEST(a_receiver_needs_nearly_the_senders_rate)
{
    open_serial(receivers[_i].baud);
    serial_send(&line, (const uint8_t *)"a", 1, 0);
    ck_assert_uint_eq(serial_receive(&line, got, 9, NS_PER_S), receivers[_i].count);
    ck_assert_uint_eq(got[0], receivers[_i].byte);
}

/* With its gap, a full standard frame has 111 bits and an empty extended one 67: 2 us each. */
START_TEST(frames_take_their_bits_and_hold_a_mailbox_until_sent)
{
    const struct packsim_can_frame full = {.id = 0x351, .len = 8};
    struct packsim_can_frame frame = {.id = 1, .extended = true};
    ck_assert(!can_line_send(&can, &full, 0));
    can_line_open(&can, 500000);
    ck_assert(can_line_send(&can, &full, 0) && can_line_send(&can, &frame, 0));
    ck_assert(can_line_send(&can, &full, 0));
    ck_assert(!can_line_send(&can, &full, 222 * NS_PER_US - 1));
    ck_assert(!can_line_receive(&can, &frame, 222 * NS_PER_US - 1));
    ck_assert(can_line_send(&can, &full, 222 * NS_PER_US));
    ck_assert(can_line_receive(&can, &frame, 222 * NS_PER_US));
    ck_assert_uint_eq(frame.id, 0x351);
    ck_assert_int_eq(can_line_ready_ns(&can), 356 * NS_PER_US);
}

START_TEST(uncollected_frames_are_lost_oldest_first)
{
    struct packsim_can_frame frame = {0};
    can_line_open(&can, 500000);
    for (frame.id = 0; frame.id < CAN_QUEUE + 5; frame.id++) {
        ck_assert(can_line_send(&can, &frame, frame.id * NS_PER_MS));
    }
    ck_assert(can_line_receive(&can, &frame, NS_PER_S));
    ck_assert_uint_eq(frame.id, 5);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, bytes_arrive_ten_bits_apart_and_queue_behind_each_other);
    tcase_add_test(tests, full_queues_refuse_and_lose_bytes);
    tcase_add_loop_test(tests, a_receiver_needs_nearly_the_senders_rate, 0, COUNT_OF(receivers));
    tcase_add_test(tests, frames_take_their_bits_and_hold_a_mailbox_until_sent);
    tcase_add_test(tests, uncollected_frames_are_lost_oldest_first);
}
