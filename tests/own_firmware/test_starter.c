/* packsim new, and its project against an installed packsim. */
#include "tests/own_firmware/project.h"

static void start_project(void)
{
    project_install();
    user_runs(0, "packsim new 'my bms'");
}

#define MAKE "make -s -C 'my bms' "

START_TEST(the_project_builds_and_passes_its_own_tests_and_the_suite)
{
    start_project();
    user_runs(0, "diff -r -x build prefix/share/packsim/examples/starter 'my bms'");
    const struct test_output run = user_runs(0, MAKE "test CFLAGS='-O2 -Wall -Wextra -Werror'");
    assert_contains(run.out, "\n6 passed, 0 failed, 0 skipped\n");
    user_runs(0, "cd my*; for f in board.json scenarios/*.json; do "
                 "test -s \"$(dirname $f)/$(jq -r '.\"$schema\"' $f)\" || exit; done");
    user_runs(0, MAKE "suite ARGS='--json suite.json'");
    /* Every rule of its board must have been tried, not skipped. */
    const char *passed =
        user_runs(0, "jq -r '.cases[] | select(.verdict == \"passed\") | .file' my*/suite.json")
            .out;
    static const char *const files[] = {"voltage/overvoltage.json",
                                        "voltage/undervoltage.json",
                                        "temperature/charge.json",
                                        "temperature/discharge.json",
                                        "current/charge-overcurrent-or-limiter.json",
                                        "current/discharge-overcurrent.json",
                                        "current/short-circuit.json",
                                        "faults/afe-dead.json",
                                        "faults/ntc-failed.json",
                                        "standards/ul1973/overcharge.json"};
    for (int i = 0; i < COUNT_OF(files); i++) {
        assert_contains(passed, files[i]);
    }
}

static const char *const smaller_boards[] = {
    "del(.protection, .failsafe, .wiring[\"ntc.1\", \"ntc.2\"]) | .ntc.count = 0",
    ".factory_page = true | .protection |= {cell_overvoltage}",
    "{based_on: \"enjie-1103d\", alarm: null, protection: null, failsafe: null, button: null}",
    "{based_on: \"kosun-48300\", alarm: null, protection: null, shutdown: null}",
};

START_TEST(the_suite_asks_for_no_figure_that_a_board_lacks)
{
    const struct test_output run = test_shell("jq '%s' examples/starter/board.json >$TMP/b.json && "
                                              "$BUILD/packsim check scenarios --board $TMP/b.json",
                                              smaller_boards[_i]);
    ck_assert_msg(run.status == 0, "%.3000s", run.err);
}

START_TEST(a_wrong_limit_fails_the_project_and_shows_its_log)
{
    start_project();
    /* Dated as a file from an archive is, before the objects that it makes stale. */
    user_runs(0, MAKE "&& cd my*/src && sed -i s/3650/3690/ protection.c && touch -d 2020-01-01 *");
    const struct test_output run = user_runs(2, MAKE "test");
    assert_contains(run.out, "5 passed, 1 failed");
    assert_contains(run.out, "firmware: AFE is up");
}

static const char *const adapted[][2] = {
    {"stm32", "$A/stm32/demo/*.h $A/stm32/demo/[abp]*.c"},
    {"arduino", "$A/arduino/demo/*"},
};

START_TEST(the_project_takes_code_that_needs_an_adapter)
{
    start_project();
    user_runs(0,
              "A=$(pkg-config --variable=adapters packsim); cd my*; rm src/* scenarios/* && "
              "cp %s src && sed -i '/^#include/s,[.][.]/,,g' src/* && cp $A/demo-board.json . && "
              "sed s,demo-board,../demo-board, $A/demo-scenario.json >scenarios/demo.json",
              adapted[_i][1]);
    assert_contains(user_runs(0, MAKE "test ADAPTER=%s ARGS=--afe=bq76952-i2c%s", adapted[_i][0],
                              _i == 1 ? "-crc" : "")
                        .out,
                    "4 passed");
}

/* Two files have one name, a header hides the C library's, and a library brings a second main loop.
 */
START_TEST(the_project_builds_subfolders)
{
    start_project();
    user_runs(0, "cd my*/src && mkdir -p afe/inc afe/examples logic && mv afe.h afe/inc && "
                 "mv afe.c afe/main.c && mv protection.* logic && cp main.c afe/examples && "
                 "echo '#error' >logic/stdint.h");
    assert_contains(user_runs(0, MAKE "test").out, "\n6 passed");
}

/* Its driver waits with osDelay, though nothing starts a kernel. */
START_TEST(the_project_takes_a_generated_tree_without_the_vendors_folders)
{
    start_project();
    user_runs(0, "cd my*; rm src/* scenarios/*; mkdir -p src/Core/Src src/Core/Inc src/Drivers;"
                 "echo '#error' | tee src/Drivers/stm32f4xx_hal.h >src/Drivers/stm32f4xx_hal.c");
    test_write("my bms/src/Core/Inc/main.h", "#include \"stm32f4xx_hal.h\"\n");
    test_write(
        "my bms/src/Core/Src/main.c",
        "#include \"cmsis_os.h\"\n#include \"main.h\"\n"
        "_Static_assert(sizeof(GPIO_PinState) == 1 && (char)-1 > 0, \"as on a Cortex-M\");\n"
        "_Static_assert(sizeof(osStatus_t) == 4 && sizeof(osPriority_t) == 4, \"as in CMSIS\");\n"
        "int main(void) {\n"
        "    HAL_Init(); osDelay(100); HAL_GPIO_WritePin(GPIOB, GPIO_PIN_0, GPIO_PIN_SET);\n"
        "    HAL_GPIO_Init(GPIOB, &(GPIO_InitTypeDef){.Pin = 1, .Mode = GPIO_MODE_OUTPUT_PP});\n"
        "    for (;;) __WFI();\n"
        "}\n");
    test_write(
        "my bms/src/port.c",
        "#include \"main.h\"\nSTM32_FIRMWARE(main);\nconst struct wire wires[] = {\n"
        "    {WIRE_ACTIVE_HIGH, STM32_PIN('B', 0), PACKSIM_PIN_CHARGE}, {WIRE_END, 0, 0}};\n");
    project_scenario("{'expect': 'fet.charge', 'after': '99 ms', 'within': '101 ms'}");
    user_runs(0, MAKE "ADAPTER='stm32 rtos' EXCLUDE=Drivers && cp my*/build/bms.so . && " PLAY);
}

/* As saved on Windows. The type of reading() is not known above setup(), and the last line is 15.
 */
START_TEST(a_sketch_may_call_a_function_above_its_definition)
{
    start_project();
    user_runs(0, "cd my*; rm src/* scenarios/*");
    test_write("my bms/src/bms.ino",
               "\xEF\xBB\xBF#define OPEN { \\\r\n    {\r\n"
               "const wire wires[] = {{WIRE_ACTIVE_HIGH, 2, PACKSIM_PIN_CHARGE}, {}};\r\n"
               "void (*const hooks[])() = {hook}; // {\r\n"
               "void setup() { Serial.print(\"\\\"{\"); Serial.print('{'); /* {\r\n"
               "    */ set(2, twice(3)); }\r\n"
               "struct Cell { int mv; };\r\n"
               "void loop() { delay(reading().mv); }\r\n"
               "Cell reading() { return {10}; }\r\n"
               "void hook() {}\r\n"
               "static void set(byte pin,\r\n    int value)\r\n"
               "{ digitalWrite(pin, value == 90); }\r\n"
               "int scaled(int x, int by = 2) { return x * by; }\r\n"
               "int twice(int x) { return scaled(x) * __LINE__; }\r\n");
    project_scenario("{'expect': 'fet.charge', 'within': '1 s'}");
    user_runs(0, MAKE "ADAPTER=arduino && cp my*/build/bms.so . && " PLAY);
}

START_TEST(the_targets_for_sanitizers_coverage_and_gdb_work)
{
    start_project();
    assert_contains(user_runs(0, MAKE "sanitize").out, "6 passed");
    user_runs(0, "grep -q __asan_report my*/build/sanitize/bms.so");
    user_runs(0, MAKE "coverage");
    /* Six cases, of which two reset the MCU. */
    user_runs(0, "grep ' 8: *[0-9]*:void bms_main' my*/build/coverage/lines.txt");
    const char *session = user_runs(0, "echo continue | DEBUGINFOD_URLS= " MAKE "debug").out;
    assert_contains(session, "bms_main () at src/main.c");
    assert_contains(session, "1 passed");
}

static const char *const obstacles[] = {
    "mkdir -p p/src && echo mine >p/src/main.c",
    "mkdir p && echo mine >p/scenarios",
    "mkdir p && ln -s ../elsewhere p/Makefile",
    "echo mine >p",
};

START_TEST(nothing_is_written_if_anything_is_in_the_way)
{
    project_install();
    const char *list = "find . -path ./prefix -prune -o -name '[!.]*' -printf '%p %s %T@\\n'";
    const char *before = user_runs(0, "%s; %s", obstacles[_i], list).out;
    assert_contains(user_runs(2, "packsim new p").err, "already exists");
    ck_assert_str_eq(user_runs(0, "%s", list).out, before);
}

START_TEST(a_folder_with_other_files_is_joined_and_bad_names_are_refused)
{
    project_install();
    user_runs(0, "mkdir -p p/src && echo mine >p/src/mine.txt && cd p && packsim new . && test -s "
                 "src/mine.txt -a -s src/main.c");
    assert_contains(user_runs(2, "packsim new no/such").err, "create the folder above");
    assert_contains(user_runs(2, "packsim new ''").err, "name one folder");
    assert_contains(user_runs(2, "packsim new a b").err, "name one folder");
    assert_contains(user_runs(2, "PKG_CONFIG_PATH= PKG_CONFIG_LIBDIR=. make -C p").err,
                    "PKG_CONFIG_PATH");
}

START_TEST(the_package_has_the_version_of_the_program_and_uninstalls_whole)
{
    project_install();
    ck_assert_str_eq(user_runs(0, "echo packsim $(pkg-config --modversion packsim)").out,
                     user_runs(0, "packsim --version").out);
    ck_assert_int_eq(test_shell("make -s uninstall PREFIX=$TMP/prefix").status, 0);
    ck_assert_str_eq(user_runs(0, "find prefix ! -type d").out, "");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_project_builds_and_passes_its_own_tests_and_the_suite);
    tcase_add_loop_test(tests, the_suite_asks_for_no_figure_that_a_board_lacks, 0,
                        COUNT_OF(smaller_boards));
    tcase_add_test(tests, a_wrong_limit_fails_the_project_and_shows_its_log);
    tcase_add_loop_test(tests, the_project_takes_code_that_needs_an_adapter, 0, COUNT_OF(adapted));
    tcase_add_test(tests, the_project_builds_subfolders);
    tcase_add_test(tests, the_project_takes_a_generated_tree_without_the_vendors_folders);
    tcase_add_test(tests, a_sketch_may_call_a_function_above_its_definition);
    tcase_add_test(tests, the_targets_for_sanitizers_coverage_and_gdb_work);
    tcase_add_loop_test(tests, nothing_is_written_if_anything_is_in_the_way, 0,
                        COUNT_OF(obstacles));
    tcase_add_test(tests, a_folder_with_other_files_is_joined_and_bad_names_are_refused);
    tcase_add_test(tests, the_package_has_the_version_of_the_program_and_uninstalls_whole);
}
