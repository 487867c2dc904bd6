/* Timers, pin and receive interrupts. Times follow from packsim.h: a call costs 1 us, and so does
 * entering a handler. */
#include "sim/bench/bank.h"
#include "sim/bench/pins.h"
#include "tests/sim/host/plain_mcu.h"

static struct bench *bench;
static int64_t entered_us[64];
static char order[64];
static int n_entered;

static int64_t now_us(void)
{
    return bench->now_ns / NS_PER_US;
}

/* Its context is a string, whose first letter it adds to the order. */
static void note(void *name)
{
    ck_assert(packsim_in_handler());
    ck_assert_int_lt(n_entered, COUNT_OF(order) - 1);
    order[n_entered] = *(const char *)name;
    entered_us[n_entered++] = now_us();
}

static void start(void)
{
    bench = plain_mcu_start(1);
}

/* Returns the time of the call that started it. */
static int64_t start_timer(packsim_handler handler, uint32_t delay_us, uint32_t period_us)
{
    const uint32_t timer = packsim_timer_create(handler, "t");
    const int64_t start_us = now_us();
    packsim_timer_start(timer, delay_us, period_us);
    return start_us;
}

static void set_button(bool pressed)
{
    pins_set_inputs(bench, PIN_BUTTON, pressed);
    bench->due_ns = bench->now_ns; /* inputs move at events */
    packsim_delay_us(100);
}

static void note_slowly(void *name)
{
    note(name);
    packsim_delay_us(300);
}

START_TEST(a_periodic_timer_does_not_drift_and_a_delay_counts_its_handlers)
{
    start();
    const int64_t start_us = start_timer(note_slowly, 500, 1000);
    packsim_delay_ms(50);
    ck_assert_int_eq(now_us(), start_us + 1 + 50000);
    ck_assert_int_eq(n_entered, 50);
    for (int i = 0; i < n_entered; i++) {
        ck_assert_int_eq(entered_us[i], start_us + 500 + 1000 * i + 1);
    }
    ck_assert(!packsim_in_handler());
}

START_TEST(a_timer_interrupts_a_loop_of_short_calls_and_fires_once)
{
    start();
    const int64_t start_us = start_timer(note, 700, 0);
    while (packsim_micros() < 5000) {
    }
    ck_assert_int_eq(n_entered, 1);
    ck_assert_int_eq(entered_us[0], start_us + 701);
}

START_TEST(a_masked_source_is_pending_once_and_runs_at_the_unmasking)
{
    start();
    const int64_t start_us = start_timer(note, 100, 100);
    ck_assert(!packsim_interrupts_mask(true));
    ck_assert(packsim_interrupts_mask(true));
    ck_assert(packsim_interrupts_masked());
    packsim_delay_us(1047);
    ck_assert_int_eq(n_entered, 0);
    ck_assert(packsim_interrupts_mask(false));
    ck_assert_int_eq(n_entered, 1);
    ck_assert_int_eq(entered_us[0], start_us + 1051);
    packsim_delay_us(60);
    ck_assert_int_eq(entered_us[1], start_us + 1101);
}

START_TEST(stopping_a_timer_or_detaching_a_pin_drops_what_was_pending)
{
    start();
    start_timer(note, 10, 0);
    packsim_pin_attach(PACKSIM_PIN_BUTTON, PACKSIM_EDGE_ON, note, "b");
    packsim_interrupts_mask(true);
    set_button(true);
    packsim_timer_stop(0);
    packsim_pin_attach(PACKSIM_PIN_BUTTON, PACKSIM_EDGE_ON, NULL, NULL);
    packsim_interrupts_mask(false);
    packsim_delay_ms(1);
    ck_assert_int_eq(n_entered, 0);
}

START_TEST(a_pin_interrupts_at_the_edges_asked_for)
{
    static const int presses[] = {0, 1, 0, 1};
    static const int in_all[] = {0, 1, 2, 3};
    start();
    set_button(true);
    packsim_pin_attach(PACKSIM_PIN_BUTTON, (enum packsim_edge)_i, note, "b");
    packsim_delay_ms(1);
    ck_assert_int_eq(n_entered, 0);
    set_button(false);
    const int before = n_entered;
    set_button(true);
    ck_assert_int_eq(n_entered - before, presses[_i]);
    set_button(false);
    ck_assert_int_eq(n_entered, in_all[_i]);
}

static void note_and_detach(void *name)
{
    note(name);
    packsim_can_attach(NULL, NULL);
}

START_TEST(a_pulse_under_the_mask_is_kept_and_pins_go_before_ports_and_timers)
{
    static const struct packsim_can_frame frame = {.id = 1};
    start();
    packsim_can_open(500000);
    packsim_interrupts_mask(true);
    start_timer(note, 0, 0);
    packsim_can_attach(note_and_detach, "c");
    can_line_deliver(&bench->can_to_mcu, &frame, bench->now_ns);
    packsim_pin_attach(PACKSIM_PIN_BUTTON, PACKSIM_EDGE_ON, note_slowly, "b");
    set_button(true);
    set_button(false);
    packsim_interrupts_mask(false);
    ck_assert_str_eq(order, "bct");
    ck_assert_int_eq(entered_us[1], entered_us[0] + 301);
}

static void read_byte(void *unused)
{
    (void)unused;
    char byte = 0;
    const int64_t at_us = now_us();
    ck_assert_uint_eq(packsim_uart_read(PACKSIM_UART_HOST, (uint8_t *)&byte, 1), 1);
    order[n_entered] = byte;
    entered_us[n_entered++] = at_us;
}

static int64_t send_abc(void)
{
    struct serial_line *line = &bench->uart_to_mcu[PACKSIM_UART_HOST];
    packsim_uart_open(PACKSIM_UART_HOST, 10000);
    serial_open_sender(line, 10000, bench->now_ns);
    serial_send(line, (const uint8_t *)"abc", 3, bench->now_ns);
    const int64_t start_us = now_us();
    packsim_uart_attach(PACKSIM_UART_HOST, read_byte, NULL);
    return start_us;
}

/* Ten bits at 10 kbaud are 1 ms. */
START_TEST(each_byte_interrupts_as_it_arrives)
{
    start();
    const int64_t start_us = send_abc();
    packsim_delay_ms(10);
    ck_assert_str_eq(order, "abc");
    for (int i = 0; i < 3; i++) {
        ck_assert_int_eq(entered_us[i], start_us + 1000 * (i + 1) + 1);
    }
}

START_TEST(a_port_stays_pending_until_it_is_empty)
{
    start();
    send_abc();
    packsim_interrupts_mask(true);
    packsim_delay_ms(10);
    packsim_interrupts_mask(false);
    ck_assert_str_eq(order, "abc");
}

START_TEST(a_wait_ends_after_a_handler_or_at_its_timeout_or_masked_before_the_handler)
{
    start();
    const int64_t start_us = start_timer(note, 5000, 5000);
    ck_assert(!packsim_interrupt_wait(999));
    ck_assert_int_eq(now_us(), start_us + 1000);
    ck_assert(packsim_interrupt_wait(0));
    ck_assert_int_eq(now_us(), start_us + 5001);
    packsim_interrupts_mask(true);
    ck_assert(packsim_interrupt_wait(0));
    ck_assert_int_eq(now_us(), start_us + 10000);
    ck_assert(packsim_interrupt_wait(0));
    ck_assert_int_eq(now_us(), start_us + 10001);
    ck_assert_int_eq(n_entered, 1);
}

START_TEST(only_the_interrupts_asked_for_end_a_sleep_and_handlers_run_after_it)
{
    start();
    const int64_t start_us = start_timer(note, 7000, 0);
    ck_assert_uint_eq(packsim_sleep(PACKSIM_WAKE_TIMER, 100), PACKSIM_WAKE_TIMER);
    ck_assert_int_eq(entered_us[0], start_us + 7001);
    packsim_timer_start(0, 100, 0);
    const int64_t sent_us = send_abc();
    ck_assert_uint_eq(packsim_sleep(PACKSIM_WAKE_INTERRUPT, 100), PACKSIM_WAKE_INTERRUPT);
    ck_assert_int_eq(entered_us[1], sent_us + 1001);
    ck_assert_str_eq(order, "tat");
    ck_assert_uint_eq(packsim_sleep(0, 100), 0);
    ck_assert_str_eq(order, "tatbc");
    ck_assert_int_gt(entered_us[3], sent_us + 101000);
}

START_TEST(handlers_run_during_a_transfer_and_wait_for_an_erase)
{
    static const uint8_t frame[100];
    start();
    int64_t start_us = start_timer(note, 50, 0);
    packsim_spi_transfer(frame, NULL, sizeof frame);
    ck_assert_int_eq(entered_us[0], start_us + 51);
    ck_assert_int_eq(now_us(), start_us + 1 + 801);
    start_us = start_timer(note, 50, 0);
    packsim_flash_erase(0);
    ck_assert_int_eq(entered_us[1], start_us + 2 + 20000 + 1);
}

/* The short draws 640 A from 12.8 V through 20 mOhm, and passes 100 A after 85 us. */
START_TEST(the_comparator_interrupts_when_it_trips)
{
    start();
    packsim_pin_write(PACKSIM_PIN_CHARGE, true);
    packsim_pin_write(PACKSIM_PIN_DISCHARGE, true);
    packsim_comparator_set(100000, 200);
    packsim_pin_attach(PACKSIM_PIN_SHORT, PACKSIM_EDGE_ON, note, "s");
    const int64_t start_us = now_us();
    plain_mcu_inject("short", 0, (const double[]){0.010});
    packsim_delay_ms(5);
    ck_assert_int_eq(n_entered, 1);
    ck_assert_double_eq_tol((double)(entered_us[0] - start_us), 85 + 200, 5);
}

/* The bench halts at the end of what is sent, which at these rates is over 4 ms away. */
START_TEST(a_timer_goes_on_while_the_inverter_listens_to_a_message)
{
    start();
    bench->bank->inverter_bus.halts_at_frames = bench->bank->inverter_bus.halts_at_bytes = true;
    bench->bank->inverter_bus.bit_rate = 10000;
    packsim_can_open(10000);
    packsim_uart_open(PACKSIM_UART_INVERTER, 9600);
    const int64_t start_us = start_timer(note, 100, 100);
    ck_assert(_i == 0
                  ? packsim_can_send(&(struct packsim_can_frame){.id = 1})
                  : packsim_uart_write(PACKSIM_UART_INVERTER, (const uint8_t *)"hello", 5) == 5);
    packsim_delay_us(1050);
    ck_assert_int_eq(n_entered, 10);
    ck_assert_int_eq(entered_us[0], start_us + 101);
}

static void do_nothing(void *unused)
{
    (void)unused;
}

/* Following events is what makes a whole bank take the slow turns. */
START_TEST(only_a_handler_or_a_thread_makes_the_cpu_follow_events)
{
    start();
    packsim_interrupts_mask(packsim_interrupts_mask(true));
    packsim_threads_lock(packsim_threads_lock(true));
    packsim_can_attach(NULL, NULL);
    ck_assert(!packsim_interrupt_wait(30000));
    ck_assert(!running_mcu->cpu.follows_events);
    if (_i == 0) {
        packsim_can_attach(note, "c");
    } else {
        packsim_thread_create("idle", do_nothing, NULL, 0, 0);
    }
    ck_assert(running_mcu->cpu.follows_events);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_timer_goes_on_while_the_inverter_listens_to_a_message, 0, 2);
    tcase_add_loop_test(tests, only_a_handler_or_a_thread_makes_the_cpu_follow_events, 0, 2);
    tcase_add_test(tests, a_periodic_timer_does_not_drift_and_a_delay_counts_its_handlers);
    tcase_add_test(tests, a_timer_interrupts_a_loop_of_short_calls_and_fires_once);
    tcase_add_test(tests, a_masked_source_is_pending_once_and_runs_at_the_unmasking);
    tcase_add_test(tests, stopping_a_timer_or_detaching_a_pin_drops_what_was_pending);
    tcase_add_loop_test(tests, a_pin_interrupts_at_the_edges_asked_for, PACKSIM_EDGE_ON,
                        PACKSIM_EDGE_BOTH + 1);
    tcase_add_test(tests, a_pulse_under_the_mask_is_kept_and_pins_go_before_ports_and_timers);
    tcase_add_test(tests, each_byte_interrupts_as_it_arrives);
    tcase_add_test(tests, a_port_stays_pending_until_it_is_empty);
    tcase_add_test(tests,
                   a_wait_ends_after_a_handler_or_at_its_timeout_or_masked_before_the_handler);
    tcase_add_test(tests, only_the_interrupts_asked_for_end_a_sleep_and_handlers_run_after_it);
    tcase_add_test(tests, handlers_run_during_a_transfer_and_wait_for_an_erase);
    tcase_add_test(tests, the_comparator_interrupts_when_it_trips);
}
