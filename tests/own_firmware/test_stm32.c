/* Firmware as STM32CubeMX lays it out, with its own main(), clock set-up and callbacks. */
#include "tests/own_firmware/project.h"

#define ADAPTERS "$(pkg-config --variable=adapters packsim)"
#define QUIET    "{'expect': 'not fet.charge', 'for': '1.2 s'}"
#define CELL_1                                                                                     \
    "{'force': 'cell.1.voltage', 'to': '3.1 V'}, {'wait': '1 s'}, {'expect': 'afe.warnings == 0'}"
#define TWO_PACKS "sed -i 's/^{/{\"packs\": [{\"count\": 2}],/' s.json"

static void build(const char *name, const char *family, const char *flags, const char *steps)
{
    project_install();
    project_scenario(steps);
    ck_assert_int_eq(test_shell("cp tests/own_firmware/sources/* $TMP").status, 0);
    user_runs(0,
              "A=" ADAPTERS "; cc -g -Wall -Wextra -Werror -fshort-enums -funsigned-char -shared "
              "-I$A/stm32 '-DFAMILY=<stm32%sxx_hal.h>' %s "
              "stm32_%s.c $A/wires.c $A/stm32/stm32_hal.c $(pkg-config --cflags --libs packsim) -o "
              "bms.so",
              family, flags, name);
}

/* The lines that the firmware logs, each followed by a bar. */
static const char *logged(const char *options)
{
    return user_runs(0,
                     PLAY "--timeline %s 2>log >&2 || { cat log; exit 1; }; sed -n 's/.*firmware: "
                          "//p' log | tr '\\n' '|'",
                     options)
        .out;
}

/* Each family's clock at reset, and a set-up for its highest. APB1 is divided by 4. */
static const char *const clocks[][3] = {
    {"f0",
     "'-DOSCILLATORS=.PLL={.PLLSource=RCC_PLLSOURCE_HSI,.PLLMUL=RCC_PLL_MUL12,.PREDIV=RCC_PREDIV_"
     "DIV1}'",
     "8 1 0 48 12 12|"},
    {"f0",
     "-DSTM32F072xB "
     "'-DOSCILLATORS=.PLL={.PLLSource=RCC_PLLSOURCE_HSI,.PLLMUL=RCC_PLL_MUL6,.PREDIV=RCC_PREDIV_"
     "DIV1}'",
     "8 1 0 48 12 12|"},
    {"f1",
     "-DHSE_VALUE=16000000 "
     "'-DOSCILLATORS=RCC_OSCILLATORTYPE_HSE,RCC_HSE_PREDIV_DIV2,.PLL={.PLLSource=RCC_PLLSOURCE_HSE,"
     ".PLLMUL=RCC_PLL_MUL9}'",
     "8 1 0 72 18 72|"},
    {"f4",
     "'-DOSCILLATORS=.PLL={.PLLSource=RCC_PLLSOURCE_HSE,.PLLM=8,.PLLN=336,.PLLP=RCC_PLLP_DIV2,."
     "PLLR=7}'",
     "the crystal is taken to be 8 MHz; build with -DHSE_VALUE=HZ|16 1 0 168 42 168|"},
    {"l4",
     "'-DOSCILLATORS=.PLL={.PLLSource=RCC_PLLSOURCE_MSI,.PLLM=1,.PLLN=40,.PLLP=RCC_PLLP_DIV7,.PLLR="
     "RCC_PLLR_DIV2}'",
     "4 1 0 80 20 80|"},
};

START_TEST(the_clock_tree_follows_the_family)
{
    build("clocks", clocks[_i][0], test_format("-Wno-missing-field-initializers %s", clocks[_i][1]),
          QUIET);
    ck_assert_str_eq(logged(""), clocks[_i][2]);
}

/* At 500 kHz, two bytes and their CRC take 48 us and the calls 4 more. Nobody's CRC is FF FF FF. */
START_TEST(spi_adds_and_checks_a_crc_and_calls_back)
{
    build("spi", "f1", "", CELL_1);
    ck_assert_str_eq(logged("--afe bq76952"),
                     "msp 1|cell 3100 mV|1 after 50 us|error 2|masked 0 1 1|done 1, echo 15|");
}

/* Nine bits, of 20 us and of 9.9 us. */
START_TEST(i2c_takes_its_rate_from_init_and_calls_back)
{
    build("i2c", _i == 0 ? "f1" : "g0", "", "{'force': 'cell.1.voltage', 'to': '3.1 V'}, " QUIET);
    ck_assert_str_eq(logged(""),
                     test_format("cell 3100 mV|a byte in %d us|error 4|", _i == 0 ? 180 : 90));
}

/* An address takes 9 bits at 10 kHz, and two bytes 128 us at 125 kHz. The 2 ms of a timeout of 1
 * hold 22 bytes at 100 kHz, and the next has begun. */
START_TEST(only_the_named_bus_leads_to_the_afe_and_only_in_time)
{
    build("buses", "f1", "", "{'force': 'cell.1.voltage', 'to': '3.1 V'}, " QUIET);
    ck_assert_str_eq(logged(""),
                     "an I2C transfer was refused: it came before HAL_I2C_Init, or after "
                     "HAL_I2C_DeInit|too early 2 2|1 4 after 900 us, 0 FF after 120 us|"
                     "0, cell 3100 mV|an I2C transfer of length 32 was cut to 23 by its timeout of "
                     "1 ms|1 32, 0, 3|pending 2 0|too late 2|");
}

START_TEST(where_none_is_named_every_bus_leads_to_the_afe)
{
    build("buses", "f1", "-DUNNAMED", QUIET);
    assert_contains(user_runs(1, PLAY).out, "collision");
}

START_TEST(the_counters_of_the_core_time_short_delays)
{
    build("counters", "f1", "", QUIET);
    ck_assert_str_eq(logged(""), "untraced 0|300 us|wrapped to 18000|250 us into the tick|2500 us|"
                                 "1500 us|0 ticks, then 100|");
}

/* After the word come the catalogued check values of CRC-32/MPEG-2, CRC-32/JAMCRC, CRC-16/MODBUS,
 * CRC-8/SMBUS and CRC-7/MMC. The word's is MPEG-2 of its bytes, worked out with zlib's CRC-32. */
START_TEST(the_crc_unit_gives_the_catalogued_values)
{
    build("crc", _i == 0 ? "f1" : "g4", "", QUIET);
    ck_assert_str_eq(logged(""), _i == 0 ? "DF8A8A2B|DF8A8A2B|"
                                         : "DF8A8A2B|DF8A8A2B|376E6E7|340BC6D9|4B37|F4|75|");
}

/* 1.05 s are 3150 periods of 21333 / 64 MHz, and 10500 counts of a timer that wraps at 1000. */
START_TEST(timers_count_and_interrupt_without_drift)
{
    build("timers", "f1", "", QUIET);
    ck_assert_str_eq(
        logged(""),
        "stopped at 0|waited 500 us|3150 updates, 1050 ticks, count 500|woke after 1 ms|");
}

/* By the second press, another port's pin 13 has taken the EXTI line. */
START_TEST(pins_interrupt_and_make_a_bus_of_their_own)
{
    build("pins", _i == 0 ? "f1" : "g0", "",
          "{'wait': '100 ms'}, {'set': 'pin.button', 'to': 'on'}, {'wait': '100 ms'}, {'set': "
          "'pin.button', 'to': 'off'},"
          "{'wait': '700 ms'}, {'set': 'pin.button', 'to': 'on'}, " QUIET);
    ck_assert_str_eq(logged(""), test_format("%s on 2000 at 100 ms|pulled to 1, answers 1 0|",
                                             _i == 0 ? "edge" : "fall"));
}

/* Five sequences fit into 4.5 ms, and two fill the buffer. */
START_TEST(the_adc_converts_in_sequence_by_polling_dma_and_interrupt)
{
    build("adc", "f1", "", QUIET);
    test_write("board.json",
               "{\"based_on\": \"prefix/share/packsim/examples/adapters/demo-board.json\","
               " \"ntc.count\": 1, \"wiring.ntc.1\": \"adc.3\"}");
    ck_assert_str_eq(logged("--board board.json"),
                     "8 16 then 3|8 16 8 16 0, 3 halves, 2 wholes|4 2 then 3|4 wholes|");
}

/* A byte takes 1 ms, and a timeout of 1 ms ends within the second tick. */
START_TEST(a_uart_sends_and_receives_in_each_way)
{
    build("uart", "f1", "", "{'expect': 'not packs.1.fet.charge', 'for': '1 s'}");
    user_runs(0, TWO_PACKS);
    ck_assert_str_eq(
        logged(""),
        "status 3 at 53 ms|status 3, one|full two, state 20|status 2|sent at 255 ms, state 20|"
        "idle after 5, three, state 20|half, 2 left|full abcd, state 22|ebcd|");
}

#define SEND(frame) "{'send': '" frame "'}, {'wait': '10 ms'}, "

/* Of four frames for a full FIFO, a bxCAN keeps the last and an FDCAN the first. */
static const char *const controllers[][3] = {
    {"can", "f1",
     "1, 3 added, 1 pending, 0|fifo 0: 305#01|fifo 0: 1234567#03|fifo 1: 123#04|fifo 1: "
     "123#05|fifo 1: 123#07|1, states 1 2 1 0|"},
    {"fdcan", "g4",
     "2 free|fifo 0: 305#01|fifo 0: 1234567#03|fifo 1: 123#04|fifo 1: 123#05|fifo 1: 123#06|"},
};

START_TEST(can_filters_what_it_receives_and_sends_at_its_bit_rate)
{
    build(controllers[_i][0], controllers[_i][1], "",
          "{'wait': '10 ms'}, " SEND("305#0001") SEND("405#02") SEND("01234567#03") SEND("123#04")
              SEND("123#05") SEND("123#06") SEND("123#07") QUIET);
    test_write("board.json",
               "{\"based_on\": \"prefix/share/packsim/examples/adapters/demo-board.json\", "
               "\"can.bit_rate\": 500000}");
    ck_assert_str_eq(logged("--board board.json --can-log can.log"), controllers[_i][2]);
    ck_assert_str_eq(user_runs(0, "grep -c '351#AB' can.log").out, _i == 0 ? "4\n" : "1\n");
}

/* Only an F4 lets a write clear more bits. The watchdog is last fed at 200 ms, and counts
 * 32 * 100 periods of 40 kHz or 32 kHz. */
static const char *const flashes[][4] = {
    {"f1", "-DSECOND=0x08008400", "1 1|1234, then FFFFFFFF 5678|", "0.28"},
    {"g0", "-DSECOND=0x08008800", "1 1|1234, then FFFFFFFF 5678|", "0.30"},
    {"f4", "-DSECOND=0x0800C000", "1 0|1234, then FFFFFFFF 5670|", "0.30"},
};

START_TEST(flash_outlasts_the_watchdog_and_is_erased_a_page_at_a_time)
{
    build("flash", flashes[_i][0], flashes[_i][1], QUIET);
    ck_assert_str_eq(logged(""), flashes[_i][2]);
    user_runs(0, "grep ' %s0.* MCU reset by its watchdog' log", flashes[_i][3]);
}

static const char *const refusals[][3] = {
    {"-DUNDECLARED", "true", "define const uint32_t stm32_flash_start in the port file"},
    {"-DSECOND=0x08028000", "true", "reaches outside 0x08008000..0x08027FFF from 0x08028000"},
    {"", TWO_PACKS, "the packs of a bank share one address space"},
};

START_TEST(flash_that_the_board_cannot_offer_fails_the_case)
{
    build("flash", "f1", refusals[_i][0], "{'expect': 'time > 1 s', 'within': '2 s'}");
    assert_contains(user_runs(1, "%s; " PLAY, refusals[_i][1]).out, refusals[_i][2]);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_clock_tree_follows_the_family, 0, COUNT_OF(clocks));
    tcase_add_test(tests, spi_adds_and_checks_a_crc_and_calls_back);
    tcase_add_loop_test(tests, i2c_takes_its_rate_from_init_and_calls_back, 0, 2);
    tcase_add_test(tests, only_the_named_bus_leads_to_the_afe_and_only_in_time);
    tcase_add_test(tests, where_none_is_named_every_bus_leads_to_the_afe);
    tcase_add_test(tests, the_counters_of_the_core_time_short_delays);
    tcase_add_loop_test(tests, the_crc_unit_gives_the_catalogued_values, 0, 2);
    tcase_add_test(tests, timers_count_and_interrupt_without_drift);
    tcase_add_loop_test(tests, pins_interrupt_and_make_a_bus_of_their_own, 0, 2);
    tcase_add_test(tests, the_adc_converts_in_sequence_by_polling_dma_and_interrupt);
    tcase_add_test(tests, a_uart_sends_and_receives_in_each_way);
    tcase_add_loop_test(tests, can_filters_what_it_receives_and_sends_at_its_bit_rate, 0,
                        COUNT_OF(controllers));
    tcase_add_loop_test(tests, flash_outlasts_the_watchdog_and_is_erased_a_page_at_a_time, 0,
                        COUNT_OF(flashes));
    tcase_add_loop_test(tests, flash_that_the_board_cannot_offer_fails_the_case, 0,
                        COUNT_OF(refusals));
}
