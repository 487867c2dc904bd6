/* Code written for the STM32 HAL and for Arduino, linked unchanged. */
#include <string.h>

#include "tests/own_firmware/project.h"

#define ADAPTERS "$(pkg-config --variable=adapters packsim)"
#define ARDUINO                                                                                    \
    "g++ -I" ADAPTERS "/arduino -I" ADAPTERS " " ADAPTERS "/wires.c " ADAPTERS "/arduino/*.cpp"
#define STM32 "cc -I" ADAPTERS "/stm32 -I" ADAPTERS " " ADAPTERS "/wires.c " ADAPTERS "/stm32/*.c"

START_TEST(the_four_demo_drivers_read_their_chips)
{
    project_install();
    const struct test_output run = user_runs(
        0, "make -s -C " ADAPTERS " test BUILD=$TMP/demos CFLAGS='-Wall -Wextra -Wconversion "
           "-Werror' >out && grep -c '^4 passed' out");
    ck_assert_str_eq(run.out, "4\n");
    /* Without packsim's name in them, the drivers are what a vendor would ship. */
    user_runs(1, "cd " ADAPTERS
                 "; grep -i packsim stm32/demo/[abl]*.c arduino/demo/*.h arduino/demo/*.ino");
}

/* Statics of inline functions and templates are what keeps C++ loaded unless it is linked with
 * care. The first reset comes in the middle of the constructor. */
START_TEST(a_reset_constructs_every_global_afresh_and_destroys_none)
{
    project_install();
    project_scenario(
        "{'wait': '5 ms'}, {'fault': 'mcu_reset'}, {'wait': '1 s'}, {'fault': 'mcu_reset'},"
        "{'wait': '1 s'}, {'expect': 'fet.charge'}");
    project_build(
        ARDUINO " --coverage", "sketch.cpp",
        "#include <Arduino.h>\n#include <wires.h>\n#include <vector>\n"
        "const wire wires[] = {{WIRE_ACTIVE_HIGH, 2, PACKSIM_PIN_CHARGE}, {}};\n"
        "inline int &calls() { static int n; return n; }\n"
        "template <int N> struct Count { static int n; };\n"
        "template <int N> int Count<N>::n;\n"
        "std::vector<int> list{7};\n"
        "struct Chip {\n"
        "    Chip() { Serial.println(\"made\"); list.push_back(1); delay(10); }\n"
        "    ~Chip() { Serial.println(\"gone\"); }\n"
        "} chip;\n"
        "void setup() {\n"
        "    Serial.print(++calls()); Serial.print(++Count<0>::n); Serial.println(list.size());\n"
        "    digitalWrite(2, HIGH);\n"
        "}\n"
        "void loop() { delay(100); }\n");
    const struct test_output run =
        user_runs(0, PLAY "--timeline 2>out && sed -n 's/.*firmware: //p' out");
    assert_contains(run.out, "skipped\nmade\nmade\n112\nmade\n112\n");
    user_runs(1, "grep gone out");
    assert_contains(user_runs(0, "gcov --stdout *sketch.gcda").out, " 2:   15:");
}

/* The NTC is at 25 C, where it equals its pull-up: half of 10 bits, and of 12. */
START_TEST(a_sketch_reads_pins_prints_numbers_and_hears_a_nack)
{
    project_install();
    project_scenario(
        "{'set': 'pin.button', 'to': 'on'}, {'expect': 'not fet.charge', 'for': '1 s'}");
    test_write(
        "board.json",
        "{\"based_on\": \"prefix/share/packsim/examples/adapters/demo-board.json\","
        " \"ntc.count\": 1, \"wiring.ntc.1\": \"adc.3\", \"accuracy.temperature\": \"0 K\"}");
    project_build(
        ARDUINO, "sketch.cpp",
        "#include <Wire.h>\n#include <wires.h>\n"
        "const wire wires[] = {{WIRE_ACTIVE_LOW, 4, PACKSIM_PIN_BUTTON}, {WIRE_ANALOG, 14, 3}, "
        "{}};\n"
        "template <typename... T> void show(T... t) { Serial.print(t...); Serial.print(' '); }\n"
        "void setup() {\n"
        "    delay(100);\n"
        "    show(digitalRead(4)); show((analogRead(14) + 2) / 4); show(analogRead(15));\n"
        "    analogReadResolution(12); show((analogRead(14) + 8) / 16);\n"
        "    show(-12); show(byte(171), HEX); show(-1, HEX); show(5, BIN); show(3.14159, 3);\n"
        "    Wire.beginTransmission(8); show(Wire.endTransmission());\n"
        "    Wire.beginTransmission(9); show(Wire.endTransmission());\n"
        "    show(Wire.requestFrom(9, 2)); show(Wire.read()); show(Wire.requestFrom(8, 40));\n"
        "    Serial.println();\n"
        "}\n"
        "void loop() { delay(100); }\n");
    assert_contains(user_runs(0, PLAY "--board board.json --timeline").err,
                    "firmware: 0 128 1023 128 -12 AB FFFFFFFF 101 3.142 0 2 0 -1 32 \n");
}

/* What libraries for these chips are written with. A byte at 16 MHz / 128 takes 64 us. */
START_TEST(a_library_finds_the_usual_rest_of_the_core)
{
    project_install();
    project_scenario("{'expect': 'not fet.charge', 'for': '1 s'}");
    project_build(
        ARDUINO " -include Arduino.h", "sketch.cpp",
        "#if ARDUINO < 100\n#error\n#endif\n"
        "#include <SPI.h>\n#include <Wire.h>\n#include <avr/pgmspace.h>\n#include <wires.h>\n"
        "const wire wires[] = {{}};\n"
        "const uint8_t table[] PROGMEM = {4, 5};\n"
        "template <typename T> void show(T t) { Serial.print(t); Serial.print(' '); }\n"
        "void name(const __FlashStringHelper *text) { show(text); }\n"
        "void setup() {\n"
        "    byte flags = bit(2), data[4]; bitWrite(flags, 0, 1); bitToggle(flags, 2);\n"
        "    name(F(\"n\")); show(flags); show(min(flags, -3)); show(max(2, 2.5)); show(word(1, "
        "2));\n"
        "    show(map(5, 0, 10, 100, 200)); show(pgm_read_byte_near(table + 1)); "
        "show(Serial.read());\n"
        "    SPI.setDataMode(SPI_MODE3); SPI.setClockDivider(SPI_CLOCK_DIV128);\n"
        "    const uint32_t before = micros(); SPI.transfer(0); show((micros() - before) / 8);\n"
        "    delay(600); Wire.begin(A4, A5); Wire.beginTransmission(8); Wire.write(0x68);\n"
        "    Wire.endTransmission(false); Wire.requestFrom(8, 2); show(Wire.readBytes(data, 4));\n"
        "    Serial.println(word(data[1], data[0]) / 10);\n"
        "}\n"
        "void loop() { delay(100); }\n");
    assert_contains(user_runs(0, PLAY "--timeline").err,
                    "firmware: n 1 -3 2.50 258 150 5 -1 8 2 298\n");
}

/* The die's temperature at 0x68 is in 0.1 K, and HAL_Delay(10) ends at the eleventh tick. */
START_TEST(hal_code_splits_an_i2c_read_hears_a_nack_and_resets)
{
    project_install();
    project_scenario("{'expect': 'fet.charge and not fet.discharge', 'within': '3 s'}");
    project_build(
        STM32, "bms.c",
        "#include <stdio.h>\n#include <stm32_hal.h>\n#include <wires.h>\n"
        "const struct wire wires[] = {{WIRE_ACTIVE_HIGH, STM32_PIN('B', 3), PACKSIM_PIN_CHARGE},\n"
        "    {WIRE_ACTIVE_LOW, STM32_PIN('B', 9), PACKSIM_PIN_DISCHARGE}, {0}};\n"
        "__weak void hook(__IO int *count) { __disable_irq(); ++*count; __enable_irq(); }\n"
        "static void start(void) {\n"
        "    I2C_HandleTypeDef i2c; uint8_t reg = 0x68, data[2]; char line[64];\n"
        "    HAL_Init(); HAL_Delay(10);\n"
        "    const unsigned tick = HAL_GetTick();\n"
        "    HAL_Delay(600);\n"
        "    if (packsim_reset_cause() == PACKSIM_RESET_POWER_ON) NVIC_SystemReset();\n"
        "    HAL_I2C_Master_Transmit(&i2c, 0x10, &reg, 1, 10);\n"
        "    while (HAL_I2C_GetState(&i2c) != HAL_I2C_STATE_READY) {}\n"
        "    HAL_I2C_Master_Receive(&i2c, 0x11, data, 2, 10);\n"
        "    const int absent = HAL_I2C_IsDeviceReady(&i2c, 0x12, 2, 10);\n"
        "    sprintf(line, \"%u %d %d %u\", tick, (data[0] | data[1] << 8) / 10, absent, "
        "HAL_I2C_GetError(&i2c));\n"
        "    packsim_log(line);\n"
        "    HAL_GPIO_WritePin(GPIOB, GPIO_PIN_9, GPIO_PIN_RESET);\n"
        "    if (HAL_GPIO_ReadPin(GPIOB, GPIO_PIN_9) == GPIO_PIN_RESET)\n"
        "        HAL_GPIO_WritePin(GPIOB, GPIO_PIN_3 | GPIO_PIN_9, GPIO_PIN_SET);\n"
        "    for (;;) HAL_Delay(100);\n"
        "}\n"
        "PACKSIM_FIRMWARE(start);\n");
    assert_contains(user_runs(0, PLAY "--timeline").err, "firmware: 11 298 1 4\n");
}

static void build_sketch(const char *flags, const char *globals, const char *setup)
{
    project_build(
        test_format(ARDUINO " %s", flags), "sketch.cpp",
        test_format("#include <Wire.h>\n"
                    "const wire wires[] = {{WIRE_ACTIVE_LOW, 4, PACKSIM_PIN_BUTTON}, {}};\n"
                    "%s\nvoid setup() { %s }\n"
                    "void loop() { Serial.println(\"busy\"); delay(10); }\n",
                    globals, setup));
}

/* A block of data memory with its address, checksum and length has 37 bytes. */
static const char *const buffers[][3] = {
    {"", "Wire.begin()", "32"},
    {"-DBUFFER_LENGTH=36", "Wire.begin(8, 9, 400000)", "36"},
    {"", "Wire.begin(8, 9, 400000)", "37"},
    {"", "Wire.setBufferSize(64)", "37"},
};

START_TEST(a_write_that_wire_cuts_short_shows_in_a_failure_long_after)
{
    project_install();
    project_scenario("{'expect': 'fet.charge', 'within': '2 s'}");
    build_sketch(
        buffers[_i][0], "byte block[37] = {0x3E};",
        test_format(
            "%s; delay(600); Wire.beginTransmission(8);"
            "Serial.printf(\"took %%zu\\n\", Wire.write(block, 37)); Wire.endTransmission();",
            buffers[_i][1]));
    const struct test_output run = user_runs(1, PLAY "--timeline");
    assert_contains(run.err, test_format("took %s\n", buffers[_i][2]));
    if (_i < 2) {
        assert_contains(run.out, test_format("Wire cut a write of 37 bytes to the %s of its "
                                             "buffer; split it, or build with -DBUFFER_LENGTH=N",
                                             buffers[_i][2]));
    } else {
        ck_assert_ptr_null(strstr(run.out, "Wire cut"));
    }
}

/* Each waits for a chip at an address that was shifted once too often. */
static const char *const waits[] = {"!Wire.available()", "Wire.read() < 0", "Wire.peek() < 0",
                                    "Wire.readBytes(&b, 1) == 0"};

START_TEST(a_wait_for_a_byte_that_never_comes_lets_time_pass)
{
    project_install();
    project_scenario("{'expect': 'not fet.charge', 'for': '0.1 s'}");
    build_sketch("", "byte b;",
                 test_format("Wire.requestFrom(0x11, 2); while (%s) {} abort();", waits[_i]));
    user_runs(0, PLAY);
}

/* The button pulls its pin low, so a press is a falling edge. */
START_TEST(a_pin_interrupts_a_sketch_unless_that_is_held_off)
{
    project_install();
    project_scenario(
        "{'repeat': 4, 'steps': [{'wait': '50 ms'}, {'set': 'pin.button', 'to': 'on'},"
        "{'wait': '50 ms'}, {'set': 'pin.button', 'to': 'off'}]}, {'expect': 'not fet.charge'}");
    build_sketch(
        "", "void IRAM_ATTR pressed() { Serial.println(millis()); }",
        "pinMode(4, INPUT_PULLUP); attachInterrupt(digitalPinToInterrupt(4), pressed, FALLING);"
        "delay(120); noInterrupts(); delay(60); interrupts(); delay(100); detachInterrupt(4); "
        "delay(999);");
    ck_assert_str_eq(user_runs(0, PLAY "--timeline 2>&1 | sed -n 's/.*firmware: //p'").out,
                     "50\n180\n250\n");
}

/* The port file has stand-ins for what stm32_hal.h lacks, under the names that the adapter has too.
 */
START_TEST(dead_references_link_and_stand_ins_of_ones_own_are_kept)
{
    project_install();
    project_scenario("{'expect': 'fet.charge', 'within': '1 s'}");
    project_build(STM32, "bms.c",
                  "#include <stm32_hal.h>\n#include <wires.h>\n"
                  "const struct wire wires[] = {{0}};\n"
                  "void never_written(void);\n"
                  "void never_called(void) { never_written(); }\n"
                  "typedef int UART_HandleTypeDef;\n"
                  "void HAL_UART_Init(UART_HandleTypeDef *on) { "
                  "packsim_pin_write(PACKSIM_PIN_CHARGE, *on); }\n"
                  "static void start(void) { HAL_UART_Init(&(int){1}); for (;;) HAL_Delay(100); }\n"
                  "PACKSIM_FIRMWARE(start);\n");
    user_runs(0, PLAY);
}

START_TEST(every_family_and_the_adapter_itself_compile_as_c_plus_plus)
{
    project_install();
    const char *const check = "g++ -fsyntax-only -Wall -Werror $(pkg-config --cflags packsim)";
    user_runs(0, "cd " ADAPTERS "/stm32; %s stm32_hal.c -x c++ stm32*xx.h", check);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_write_that_wire_cuts_short_shows_in_a_failure_long_after, 0,
                        COUNT_OF(buffers));
    tcase_add_loop_test(tests, a_wait_for_a_byte_that_never_comes_lets_time_pass, 0,
                        COUNT_OF(waits));
    tcase_add_test(tests, a_pin_interrupts_a_sketch_unless_that_is_held_off);
    tcase_add_test(tests, every_family_and_the_adapter_itself_compile_as_c_plus_plus);
    tcase_add_test(tests, dead_references_link_and_stand_ins_of_ones_own_are_kept);
    tcase_add_test(tests, the_four_demo_drivers_read_their_chips);
    tcase_add_test(tests, a_reset_constructs_every_global_afresh_and_destroys_none);
    tcase_add_test(tests, a_sketch_reads_pins_prints_numbers_and_hears_a_nack);
    tcase_add_test(tests, a_library_finds_the_usual_rest_of_the_core);
    tcase_add_test(tests, hal_code_splits_an_i2c_read_hears_a_nack_and_resets);
}
