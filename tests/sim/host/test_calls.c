/* The functions of packsim.h: what they do and how long they take. */
#include "tests/sim/host/plain_mcu.h"

#define assert_takes_us(bench, call, expected_us)                                                  \
    do {                                                                                           \
        const int64_t start_ns = (bench)->now_ns;                                                  \
        call;                                                                                      \
        ck_assert_int_eq((bench)->now_ns - start_ns, (expected_us)*NS_PER_US);                     \
    } while (0)

START_TEST(calls_cost_their_stated_time)
{
    const struct bench *bench = plain_mcu_start(1);
    uint8_t bytes[3] = {0};
    assert_takes_us(bench, packsim_delay_ms(25), 25000);
    assert_takes_us(bench, packsim_delay_us(7), 7);
    assert_takes_us(bench, packsim_delay_us(0), 1);
    assert_takes_us(bench, packsim_millis(), 1);
    assert_takes_us(bench, packsim_pin_write(PACKSIM_PIN_TRIP, true), 1);
    assert_takes_us(bench, packsim_adc_read(0), 10);
    assert_takes_us(bench, packsim_spi_set_clock(2000000), 1);
    assert_takes_us(bench, packsim_spi_transfer(bytes, NULL, 3), 1 + 12);
    assert_takes_us(bench, packsim_flash_write(0, bytes, 3), 1 + 30);
    assert_takes_us(bench, packsim_flash_erase(0), 1 + 20000);
}

START_TEST(the_clocks_wrap_at_32_bits)
{
    plain_mcu_start(1);
    running_mcu->clock_offset_ns = INT64_C(0xFFFFFFFF) * NS_PER_MS;
    ck_assert_uint_eq(packsim_millis(), 0xFFFFFFFF);
    ck_assert_uint_eq(packsim_micros(), 0xFFFFFFFF - 999 + 2);
    packsim_delay_ms(3);
    ck_assert_uint_eq(packsim_millis(), 2);
}

START_TEST(the_calendar_runs_on_from_what_was_written)
{
    plain_mcu_start(1);
    packsim_delay_ms(2500);
    ck_assert_uint_eq(packsim_rtc_read(), 2);
    packsim_rtc_write(4000000000);
    packsim_delay_ms(1900);
    ck_assert_uint_eq(packsim_rtc_read(), 4000000001);
}

START_TEST(flash_clears_bits_and_erases_one_sector)
{
    uint8_t got[3];
    plain_mcu_start(1);
    packsim_flash_write(2047, "\x0F\x0F", 2);
    packsim_flash_write(2047, "\x3C\x3C", 2);
    packsim_flash_read(2047, got, 3);
    ck_assert_mem_eq(got, "\x0C\x0C\xFF", 3);
    packsim_flash_erase(2048);
    packsim_flash_read(2047, got, 3);
    ck_assert_mem_eq(got, "\x0C\xFF\xFF", 3);
}

START_TEST(pins_read_back_and_show_the_board)
{
    struct bench *bench = plain_mcu_start(1);
    packsim_pin_write(PACKSIM_PIN_HEATER, true);
    ck_assert(packsim_pin_read(PACKSIM_PIN_HEATER) && !packsim_pin_read(PACKSIM_PIN_TRIP));
    ck_assert(packsim_pin_read(PACKSIM_PIN_SWITCH) && !packsim_pin_read(PACKSIM_PIN_BUTTON));
    for (int above = 0; above <= 1; above++) {
        bench->bank->charger = (struct charger){.voltage_v = above ? 13.31 : 13.29, .current_a = 1};
        plain_mcu_apply(bench);
        packsim_delay_ms(10);
        ck_assert_int_eq(packsim_pin_read(PACKSIM_PIN_CHARGER), above);
    }
}

START_TEST(serial_ports_are_separate_and_wake_the_mcu)
{
    struct bench *bench = plain_mcu_start(1);
    uint8_t got[4];
    ck_assert_uint_eq(packsim_uart_write(PACKSIM_UART_INVERTER, (const uint8_t *)"x", 1), 0);
    packsim_uart_open(PACKSIM_UART_INVERTER, 10000);
    serial_open_receiver(&bench->uart_from_mcu[1], 10000, bench->now_ns);
    serial_open_sender(&bench->uart_to_mcu[1], 10000, bench->now_ns);
    ck_assert_uint_eq(packsim_uart_write(PACKSIM_UART_INVERTER, (const uint8_t *)"y", 1), 1);
    serial_send(&bench->uart_to_mcu[1], (const uint8_t *)"z", 1, bench->now_ns);
    assert_takes_us(
        bench, ck_assert_uint_eq(packsim_sleep(PACKSIM_WAKE_UART, 50), PACKSIM_WAKE_UART), 1001);
    ck_assert_uint_eq(packsim_uart_read(PACKSIM_UART_HOST, got, 4), 0);
    ck_assert_uint_eq(packsim_uart_read(PACKSIM_UART_INVERTER, got, 4), 1);
    ck_assert_uint_eq(serial_receive(&bench->uart_from_mcu[1], got + 1, 3, bench->now_ns), 1);
    ck_assert_mem_eq(got, "zy", 2);
}

START_TEST(can_frames_pass_both_ways_and_wake_the_mcu)
{
    struct bench *bench = plain_mcu_start(1);
    struct packsim_can_frame frame = {.id = 0x305};
    ck_assert(!packsim_can_send(&frame));
    packsim_can_open(500000);
    ck_assert(packsim_can_send(&frame));
    can_line_send(&bench->can_to_mcu, &(struct packsim_can_frame){.id = 7}, bench->now_ns);
    ck_assert(!packsim_can_receive(&frame));
    ck_assert_uint_eq(packsim_sleep(PACKSIM_WAKE_CAN, 50), PACKSIM_WAKE_CAN);
    ck_assert(packsim_can_receive(&frame) && frame.id == 7);
    ck_assert(can_line_receive(&bench->can_from_mcu, &frame, bench->now_ns) && frame.id == 0x305);
}

START_TEST(the_factory_page_and_the_log_carry_text)
{
    const struct bench *bench = plain_mcu_start(1);
    assert_contains(packsim_factory_page(), "\nrated_current=100\n");
    packsim_log("100 %s");
    ck_assert_str_eq(timeline_event(bench->timeline, 0)->text, "firmware: 100 %s");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, calls_cost_their_stated_time);
    tcase_add_test(tests, the_clocks_wrap_at_32_bits);
    tcase_add_test(tests, the_calendar_runs_on_from_what_was_written);
    tcase_add_test(tests, flash_clears_bits_and_erases_one_sector);
    tcase_add_test(tests, pins_read_back_and_show_the_board);
    tcase_add_test(tests, serial_ports_are_separate_and_wake_the_mcu);
    tcase_add_test(tests, can_frames_pass_both_ways_and_wake_the_mcu);
    tcase_add_test(tests, the_factory_page_and_the_log_carry_text);
}
